package dev.lockfree.verify.explore.schedule;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Keeps a search to its time. The search asks it; another thread watches the clock. */
public final class Watchdog {
  /** How long past its time a search may take to reach a point where it can stop. */
  public static final Duration SLACK = Duration.ofMillis(800);

  /** A limit that is never reached. */
  public static final Duration FOREVER = Duration.ofDays(3650);

  /** How long past its limit the work may take to stop, before it is left to itself. */
  private static final long GRACE_MILLIS = 3000;

  /** When the work must end, as {@link System#nanoTime}; it may move this itself. */
  private volatile long deadline;

  private volatile boolean expired;

  public Watchdog(Duration limit) {
    allow(limit);
  }

  /** Sets the limit anew, counting from now. */
  public synchronized void allow(Duration limit) {
    deadline = System.nanoTime() + limit.toNanos();
    expired = false;
  }

  public boolean hasExpired() {
    return expired;
  }

  void check() {
    if (expired) {
      throw new GaveUp("the time limit was reached", true);
    }
  }

  private synchronized boolean isOverdue() {
    long late = System.nanoTime() - deadline;
    expired = late > 0;
    return late > GRACE_MILLIS * 1_000_000;
  }

  /**
   * Watches the clock until the work has ended.
   *
   * @throws GaveUp if it does not stop in time, or the caller is interrupted
   */
  public <T> T await(FutureTask<T> work) throws ExecutionException {
    while (true) {
      try {
        return work.get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        if (isOverdue()) {
          throw new GaveUp("a call did not return from code that the explorer cannot see into");
        }
      } catch (InterruptedException e) {
        expired = true;
        Thread.currentThread().interrupt();
        throw new GaveUp("the thread was interrupted");
      }
    }
  }
}
