package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

/**
 * Starts deterministic threads, and keeps their clocks. Every method but {@link #run} and {@link
 * #isRunning} throws {@link IllegalStateException} outside a run.
 */
public final class Deterministic {
  private Deterministic() {}

  /**
   * Runs {@code body} as the first thread of a new run, and returns when all its threads have
   * ended. Runs do not affect each other. An interrupt does not end the wait, but is kept.
   *
   * <p>If a thread throws, the others are stopped at their next call into this package, and this
   * method throws the failure that came first in logical time.
   *
   * @throws DeadlockException if threads wait for each other
   * @throws IllegalStateException if the caller is itself a deterministic thread
   */
  public static void run(Runnable body) {
    requireNonNull(body, "body");
    if (isRunning()) {
      throw new IllegalStateException("Deterministic.run cannot be nested; use spawn");
    }
    new Run().execute(body);
  }

  /** Starts another thread in this run. Its id and its starting clock are deterministic. */
  public static DeterministicThread spawn(Runnable body) {
    requireNonNull(body, "body");
    Worker self = Worker.current("Deterministic.spawn");
    return self.run.spawn(self, body).handle;
  }

  /**
   * Advances the caller's clock. Ticks should be roughly proportional to the time that the work
   * takes, and frequent: another thread's turn comes only when this clock has passed its own.
   *
   * @param amount which must depend on the program's input alone
   * @throws IllegalArgumentException if it is negative, or would take the clock past 2<sup>62</sup>
   */
  public static void tick(long amount) {
    if (amount < 0) {
      throw new IllegalArgumentException("a tick must not be negative, but is " + amount);
    }
    Worker self = Worker.current("Deterministic.tick");
    self.run.checkAlive();
    if (self.pauses == 0) {
      self.advance(amount);
    }
  }

  /** Returns the caller's logical clock. */
  public static long clock() {
    return Worker.current("Deterministic.clock").time();
  }

  /**
   * Makes the caller's clock ignore ticks until {@link #resume}, for work whose amount is not
   * deterministic. Pauses nest. Synchronisation calls still advance the clock.
   */
  public static void pause() {
    Worker.current("Deterministic.pause").pauses++;
  }

  /**
   * Ends the innermost {@link #pause}.
   *
   * @throws IllegalStateException if the clock is not paused
   */
  public static void resume() {
    Worker self = Worker.current("Deterministic.resume");
    if (self.pauses == 0) {
      throw new IllegalStateException("the clock is not paused");
    }
    self.pauses--;
  }

  /** Returns whether the caller's clock ignores ticks. */
  public static boolean isPaused() {
    return Worker.current("Deterministic.isPaused").pauses > 0;
  }

  /** Returns the calling thread. */
  public static DeterministicThread current() {
    return Worker.current("Deterministic.current").handle;
  }

  /** Returns whether the caller is a thread of some run. */
  public static boolean isRunning() {
    return Thread.currentThread() instanceof Worker;
  }
}
