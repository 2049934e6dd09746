package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Starts deterministic threads, and keeps their clocks. Every method but {@link #run} and {@link
 * #isRunning} throws {@link IllegalStateException} outside a run.
 */
public final class Deterministic {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private Deterministic() {}

  /**
   * Runs {@code body} as the first thread of a new run, and returns when all its threads have
   * ended. Runs do not affect each other. An interrupt does not end the wait, but is kept.
   *
   * <p>If a thread throws, the others are stopped at their next call into this package, and this
   * method throws the failure that came first in logical time, be it an exception or a deadlock.
   *
   * <p>An {@link Error}, such as a stack overflow, that strikes a call into this package halfway
   * fails the run at once, even if the thread catches it.
   *
   * <p>A thread that holds the turn while it is blocked on something from outside this package is
   * reported after three seconds. That fails the run if others wait for the turn and no thread, in
   * the run or outside it, could end the wait. Otherwise, and for a wait with a timeout, for input
   * and output, and during a {@link #pause}, it is a warning on standard error. So is a thread that
   * keeps another waiting for fifteen seconds by ticking too little.
   *
   * @throws DeadlockException if threads wait for each other
   * @throws BlockedThreadException if a thread that is blocked on something else holds up the rest
   * @throws IllegalStateException if the caller is itself a deterministic thread
   */
  public static void run(Runnable body) {
    run(PATIENCE, body);
  }

  /**
   * As {@link #run(Runnable)}, with another time after which a blocked thread is reported.
   *
   * @param patience in real time; more than a year means never
   * @throws IllegalArgumentException if {@code patience} is not positive
   */
  public static void run(Duration patience, Runnable body) {
    requireNonNull(body, "body");
    if (patience.isNegative() || patience.isZero()) {
      throw new IllegalArgumentException("patience must be positive, but is " + patience);
    } else if (isRunning()) {
      throw new IllegalStateException("Deterministic.run cannot be nested; use spawn");
    }
    new Run().execute(body, patience, Set.of());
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
      if (self.pooled) {
        self.interrupts.ticked();
      }
    }
  }

  /**
   * Sleeps in logical time, where a tick is a nanosecond: until the other threads' clocks have
   * passed the end of the sleep, or they are blocked. It takes no real time of its own.
   *
   * @throws InterruptedException if the caller is interrupted before then
   */
  public static void sleep(long time, TimeUnit unit) throws InterruptedException {
    Worker self = Worker.current("Deterministic.sleep");
    new WaitList("the end of a sleep").await(self, unit.toNanos(time), () -> false);
  }

  /**
   * As {@link Thread#interrupted}, but in the caller's turn: it sees just the interrupts that were
   * sent earlier in logical time.
   */
  public static boolean interrupted() {
    Worker self = Worker.current("Deterministic.interrupted");
    return self.checkInterrupt(self.interrupts::take);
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
