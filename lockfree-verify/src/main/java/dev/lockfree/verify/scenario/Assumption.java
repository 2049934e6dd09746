package dev.lockfree.verify.scenario;

import java.util.Locale;

/**
 * Something that a search took for granted, and that the subject met.
 *
 * @param place where it was met, as {@code File.java:12}; empty if at no one line
 * @param trusted the simple name of the JDK's class that was trusted, or empty
 * @param option the command line's option that lifts it, or empty
 */
public record Assumption(Kind kind, String place, String trusted, String option) {
  /** What can be taken for granted. Each phrase completes "Assumed: ...". */
  public enum Kind {
    // Memory.
    SEQUENTIAL_CONSISTENCY("no stale reads", false),
    COMPILER_ORDER("no reordering by the compiler", false),
    LOAD_BUFFERING("no load buffering", false),
    WHOLE_WRITES("racing writes of a long do not tear", false),
    STALE_READS("a loop stops reading stale values", true),
    FORK_JOIN_POOL("no stale reads inside ForkJoinPool", true),
    SPURIOUS_FAILURES("a weak CAS fails spuriously once", false),
    // Time and waits.
    TIMEOUTS("no early timeouts", false),
    DEADLINES("a poller's deadline waits for other threads", true),
    SLEEPS("a thread that keeps sleeping lets others run", true),
    CLOCK("a steady clock", false),
    TIMED_RESULTS("a stopped clock where results depend on the time", true),
    SPURIOUS_WAKE_UPS("one spurious wake-up a thread", false),
    DELAYED_TASKS("no timer fires after the body", false),
    BACKGROUND_STEPS("nothing new in daemons that run on", true),
    // Loops and sizes.
    BACK_OFF("back-off only delays", false),
    LOOP_ROUNDS("nothing new in the middle of long loops", true),
    ENDLESS_LOOP("a very long loop is a wait", true),
    FAIRNESS("threads stop undoing each other's work", true),
    ENDLESS_CYCLE("the cycle goes on for any count", false),
    LONG_ARRAYS("no races in long arrays", true),
    LARGE_RESULTS("no races deep in large results", true),
    // The JVM.
    PROCESSORS("two processors", false),
    HASHES("fixed identity hashes", false),
    RANDOM("fixed random numbers", false),
    WEAK_REFERENCES("weak references stay", false),
    FINALIZERS("no finalizer or cleaner runs", false),
    SHUTDOWN_HOOKS("no shutdown hook runs", false),
    INITIALIZERS("a static initialiser runs first", false),
    TRUSTED_CLASS("as modelled", false);

    private final String phrase;
    private final boolean bound;

    Kind(String phrase, boolean bound) {
      this.phrase = phrase;
      this.bound = bound;
    }

    /** The name in JSON, such as {@code weak-references}. */
    public String id() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it leaves schedules out, so that a search which meets it is not exhaustive. */
    public boolean isBound() {
      return bound;
    }
  }

  /** For example "no early timeouts", or "Calendar as modelled". */
  public String phrase() {
    return trusted.isEmpty() ? kind.phrase : trusted + " " + kind.phrase;
  }
}
