package dev.lockfree.deterministic;

import java.util.ArrayDeque;
import java.util.Date;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** A condition of a {@link DeterministicLock}. Waiters leave in order, and never spuriously. */
final class DeterministicCondition implements Condition {
  private final DeterministicLock lock;
  private final Membership membership;
  private final Obstacle signal;
  private final Queue<Worker> waiters = new ArrayDeque<>(); // Guarded by the run's monitor.

  DeterministicCondition(DeterministicLock lock, Membership membership, String lockName) {
    this.lock = lock;
    this.membership = membership;
    this.signal = Obstacle.named("a signal on a condition of " + lockName);
  }

  static UnsupportedOperationException timed() {
    return new UnsupportedOperationException(
        "a wait by wall-clock time cannot be deterministic; wait without a timeout");
  }

  @Override
  @SuppressWarnings("WaitNotInLoop")
  public void await() {
    awaitUninterruptibly();
  }

  @Override
  public boolean await(long time, TimeUnit unit) {
    throw timed();
  }

  @Override
  public void awaitUninterruptibly() {
    Worker self = membership.enter("Condition.await");
    int holds;
    synchronized (self.run) {
      self.run.checkAlive();
      holds = lock.requireOwner(self);
      waiters.add(self);
      lock.handOver(self);
      self.run.block(self, signal);
    }
    self.run.awaitRelease(self);
    synchronized (self.run) {
      lock.restore(holds);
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
    self.run.turns.await(self);
    synchronized (self.run) {
      lock.requireOwner(self);
      waiters.removeIf(waiter -> waiter.run != self.run); // Left by a run that failed.
      for (int moved = 0; moved < limit && !waiters.isEmpty(); moved++) {
        lock.enqueue(waiters.remove());
      }
      self.run.step(self, 0);
    }
  }
}
