package dev.lockfree.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.lockfree.lock.CasMutex;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;
import org.openjdk.jcstress.infra.results.II_Result;

/** Tests of {@link CasMutex}. */
public final class CasMutexTests {
  private CasMutexTests() {}

  /** No increment under the lock is lost, and each sees the one before. */
  @JCStressTest
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class MutualExclusion {
    private final Lock lock = new CasMutex();
    private int count;

    @Actor
    public void first(II_Result r) {
      r.r1 = increment();
    }

    @Actor
    public void second(II_Result r) {
      r.r2 = increment();
    }

    private int increment() {
      lock.lock();
      try {
        return ++count;
      } finally {
        lock.unlock();
      }
    }
  }

  /** Of three threads that try a free lock, exactly one gets it. */
  @JCStressTest
  @Outcome(
      id = {"1, 0, 0", "0, 1, 0", "0, 0, 1"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class TryLock {
    private final Lock lock = new CasMutex();

    @Actor
    public void first(III_Result r) {
      r.r1 = lock.tryLock() ? 1 : 0;
    }

    @Actor
    public void second(III_Result r) {
      r.r2 = lock.tryLock() ? 1 : 0;
    }

    @Actor
    public void third(III_Result r) {
      r.r3 = lock.tryLock() ? 1 : 0;
    }
  }

  /** A signal is never lost. */
  @JCStressTest(Mode.Termination)
  @Outcome(
      id = {"TERMINATED"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class ConditionWakes {
    private final Lock lock = new CasMutex();
    private final Condition changed = lock.newCondition();
    private boolean open;

    @Actor
    public void waiter() {
      lock.lock();
      try {
        while (!open) {
          changed.awaitUninterruptibly();
        }
      } finally {
        lock.unlock();
      }
    }

    @Signal
    public void opener() {
      lock.lock();
      try {
        open = true;
        changed.signal();
      } finally {
        lock.unlock();
      }
    }
  }
}
