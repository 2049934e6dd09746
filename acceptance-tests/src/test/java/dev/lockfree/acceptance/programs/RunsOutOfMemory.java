package dev.lockfree.acceptance.programs;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.time.Duration;
import java.util.concurrent.locks.Lock;

/**
 * A run that really fills the heap throws that error. Its patience has no end, so it must do so
 * with no help from the watchdog.
 */
@Program(since = "1e6733a", except = "1e6733a", prints = "out of memory\nexit status: 0\n")
final class RunsOutOfMemory {
  private static Object[] ballast;

  public static void main(String[] args) throws Exception {
    if (args.length == 0) {
      System.out.println("exit status: " + OtherJvm.run(RunsOutOfMemory.class, "fill", "-Xmx8m"));
      return;
    }
    Lock lock = new DeterministicLock();
    Runnable contender =
        () -> {
          while (true) {
            Deterministic.tick(1000);
            lock.lock();
            lock.unlock();
          }
        };
    try {
      Deterministic.run(
          Duration.ofDays(1000),
          () -> {
            Deterministic.spawn(contender);
            Deterministic.spawn(contender);
            while (true) {
              Deterministic.tick(1);
              ballast = new Object[] {ballast, new long[8]};
            }
          });
    } catch (OutOfMemoryError e) {
      ballast = null;
      System.out.println("out of memory");
    }
  }
}
