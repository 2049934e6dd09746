package dev.lockfree.acceptance.programs;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a program again, on the same build, for what only a JVM of its own can show. */
final class OtherJvm {
  private OtherJvm() {}

  /** Returns the exit status. The output joins this JVM's. */
  static int run(Class<?> main, String argument, String... options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), argument));
    return new ProcessBuilder(command).inheritIO().start().waitFor();
  }
}
