package dev.lockfree.deterministic;

import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** A condition of a {@link DeterministicLock}. Waiters leave in order, and never spuriously. */
final class DeterministicCondition implements Condition {
  private final DeterministicLock lock;
  private final Membership membership;
  private final WaitList waiters;

  DeterministicCondition(DeterministicLock lock, Membership membership, String lockName) {
    this.lock = lock;
    this.membership = membership;
    this.waiters = new WaitList("a signal on a condition of " + lockName);
  }

  static UnsupportedOperationException timed() {
    return new UnsupportedOperationException(
        "a wait by wall-clock time cannot be deterministic; wait without a timeout");
  }

  @Override
  public void await() throws InterruptedException {
    Worker self = membership.enter("Condition.await");
    if (self.pooled) {
      self.scheduler.awaitTurn(self);
      if (self.hasStatus()) {
        InterruptedException interruption = waiters.interruption(self);
        Thread.interrupted();
        throw interruption;
      }
    }
    InterruptedException interruption = releaseAndWait(self, self.pooled);
    if (interruption != null) {
      throw interruption;
    }
  }

  @Override
  public boolean await(long time, TimeUnit unit) {
    throw timed();
  }

  @Override
  public void awaitUninterruptibly() {
    releaseAndWait(membership.enter("Condition.await"), false);
  }

  /** Returns with the lock held: null after a signal, and what to throw after an interrupt. */
  private @Nullable InterruptedException releaseAndWait(Worker self, boolean interruptible) {
    int[] holds = new int[1];
    self.scheduler.locked(
        self,
        () -> {
          self.run.checkAlive();
          holds[0] = lock.requireOwner(self);
          waiters.add(self);
          lock.handOver(self);
          self.scheduler.block(self, waiters, Scheduler.NEVER, interruptible);
          return true;
        });
    boolean signalled = self.outcome == Outcome.RELEASED;
    try {
      if (!signalled) {
        lock.lock();
      }
      lock.restore(holds[0]);
      return signalled ? null : waiters.interruption(self);
    } catch (Error e) { // The caller would go on without its holds, or lose the interrupt.
      if (self.run.failure == null) {
        self.run.failure = e;
      }
      throw e;
    }
  }

  @Override
  public long awaitNanos(long nanos) {
    throw timed();
  }

  @Override
  @SuppressWarnings("JavaUtilDate")
  public boolean awaitUntil(Date deadline) {
    throw timed();
  }

  @Override
  public void signal() {
    move(1);
  }

  @Override
  public void signalAll() {
    move(Integer.MAX_VALUE);
  }

  /** Takes a turn, which fixes the waiters' places among the threads that ask for the lock. */
  private void move(int limit) {
    Worker self = membership.enter("Condition.signal");
    self.inTurn(
        () -> {
          lock.requireOwner(self);
          waiters.retain(self.run);
          for (int moved = 0; moved < limit && !waiters.isEmpty(); moved++) {
            lock.enqueue(waiters.remove());
          }
          return true;
        });
  }
}
