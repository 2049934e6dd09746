package dev.lockfree.bench.harness;

import java.io.PrintStream;
import java.util.Locale;

/** Says what is running: one line that rewrites itself on a terminal, and a log elsewhere. */
public final class Progress {
  private static final long LOG_INTERVAL_NANOS = 5_000_000_000L;
  private static final String CLEAR_LINE = "\r\033[K";

  private final PrintStream out;
  private final boolean terminal;
  private long lastLogged = System.nanoTime() - LOG_INTERVAL_NANOS;

  public Progress(PrintStream out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** Progress on standard error, which leaves standard output to the results. */
  @SuppressWarnings("SystemConsoleNull") // Its replacement needs Java 22, and 25 gives null again.
  public static Progress onStandardError() {
    return new Progress(System.err, System.console() != null);
  }

  /** Shows that step {@code done + 1} begins, in work that began at {@code startNanos}. */
  void step(int done, int total, long startNanos, String what) {
    String left = "";
    if (done > 0) {
      long seconds = (System.nanoTime() - startNanos) / done * (total - done) / 1_000_000_000;
      left = String.format(Locale.ROOT, ", %d:%02d left", seconds / 60, seconds % 60);
    }
    show("[" + (done + 1) + "/" + total + left + "] " + what);
  }

  void show(String line) {
    if (terminal) {
      out.print(CLEAR_LINE + line.substring(0, Math.min(line.length(), 79)));
    } else if (System.nanoTime() - lastLogged >= LOG_INTERVAL_NANOS) {
      lastLogged = System.nanoTime();
      out.println(line);
    }
    out.flush();
  }

  /** Makes room for the report. */
  public void clear() {
    if (terminal) {
      show("");
    }
  }
}
