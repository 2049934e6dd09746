package dev.lockfree.bench.harness;

import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How long a cache line takes to go to another core and come back. It sets the cost of contention,
 * and in a virtual machine it changes whenever the host moves a virtual processor.
 */
final class RoundTrip {
  private static final int TRIPS_IN_A_BATCH = 1000;
  private static final long BUDGET_NANOS = 20_000_000;
  private static final long STOP = -1;

  private RoundTrip() {}

  /** The best batch's mean, or nothing if two threads never ran side by side for a whole batch. */
  static OptionalDouble nanos() throws InterruptedException {
    AtomicLong ball = new AtomicLong();
    Thread echo = new Thread(() -> echo(ball), "round-trip");
    echo.start();
    long deadline = System.nanoTime() + BUDGET_NANOS;
    long best = Long.MAX_VALUE;
    for (long start = System.nanoTime(); start < deadline; start = System.nanoTime()) {
      if (serve(ball, deadline)) {
        best = Math.min(best, System.nanoTime() - start);
      }
    }
    ball.set(STOP);
    echo.join();
    return best == Long.MAX_VALUE
        ? OptionalDouble.empty()
        : OptionalDouble.of((double) best / TRIPS_IN_A_BATCH);
  }

  /** Makes the ball odd, and waits for the echo to make it even, a batch of times. */
  private static boolean serve(AtomicLong ball, long deadline) {
    for (int trip = 0; trip < TRIPS_IN_A_BATCH; trip++) {
      long served = ball.incrementAndGet();
      for (int spins = 1; ball.get() == served; spins++) {
        if (spins % 65_536 == 0 && System.nanoTime() > deadline) {
          return false;
        }
      }
    }
    return true;
  }

  private static void echo(AtomicLong ball) {
    for (long seen = ball.get(); seen != STOP; seen = ball.get()) {
      if (seen % 2 == 1) {
        ball.compareAndSet(seen, seen + 1);
      }
    }
  }
}
