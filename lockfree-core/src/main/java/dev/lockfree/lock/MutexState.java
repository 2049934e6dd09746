package dev.lockfree.lock;

import dev.lockfree.internal.Handles;
import dev.lockfree.internal.StackRoom;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The state of a {@link CasMutex}: 1 while it is held. The JDK keeps the parked threads. */
final class MutexState extends AbstractQueuedSynchronizer {
  // The JDK's queue does not survive an error in the middle of a change. So whoever is about to
  // change it makes sure of the stack first, and it has its first node from the start.

  /** An argument of acquire and release that leaves the state alone. */
  private static final int QUEUE_ONLY = 0;

  static {
    Handles.initialize(LockSupport.class);
    Handles.initialize(AbstractQueuedSynchronizer.class.getNestMembers()); // Its nodes.
  }

  /** Whether a thread may have parked since an unlock last woke one. */
  private volatile boolean mustWake;

  /** Whether an unlock overflowed the stack in waking a thread that parked just then. */
  private volatile boolean wakeUpLost;

  /** The owner, if the stack had no room for the call that records it. */
  private @Nullable Thread unrecordedOwner;

  MutexState() {
    // Or else JDK 17 would allocate the node in the middle of a signal, and could lose that.
    acquire(QUEUE_ONLY);
  }

  boolean take() {
    Thread current = Thread.currentThread();
    if (getState() != 0 || !compareAndSetState(0, 1)) { // Linearization point.
      return false;
    }
    try {
      setExclusiveOwnerThread(current);
    } catch (VirtualMachineError e) {
      unrecordedOwner = current;
    }
    return true;
  }

  private void free() {
    Thread current = Thread.currentThread();
    if (getExclusiveOwnerThread() != current) {
      if (unrecordedOwner != current) {
        throw new IllegalMonitorStateException("this thread does not hold the lock");
      }
      setExclusiveOwnerThread(current);
      unrecordedOwner = null;
    }
    setExclusiveOwnerThread(null);
    try {
      setState(0); // Linearization point.
    } catch (VirtualMachineError e) {
      unrecordedOwner = current;
      throw e;
    }
  }

  void unlock() {
    if (mustWake && isHeldExclusively()) {
      prepareToWake();
    }
    free();
    try {
      release(QUEUE_ONLY);
    } catch (VirtualMachineError e) {
      wakeUpLost = true;
      mustWake = true;
    }
  }

  private void prepareToWake() {
    StackRoom.require();
    if (wakeUpLost) {
      LockSupport.unpark(getFirstQueuedThread());
      wakeUpLost = false;
    }
    mustWake = false;
  }

  /** Notes that a thread is joining the queue, or may leave others behind in it. */
  void expectWaiter() {
    if (!mustWake) {
      mustWake = true;
    }
  }

  @Override
  protected boolean tryAcquire(int kind) {
    if (kind == QUEUE_ONLY) {
      return hasContended();
    }
    expectWaiter();
    return take();
  }

  @Override
  protected boolean tryRelease(int kind) {
    if (kind != QUEUE_ONLY) {
      free();
    }
    return true;
  }

  /** The reads race, but only this thread ever writes this thread there. */
  @Override
  protected boolean isHeldExclusively() {
    Thread current = Thread.currentThread();
    return getExclusiveOwnerThread() == current || unrecordedOwner == current;
  }

  boolean isLocked() {
    return getState() != 0;
  }
}
