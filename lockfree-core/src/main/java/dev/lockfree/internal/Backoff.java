package dev.lockfree.internal;

/**
 * What a thread does after losing a race.
 *
 * <p>Contention costs a cache miss for every access. So the loser stands aside, and the winner
 * makes many calls on lines that stay in its cache. The loser then retries several times without a
 * pause: that makes it likely to be the next winner, so threads take turns and none starves.
 *
 * <p>A spin-wait hint lasts from 1 to 50 ns, depending on the processor. Pauses are therefore given
 * in time, and converted by a measurement taken once.
 */
public final class Backoff {
  private static final int PAUSE_NANOS = 20_000;
  private static final int RETRIES_BETWEEN_PAUSES = 16;
  private static final int SPINS = timesIn(PAUSE_NANOS, Thread::onSpinWait, 256);

  private Backoff() {}

  /** Waits, or not, after the call's {@code failures}-th failure in a row, counting from 1. */
  public static void pause(int failures) {
    if (failures % RETRIES_BETWEEN_PAUSES == 1) {
      pause();
    }
  }

  /** Waits for about 20 microseconds, touching no shared memory. */
  public static void pause() {
    for (int i = 0; i < SPINS; i++) {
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
