package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;

/** Exclusive, reentrant ownership: what a monitor and a lock of the JDK's have in common. */
final class Mutex {
  private final SyncSlot slot;
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Waits waits;

  Mutex(SyncSlot slot, WaitParts parts) {
    this.slot = slot;
    this.variables = parts.variables();
    this.threads = parts.threads();
    this.waits = parts.waits();
  }

  boolean isMonitor() {
    return slot == SyncSlot.MONITOR;
  }

  /** With no step, so only the running thread's own part of it is sure. */
  LockState state(Object lock) {
    return LockState.of(variables.peek(lock, slot));
  }

  int holds(Object lock) {
    return state(lock).holdsOf(threads.self());
  }

  LockState.Move move(LockState.Action action, int count, String verb) {
    return new LockState.Move(action, threads.self(), count, verb);
  }

  void acquire(Object lock, int holds, Site site) {
    Transition take = move(LockState.Action.LOCK, holds, "lock");
    if (isMonitor()) {
      waits.await(
          lock, slot, SyncVariables.ACQUIRE, take, Wait.until("the monitor of", lock), site);
    } else {
      waits.awaitParked(lock, slot, SyncVariables.ACQUIRE, take, Wait.until("", lock), site);
    }
  }

  void release(Object lock, int holds, Site site) {
    if (holds(lock) == 0) {
      throw new IllegalMonitorStateException();
    }
    Transition leave = move(LockState.Action.UNLOCK, holds, "unlock");
    variables.apply(lock, slot, SyncVariables.RELEASE, leave, site);
  }
}
