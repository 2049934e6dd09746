package dev.lockfree.acceptance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Runs programs side by side, each in a JVM and an empty folder of its own. Only a few start at
 * once, and one that takes long lets the next begin, since it is most likely waiting.
 */
final class Launcher implements AutoCloseable {
  private static final int START_MILLIS = 700;
  private static final int LIMIT_MINUTES = 3;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Semaphore starting =
      new Semaphore(2 * Runtime.getRuntime().availableProcessors(), true);
  private final Path scratch;

  Launcher(Path scratch) {
    this.scratch = scratch;
  }

  /** The result is the standard output. A program that fails or hangs gives an error. */
  Future<String> start(Build build, Path classes, String... mainAndArguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Jdk.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dlockfree.jar=" + build.runnable(),
                "-cp",
                Jdk.path(classes, build.classPath())));
    command.addAll(List.of(mainAndArguments));
    return threads.submit(() -> run(command, List.of(mainAndArguments) + " on " + build));
  }

  private String run(List<String> command, String name) throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory(scratch, "run");
    Path out = Files.createTempFile(scratch, "out", "");
    Path err = Files.createTempFile(scratch, "err", "");
    starting.acquire();
    Process process = null;
    try {
      try {
        process =
            new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.waitFor(START_MILLIS, TimeUnit.MILLISECONDS);
      } finally {
        starting.release();
      }
      boolean ended = process.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES);
      if (!ended || process.exitValue() != 0) {
        String fate = ended ? " exits with " + process.exitValue() : " hangs";
        throw new AssertionError(
            name + fate + ":\n" + Files.readString(out) + Files.readString(err));
      }
      return Files.readString(out).replace("\r\n", "\n");
    } finally {
      if (process != null) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
