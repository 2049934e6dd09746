package dev.lockfree.verify.explore.worker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * On a single processor, keeps HotSpot's optimising compiler away from the explorer's own classes.
 * It would take half the processor for longer than a search lasts, and meanwhile leave them running
 * with profiling code. No other class is compiled differently, except that none inlines these. The
 * system property {@code lockfree.compilerHint=false} turns this off.
 */
final class CompilerHint {
  private static final AtomicBoolean GIVEN = new AtomicBoolean();

  private CompilerHint() {}

  /** To be called once a search has lasted long enough for compilation to matter. */
  static void give() {
    if (Runtime.getRuntime().availableProcessors() > 1
        || "false".equals(System.getProperty("lockfree.compilerHint"))
        || GIVEN.getAndSet(true)) {
      return;
    }
    try {
      Path file = Files.createTempFile("lockfree", ".json");
      try (InputStream directives =
          CompilerHint.class.getResourceAsStream("compiler-directives.json")) {
        Files.write(file, requireNonNull(directives).readAllBytes());
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {file.toString()}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException ignored) {
      // Another JVM, or no place to write: the search is only slower.
    }
  }
}
