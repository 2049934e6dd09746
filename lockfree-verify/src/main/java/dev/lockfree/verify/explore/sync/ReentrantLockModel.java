package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** The nonfair {@code ReentrantLock} and {@code ReentrantReadWriteLock}, and their conditions. */
final class ReentrantLockModel {
  private final boolean coarse;
  private final Interrupts interrupts;
  private final Permits permits;
  private final Mutex mutex;
  private final Acquisition acquisition;
  private final ThreadTable threads;
  private final WaitSets waitSets;
  private final VirtualClock clock;
  private final QueuedWriters queue;

  ReentrantLockModel(
      Settings settings,
      WaitParts parts,
      Acquisition acquisition,
      WaitSets waitSets,
      VirtualClock clock,
      QueuedWriters queue) {
    this.coarse = settings.coarseWaits();
    this.interrupts = parts.interrupts();
    this.permits = parts.permits();
    this.mutex = new Mutex(SyncSlot.SYNCHRONIZER, parts);
    this.acquisition = acquisition;
    this.threads = parts.threads();
    this.waitSets = waitSets;
    this.clock = clock;
    this.queue = queue;
  }

  @Nullable Object callLock(SynchronizerCall call) throws InterruptedException {
    Object lock = call.synchronizer();
    boolean shared = call.site().className.endsWith("$ReadLock");
    return switch (call.method()) {
      case "lock", "lockInterruptibly", "tryLock" -> lock(call, shared);
      case "unlock" -> unlock(call, shared);
      case "isHeldByCurrentThread", "isWriteLockedByCurrentThread" -> mutex.holds(lock) > 0;
      case "getHoldCount", "getWriteHoldCount" -> mutex.holds(lock);
      case "getReadHoldCount" -> Collections.frequency(mutex.state(lock).readers(), threads.self());
      case "isLocked", "isWriteLocked" -> LockState.of(acquisition.read(call)).writer() != null;
      case "getReadLockCount" -> LockState.of(acquisition.read(call)).readers().size();
      default -> SynchronizerCall.UNMODELLED;
    };
  }

  private boolean lock(SynchronizerCall call, boolean shared) throws InterruptedException {
    String verb = shared ? "read-lock" : "lock";
    if (call.method().equals("tryLock") && !call.isTimed()) {
      return acquisition.attempt(
          call, mutex.move(shared ? LockState.Action.BARGE : LockState.Action.LOCK, 1, verb));
    } else if (shared) {
      queue.reads(call.synchronizer());
      boolean made = acquire(call, LockState.Action.READ, verb);
      if (!made) {
        queue.readerGaveUp();
      }
      return made;
    } else if (triesFirst(call)) {
      interrupts.check(call.site());
      return acquisition.attempt(call, mutex.move(LockState.Action.LOCK, 1, verb))
          || acquire(call, LockState.Action.LOCK, verb);
    } else if (!call.site().className.endsWith("$WriteLock") || call.nanos() == 0) {
      return acquire(call, LockState.Action.LOCK, verb);
    }
    // A writer that waits for readers keeps new ones out.
    try {
      return acquire(call, LockState.Action.LOCK_OR_QUEUE, verb)
          && (mutex.holds(call.synchronizer()) > 0 || acquire(call, LockState.Action.LOCK, verb));
    } finally {
      if (mutex.state(call.synchronizer()).queued().contains(threads.self())) {
        Transition leave = mutex.move(LockState.Action.LEAVE_QUEUE, 1, "");
        acquisition.change(call, SyncVariables.RELAXED, leave);
      }
    }
  }

  /**
   * A {@code ReentrantLock} that is taken looks for an interrupt again before it queues. That can
   * be told only from a call that does not wait, or from the permit that waiting would use up.
   */
  private boolean triesFirst(SynchronizerCall call) {
    return !coarse
        && !call.method().equals("lock")
        && (call.nanos() == 0 || permits.areUsedByLocks())
        && call.site().className.endsWith(".ReentrantLock");
  }

  private boolean acquire(SynchronizerCall call, LockState.Action action, String verb)
      throws InterruptedException {
    return acquisition.acquire(
        call, mutex.move(action, 1, verb), "", !call.method().equals("lock"));
  }

  private @Nullable Object unlock(SynchronizerCall call, boolean shared) {
    if (!shared) {
      mutex.release(call.synchronizer(), 1, call.site());
    } else if (mutex.state(call.synchronizer()).readers().contains(threads.self())) {
      Transition leave = mutex.move(LockState.Action.UNREAD, 1, "read-unlock");
      acquisition.change(call, SyncVariables.RELEASE, leave);
    } else {
      throw new IllegalMonitorStateException(
          "attempt to unlock read lock, not locked by current thread");
    }
    return null;
  }

  @Nullable Object callCondition(SynchronizerCall call) throws InterruptedException {
    Site site = call.site();
    return switch (call.method()) {
      case "signal", "signalAll" -> {
        boolean all = call.method().equals("signalAll");
        waitSets.signal(call.receiver(), mutex, call.synchronizer(), all, site);
        yield null;
      }
      case "awaitUninterruptibly" -> await(call, Machine.FOREVER, false);
      case "await" -> await(call, call.nanos(), true);
      case "awaitNanos" -> {
        long given = (Long) call.arguments()[0];
        long start = clock.read(site);
        await(call, Math.max(0, given), true);
        long left = Math.max(0, given) - (clock.read(site) - start);
        yield left <= given ? left : Long.MIN_VALUE;
      }
      default -> SynchronizerCall.UNMODELLED;
    };
  }

  private boolean await(SynchronizerCall call, long nanos, boolean interruptible)
      throws InterruptedException {
    if (mutex.state(call.synchronizer()).readers().contains(threads.self())) {
      queue.reads(call.synchronizer()); // The JDK gives up its read holds too, however it got them.
    }
    queue.awaits(call.synchronizer());
    return waitSets.await(
        call.receiver(), mutex, call.synchronizer(), nanos, interruptible, call.site());
  }
}
