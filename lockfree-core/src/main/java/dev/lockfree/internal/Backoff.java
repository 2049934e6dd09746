package dev.lockfree.internal;

/**
 * What a thread does after losing a race.
 *
 * <p>Contention costs a cache miss for every access. So the loser stands aside, and the winner
 * makes many calls on lines that stay in its cache. The loser then retries several times without a
 * pause: that makes it likely to be the next winner, so threads take turns and none starves.
 *
 * <p>A spin-wait hint lasts from 1 to 50 ns, depending on the processor. Pauses are therefore timed
 * by the clock.
 */
public final class Backoff {
  private static final int PAUSE_NANOS = 20_000;
  private static final int RETRIES_BETWEEN_PAUSES = 16;
  private static final int HINTS_BETWEEN_READINGS = 16;

  /** A clock that is too slow, or simulated, cannot time a pause. One round of hints must do. */
  private static final boolean TIMED = timesIn(PAUSE_NANOS, () -> {}, 1) > 2;

  private Backoff() {}

  /** Waits, or not, after the call's {@code failures}-th failure in a row, counting from 1. */
  public static void pause(int failures) {
    if (failures % RETRIES_BETWEEN_PAUSES == 1) {
      pause();
    }
  }

  /** Waits for about 20 microseconds, touching no shared memory. */
  public static void pause() {
    if (!TIMED) {
      hint();
      return;
    }
    long start = System.nanoTime();
    // The count ends the pause if the clock moves only in coarse ticks.
    for (int i = 0;
        i < PAUSE_NANOS / HINTS_BETWEEN_READINGS && System.nanoTime() - start < PAUSE_NANOS;
        i++) {
      hint();
    }
  }

  private static void hint() {
    for (int i = 0; i < HINTS_BETWEEN_READINGS; i++) {
      Thread.onSpinWait();
    }
  }

  /**
   * Measures how often a step fits in a time, up to once a nanosecond. It takes the quickest of
   * many batches, since the others ran in the interpreter or were interrupted.
   */
  public static int timesIn(int nanos, Runnable step, int batch) {
    long quickest = Long.MAX_VALUE;
    for (int round = 0; round < batch / 2 + 8; round++) {
      long start = System.nanoTime();
      for (int i = 0; i < batch; i++) {
        step.run();
      }
      quickest = Math.min(quickest, System.nanoTime() - start);
    }
    return (int) Math.min((long) nanos * batch / Math.max(1, quickest), nanos);
  }
}
