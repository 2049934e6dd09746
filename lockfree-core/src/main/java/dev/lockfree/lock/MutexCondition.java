package dev.lockfree.lock;

import dev.lockfree.internal.Interruption;
import dev.lockfree.internal.StackRoom;
import java.util.Date;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedSynchronizer.ConditionObject;
import java.util.concurrent.locks.Condition;

/**
 * The JDK's condition, entered only once nothing can fail halfway. An error there would leave a
 * waiter without the lock, or a signalled thread in neither queue.
 */
@SuppressWarnings("WaitNotInLoop") // The caller has the loop.
final class MutexCondition implements Condition {
  private final MutexState state;
  private final ConditionObject condition;

  MutexCondition(MutexState state) {
    this.state = state;
    this.condition = state.new ConditionObject();
  }

  @Override
  public void await() throws InterruptedException {
    Interruption.throwIfPending();
    prepareToBlock();
    condition.await();
  }

  @Override
  public void awaitUninterruptibly() {
    prepareToBlock();
    condition.awaitUninterruptibly();
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    prepareToWait();
    return condition.awaitNanos(nanos);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    prepareToWait();
    return condition.await(time, unit);
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    prepareToWait();
    return condition.awaitUntil(deadline);
  }

  @Override
  public void signal() {
    prepareToSignal();
    condition.signal();
  }

  @Override
  public void signalAll() {
    prepareToSignal();
    condition.signalAll();
  }

  /** A wait without a limit goes through that class, which it would initialise after unlocking. */
  private static void prepareToBlock() {
    StackRoom.require();
    int unused = ForkJoinPool.getCommonPoolParallelism();
  }

  private static void prepareToWait() throws InterruptedException {
    Interruption.throwIfPending();
    StackRoom.require();
  }

  private void prepareToSignal() {
    if (state.hasWaiters(condition)) {
      StackRoom.require();
      state.expectWaiter();
    }
  }
}
