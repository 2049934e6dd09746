package dev.lockfree.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;

/** Tests of deterministic threads. A run starts threads of its own, so there are few samples. */
public final class DeterministicTests {
  private DeterministicTests() {}

  /** The thread with the lesser clock always gets the lock first. */
  @JCStressTest
  @Outcome(
      id = {"21"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class LockOrder {
    private final Lock lock = new DeterministicLock();
    private int log;

    @Actor
    public void run(I_Result r) {
      Deterministic.run(
          () -> {
            Deterministic.spawn(() -> append(2));
            Deterministic.tick(10);
            append(1);
          });
      r.r1 = log;
    }

    private void append(int digit) {
      lock.lock();
      try {
        log = 10 * log + digit;
      } finally {
        lock.unlock();
      }
    }
  }

  /** Two runs at once keep their own clocks. */
  @JCStressTest
  @Outcome(
      id = {"5, 7"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class RunsAreIndependent {
    @Actor
    public void first(II_Result r) {
      Deterministic.run(() -> r.r1 = clockAfter(5));
    }

    @Actor
    public void second(II_Result r) {
      Deterministic.run(() -> r.r2 = clockAfter(7));
    }

    private static int clockAfter(int ticks) {
      Deterministic.tick(ticks);
      return (int) Deterministic.clock();
    }
  }
}
