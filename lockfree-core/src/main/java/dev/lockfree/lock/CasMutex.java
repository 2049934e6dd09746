package dev.lockfree.lock;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Handles;
import dev.lockfree.internal.Interruption;
import dev.lockfree.internal.StackRoom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A lock that is taken with one compare-and-set. A thread that finds it held tries again a few
 * times, first after 250 ns and last after 16 microseconds, and then parks, so it suits virtual
 * threads and more threads than cores. It is faster than {@link
 * java.util.concurrent.locks.ReentrantLock} for short critical sections under contention.
 *
 * <p>It is <em>blocking</em>, not fair, and not reentrant. Every way of locking it a second time,
 * and unlocking it as a non-owner, throws {@link IllegalMonitorStateException}.
 *
 * <p>A call that runs out of memory or stack has changed nothing: if {@code unlock} throws, the
 * thread still holds the lock.
 */
public final class CasMutex implements Lock {
  private static final int TRIES_BEFORE_PARKING = 4;
  private static final int FIRST_PAUSE_NANOS = 250;

  static {
    Handles.initialize(Backoff.class, StackRoom.class, Interruption.class);
  }

  private final MutexState sync = new MutexState();

  /** Makes a lock that is free. */
  public CasMutex() {}

  @Override
  public void lock() {
    if (!tryLock() && !spin()) {
      StackRoom.require();
      sync.acquire(1);
    }
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Interruption.throwIfPending();
    if (!tryLock() && !spin()) {
      StackRoom.require();
      sync.acquireInterruptibly(1);
    }
  }

  @Override
  public boolean tryLock() {
    if (sync.take()) {
      return true;
    }
    if (sync.isHeldExclusively()) {
      throw new IllegalMonitorStateException("this thread holds the lock, which is not reentrant");
    }
    return false;
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(time);
    Interruption.throwIfPending();
    if (tryLock()) {
      return true;
    }
    StackRoom.require();
    return sync.tryAcquireNanos(1, nanos);
  }

  /** If others are parked already, there are too many threads for spinning to help. */
  private boolean spin() {
    for (int tries = 0; tries < TRIES_BEFORE_PARKING && !sync.hasQueuedThreads(); tries++) {
      Backoff.spin(FIRST_PAUSE_NANOS << (2 * tries));
      if (sync.take()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void unlock() {
    sync.unlock();
  }

  @Override
  public Condition newCondition() {
    return new MutexCondition(sync);
  }

  /** Returns whether any thread holds the lock. */
  public boolean isLocked() {
    return sync.isLocked();
  }

  /** Returns whether the calling thread holds the lock. */
  public boolean isHeldByCurrentThread() {
    return sync.isHeldExclusively();
  }

  @Override
  public String toString() {
    return isLocked() ? "CasMutex[locked]" : "CasMutex[free]";
  }
}
