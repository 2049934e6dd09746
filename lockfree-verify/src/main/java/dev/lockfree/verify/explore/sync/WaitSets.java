package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The wait sets of monitors and conditions (JLS 17.2). A set changes only under its lock. A waiter
 * that wakes without a signal does not have the lock, so it cancels its own entry, as the JDK's do,
 * and whichever of that and a signal comes first wins. A signal passes over cancelled entries.
 */
public final class WaitSets {
  /** What a thread's {@link SyncSlot#SIGNAL} holds, unless it is waiting undisturbed. */
  private enum Status {
    SIGNALLED,
    INTERRUPTED,
    CANCELLED
  }

  /** Sets the status, unless it is the one that wins over it. */
  private record Mark(Status status, Status unless, String verb) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      return true;
    }

    @Override
    public Object apply(@Nullable Object state) {
      return state == unless ? unless : status;
    }
  }

  /** Why a thread has stopped waiting. */
  private enum Wake {
    SIGNAL,
    INTERRUPT,
    TIMEOUT,
    SPURIOUS
  }

  private final boolean coarse;
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Waits waits;
  private final Interrupts interrupts;
  private final Map<Object, List<Thread>> sets = new IdentityHashMap<>(0);

  public WaitSets(Settings settings, WaitParts parts) {
    this.coarse = settings.coarseWaits();
    this.variables = parts.variables();
    this.threads = parts.threads();
    this.waits = parts.waits();
    this.interrupts = parts.interrupts();
  }

  /** Gives up a lock, waits, and takes the lock again. Returns false if the time ran out. */
  boolean await(
      Object condition, Mutex mutex, Object lock, long nanos, boolean interruptible, Site site)
      throws InterruptedException {
    Thread self = threads.self().thread;
    int holds = mutex.holds(lock);
    if (holds == 0) {
      if (interruptible && !mutex.isMonitor() && !coarse) {
        interrupts.check(site);
      }
      throw notOwner();
    }
    variables.apply(self, SyncSlot.SIGNAL, SyncVariables.RELAXED, BasicTransition.CONSUME, site);
    if (interruptible) {
      interrupts.check(site);
    }
    List<Thread> set = sets.computeIfAbsent(condition, unused -> new ArrayList<>(2));
    set.add(self);
    mutex.release(lock, holds, site);
    Wake wake = block(condition, mutex, nanos, interruptible, site);
    boolean cancelled = wake != Wake.SIGNAL && !coarse && cancel(site);
    mutex.acquire(lock, holds, site);
    boolean signalled = !set.remove(self) && !cancelled;
    if (mutex.isMonitor() || coarse) {
      if (interruptible && !signalled) {
        interrupts.check(site);
      }
    } else if (wake == Wake.INTERRUPT) { // A condition has cleared the status as it woke.
      if (!signalled) {
        throw new InterruptedException();
      }
      interrupts.set(self, "", site);
    }
    return signalled || wake != Wake.TIMEOUT;
  }

  private Wake block(Object condition, Mutex mutex, long nanos, boolean interruptible, Site site) {
    Thread self = threads.self().thread;
    boolean atOnce = nanos <= 0 && !coarse;
    if (!atOnce && waits.wakesSpuriously(site)) {
      return Wake.SPURIOUS;
    }
    Wait wait =
        waits.of(mutex.isMonitor() ? "a notify on" : "a signal on", condition, false, nanos);
    while (true) {
      Object status = awaitStatus(self, mutex, atOnce ? null : wait, site);
      if (status != Status.INTERRUPTED) {
        return status == null ? Wake.TIMEOUT : Wake.SIGNAL;
      } else if (coarse || (interruptible && interrupts.test(self, !mutex.isMonitor(), site))) {
        return Wake.INTERRUPT;
      }
    }
  }

  private @Nullable Object awaitStatus(Thread self, Mutex mutex, @Nullable Wait wait, Site site) {
    Access access = SyncVariables.RELAXED;
    Transition consume = BasicTransition.CONSUME;
    if (wait == null) {
      return variables.apply(self, SyncSlot.SIGNAL, access, consume, site);
    }
    return mutex.isMonitor()
        ? waits.await(self, SyncSlot.SIGNAL, access, consume, wait, site)
        : waits.awaitParked(self, SyncSlot.SIGNAL, access, consume, wait, site);
  }

  /** Returns false if a signal has come first. */
  private boolean cancel(Site site) {
    Mark leave = new Mark(Status.CANCELLED, Status.SIGNALLED, Transition.STOP_WAITING);
    Thread self = threads.self().thread;
    return variables.apply(self, SyncSlot.SIGNAL, SyncVariables.RELAXED, leave, site)
        != Status.SIGNALLED;
  }

  /** A condition wakes the thread that has waited longest, and a monitor any. */
  void signal(Object condition, Mutex mutex, Object lock, boolean all, Site site) {
    if (mutex.holds(lock) == 0) {
      throw notOwner();
    }
    List<Thread> set = sets.isEmpty() ? null : sets.get(condition);
    for (boolean done = false; set != null && !set.isEmpty() && !done; ) {
      int index = !all && mutex.isMonitor() && set.size() > 1 ? waits.choose(set.size(), site) : 0;
      Mark wake =
          new Mark(Status.SIGNALLED, Status.CANCELLED, mutex.isMonitor() ? "notify" : "signal");
      Object status =
          variables.apply(set.remove(index), SyncSlot.SIGNAL, SyncVariables.PUBLISH, wake, site);
      done = !all && status != Status.CANCELLED;
    }
  }

  /** Has a thread look at its interrupt status, if it is waiting. */
  void interrupt(Thread thread, Site site) {
    Transition wake = BasicTransition.claim(Status.INTERRUPTED, "");
    variables.apply(thread, SyncSlot.SIGNAL, SyncVariables.PUBLISH, wake, site);
  }

  private static IllegalMonitorStateException notOwner() {
    return new IllegalMonitorStateException("current thread is not owner");
  }
}
