package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Exclusive locks and their wait sets: monitors, and what {@link JdkLocks} is built on. */
final class Locks implements Machine.Locks {
  static final String LOCK = "";

  private final Engine engine;
  private final JdkLocks jdkLocks;

  Locks(Engine engine) {
    this.engine = engine;
    this.jdkLocks = new JdkLocks(engine, this);
  }

  Identity self() {
    return engine.execution().current().identity;
  }

  boolean isSuspended() {
    return engine.execution().isSuspended();
  }

  LockState state(Object lock, Control slot) {
    return LockState.of(engine.controls.peek(lock, slot));
  }

  LockState.Move move(LockState.Action action, int count, String verb) {
    return new LockState.Move(action, self(), count, verb);
  }

  @Override
  public void monitorEnter(Object monitor, Site site) {
    engine.initializers.locks(monitor);
    if (!isSuspended()) {
      if (monitor instanceof Thread) {
        engine.require(Refinement.THREAD_MONITORS);
      }
      acquire(monitor, Control.MONITOR, 1, site);
    }
  }

  private void acquire(Object lock, Control slot, int holds, Site site) {
    Wait wait =
        new Wait(
            slot == Control.MONITOR ? "the monitor of" : LOCK, lock, false, Machine.FOREVER, false);
    engine.controls.await(
        lock, slot, Controls.ACQUIRE, move(LockState.Action.LOCK, holds, "lock"), wait, site);
  }

  void release(Object lock, Control slot, int holds, Site site) {
    if (state(lock, slot).holdsOf(self()) == 0) {
      throw new IllegalMonitorStateException();
    }
    engine.controls.apply(
        lock, slot, Controls.RELEASE, move(LockState.Action.UNLOCK, holds, "unlock"), site);
  }

  @Override
  public void monitorExit(Object monitor, Site site) {
    try {
      if (engine.execution().mode() != Execution.Mode.OVER
          && !isSuspended()
          && holdsLock(monitor)) {
        release(monitor, Control.MONITOR, 1, site);
      }
    } catch (Abort ignored) {
      // The next step throws it again.
    }
  }

  @Override
  public boolean holdsLock(Object monitor) {
    return isSuspended() || state(monitor, Control.MONITOR).holdsOf(self()) > 0;
  }

  @Override
  public void monitorWait(Object monitor, long nanos, Site site) throws InterruptedException {
    await(monitor, monitor, Control.MONITOR, nanos, true, site);
  }

  @Override
  public void monitorNotify(Object monitor, boolean all, Site site) {
    signal(monitor, monitor, Control.MONITOR, all, site);
  }

  private Shadow waitSet(Object condition, Object lock, Control slot) {
    if (state(lock, slot).holdsOf(self()) == 0) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    return engine.heap.shadow(condition);
  }

  /** Returns false if the time ran out. The wait set changes only under the lock. */
  boolean await(
      Object condition, Object lock, Control slot, long nanos, boolean interruptible, Site site)
      throws InterruptedException {
    if (isSuspended()) {
      throw engine.environment.cannotWait(site);
    }
    Shadow waitSet = waitSet(condition, lock, slot);
    Identity self = self();
    Controls controls = engine.controls;
    Transitions consume = new Transitions(Transitions.Kind.CONSUME, null, "");
    controls.apply(self.thread, Control.SIGNAL, Controls.RELAXED, consume, site);
    if (interruptible) {
      engine.parking.checkInterrupt(site);
    }
    int holds = state(lock, slot).holdsOf(self);
    waitSet.waiters = new ArrayList<>(waitSet.waiters);
    waitSet.waiters.add(self);
    release(lock, slot, holds, site);
    boolean early = engine.parking.wakesSpuriously(site);
    if (!early) {
      Wait wait =
          controls.waitFor(
              slot == Control.MONITOR ? "a notify on" : "a signal on", condition, false, nanos);
      early = controls.await(self.thread, Control.SIGNAL, Controls.RELAXED, consume, wait, site);
    }
    acquire(lock, slot, holds, site);
    if (!waitSet.waiters.remove(self)) {
      return true;
    } else if (interruptible) {
      engine.parking.checkInterrupt(site);
    }
    return early;
  }

  void signal(Object condition, Object lock, Control slot, boolean all, Site site) {
    if (isSuspended()) {
      return;
    }
    List<Identity> waiters = waitSet(condition, lock, slot).waiters;
    // A condition wakes the thread that has waited longest, and a monitor any.
    int first =
        !all && waiters.size() > 1 && slot == Control.MONITOR ? choose(waiters.size(), site) : 0;
    for (int left = all ? waiters.size() : Math.min(1, waiters.size()); left > 0; left--) {
      String verb = slot == Control.MONITOR ? "notify" : "signal";
      engine.controls.publish(waiters.remove(first).thread, Control.SIGNAL, true, verb, site);
    }
  }

  @Override
  public boolean isModelled(Object synchronizer) {
    return jdkLocks.isModelled(synchronizer);
  }

  @Override
  public @Nullable Object call(Object receiver, Object synchronizer, Object[] arguments, Site site)
      throws InterruptedException {
    return jdkLocks.call(receiver, synchronizer, arguments, site);
  }

  /** The threads that hold what a blocked one waits for. */
  List<Identity> holders(ControlledThread thread, Step step) {
    Object state = step.location() == null ? null : step.at().value();
    if (state instanceof LockState lock) {
      List<Identity> others = new ArrayList<>(new LinkedHashSet<>(lock.readers()));
      return lock.writer() != null ? List.of(lock.writer()) : others;
    } else if (state instanceof Identity initializer) {
      return List.of(initializer);
    }
    Slots slots = engine.heap.sandbox.slots();
    Object blocker = thread.identity.local(requireNonNull(slots.find(Thread.class, "parkBlocker")));
    Slot field = blocker == null ? null : slots.find(blocker.getClass(), "exclusiveOwnerThread");
    return field != null && field.get(blocker, 0) instanceof Thread owner
        ? List.of(engine.identities.of(owner))
        : List.of();
  }

  /** Lets the strategy pick a number below {@code count}. */
  private int choose(int count, Site site) {
    Execution run = engine.execution();
    return run.take(run.steps.marker(Step.Type.CHOICE, site, count), null).choice / 2;
  }
}
