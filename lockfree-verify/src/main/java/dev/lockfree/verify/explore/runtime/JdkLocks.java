package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.naming.Names;
import java.util.Collections;
import java.util.EnumSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The JDK's locks, conditions, semaphores and latches, as their Javadoc has them. */
final class JdkLocks {
  /** Fair ones are stepped through, since their queues decide who goes next. */
  private static final ClassValue<Boolean> MODELLED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = Names.original(type.getName());
          return Names.isJdk(name)
              && (name.endsWith("$NonfairSync") || name.endsWith(".CountDownLatch$Sync"));
        }
      };

  private final Engine engine;
  private final Locks locks;

  JdkLocks(Engine engine, Locks locks) {
    this.engine = engine;
    this.locks = locks;
  }

  boolean isModelled(Object synchronizer) {
    return MODELLED.get(synchronizer.getClass())
        && !engine.has(Refinement.LOCK_INTERNALS)
        && engine.execution().mode() != Execution.Mode.INITIALIZING;
  }

  @Nullable Object call(Object receiver, Object synchronizer, Object[] arguments, Site site)
      throws InterruptedException {
    int count = arguments.length;
    boolean timed =
        count > 1 && (arguments[count - 1] instanceof TimeUnit || arguments[count - 1] == null);
    long nanos =
        timed
            ? ((TimeUnit) arguments[count - 1]).toNanos((Long) arguments[count - 2])
            : Machine.FOREVER;
    if (site.className.endsWith("ConditionObject")) {
      return condition(receiver, synchronizer, count == 1 ? arguments[0] : null, nanos, site);
    } else if (site.className.contains("Lock")) {
      return lock(synchronizer, site.className.endsWith("$ReadLock"), nanos, site);
    }
    return counter(
        synchronizer, count > 0 && arguments[0] instanceof Integer given ? given : 1, nanos, site);
  }

  private Abort stepThroughInstead() {
    engine.refine(EnumSet.of(Refinement.LOCK_INTERNALS));
    return engine.learn();
  }

  private @Nullable Object lock(Object lock, boolean shared, long nanos, Site site)
      throws InterruptedException {
    Control slot = Control.SYNCHRONIZER;
    return switch (site.method) {
      case "lock", "lockInterruptibly", "tryLock" ->
          locks.isSuspended() || take(lock, shared, nanos, site);
      case "unlock" -> {
        if (locks.isSuspended()) {
          yield null;
        } else if (!shared) {
          locks.release(lock, slot, 1, site);
        } else if (locks.state(lock, slot).readers().contains(locks.self())) {
          engine.controls.apply(
              lock,
              slot,
              Controls.RELEASE,
              locks.move(LockState.Action.UNREAD, 1, "read-unlock"),
              site);
        } else {
          throw new IllegalMonitorStateException(
              "attempt to unlock read lock, not locked by current thread");
        }
        yield null;
      }
      case "isHeldByCurrentThread", "isWriteLockedByCurrentThread" ->
          locks.state(lock, slot).holdsOf(locks.self()) > 0;
      case "getHoldCount", "getWriteHoldCount" -> locks.state(lock, slot).holdsOf(locks.self());
      case "getReadHoldCount" ->
          Collections.frequency(locks.state(lock, slot).readers(), locks.self());
      case "isLocked", "isWriteLocked" -> LockState.of(query(lock, site)).writer() != null;
      case "getReadLockCount" -> LockState.of(query(lock, site)).readers().size();
      default -> throw stepThroughInstead();
    };
  }

  /**
   * An invariant that looks at a lock must be checked after each change, which needs real fields.
   */
  private @Nullable Object query(Object synchronizer, Site site) {
    if (locks.isSuspended()) {
      throw stepThroughInstead();
    }
    return engine.controls.read(synchronizer, Control.SYNCHRONIZER, site);
  }

  private boolean take(Object lock, boolean shared, long nanos, Site site)
      throws InterruptedException {
    Controls controls = engine.controls;
    Control slot = Control.SYNCHRONIZER;
    String verb = shared ? "read-lock" : "lock";
    if (site.method.equals("tryLock") && nanos == Machine.FOREVER) {
      LockState.Move attempt =
          locks.move(shared ? LockState.Action.BARGE : LockState.Action.LOCK, 1, verb);
      return attempt.allows(controls.apply(lock, slot, Controls.ACQUIRE, attempt, site));
    }
    boolean interruptible = !site.method.equals("lock");
    boolean queues = site.className.endsWith("$WriteLock") && nanos > 0;
    LockState.Action first =
        shared
            ? LockState.Action.READ
            : queues ? LockState.Action.LOCK_OR_QUEUE : LockState.Action.LOCK;
    if (!attempt(lock, locks.move(first, 1, verb), Locks.LOCK, interruptible, nanos, site)) {
      return false;
    }
    try {
      return !queues
          || locks.state(lock, slot).holdsOf(locks.self()) > 0
          || attempt(
              lock,
              locks.move(LockState.Action.LOCK, 1, verb),
              Locks.LOCK,
              interruptible,
              nanos,
              site);
    } finally {
      if (queues && locks.state(lock, slot).queued().contains(locks.self())) {
        controls.apply(
            lock, slot, Controls.RELAXED, locks.move(LockState.Action.LEAVE_QUEUE, 1, ""), site);
      }
    }
  }

  /** Makes a transition once it is allowed, and returns false if the time ran out first. */
  private boolean attempt(
      Object synchronizer,
      Step.Transition transition,
      String goal,
      boolean interruptible,
      long nanos,
      Site site)
      throws InterruptedException {
    Controls controls = engine.controls;
    if (interruptible) {
      engine.parking.checkInterrupt(site);
    }
    if (nanos <= 0) {
      return transition.allows(
          controls.apply(synchronizer, Control.SYNCHRONIZER, Controls.ACQUIRE, transition, site));
    }
    Wait wait = controls.waitFor(goal, synchronizer, interruptible, nanos);
    boolean made =
        controls.await(
            synchronizer, Control.SYNCHRONIZER, Controls.ACQUIRE, transition, wait, site);
    if (!made) {
      engine.parking.checkInterrupt(site);
    }
    return made;
  }

  private @Nullable Object condition(
      Object condition, Object lock, @Nullable Object limit, long nanos, Site site)
      throws InterruptedException {
    Control slot = Control.SYNCHRONIZER;
    switch (site.method) {
      case "signal", "signalAll" ->
          locks.signal(condition, lock, slot, site.method.equals("signalAll"), site);
      case "awaitUninterruptibly" -> locks.await(condition, lock, slot, nanos, false, site);
      case "await" -> {
        return locks.await(condition, lock, slot, Math.max(0, nanos), true, site);
      }
      case "awaitNanos" -> {
        long given = Math.max(0, (Long) requireNonNull(limit));
        long start = engine.time.nanoTime(site);
        locks.await(condition, lock, slot, given, true, site);
        return given - (engine.time.nanoTime(site) - start);
      }
      default -> throw stepThroughInstead();
    }
    return null;
  }

  /** A semaphore or a latch. Its real field keeps the count that it was made with. */
  private @Nullable Object counter(Object synchronizer, int permits, long nanos, Site site)
      throws InterruptedException {
    Controls controls = engine.controls;
    Control slot = Control.SYNCHRONIZER;
    if (permits < 0) {
      throw new IllegalArgumentException();
    } else if (controls.peek(synchronizer, slot) == null) {
      Slot initial =
          requireNonNull(engine.heap.sandbox.slots().find(synchronizer.getClass(), "state"));
      slot.set(
          engine.heap.shadow(synchronizer),
          0,
          Slot.toBits(requireNonNull(initial.get(synchronizer, 0))));
    }
    Transitions subtract = new Transitions(Transitions.Kind.SUBTRACT, (long) permits, "acquire");
    return switch (site.method) {
      case "acquire", "acquireUninterruptibly" ->
          attempt(
              synchronizer, subtract, "a permit of", site.method.equals("acquire"), nanos, site);
      case "tryAcquire" ->
          attempt(
              synchronizer,
              subtract,
              "a permit of",
              nanos != Machine.FOREVER,
              nanos == Machine.FOREVER ? 0 : nanos,
              site);
      case "release" ->
          controls.apply(
              synchronizer,
              slot,
              Controls.RELEASE,
              new Transitions(Transitions.Kind.ADD, (long) permits, "release"),
              site);
      case "reducePermits" ->
          controls.apply(
              synchronizer,
              slot,
              Controls.RELAXED,
              new Transitions(Transitions.Kind.ADD, (long) -permits, "reduce"),
              site);
      case "drainPermits", "countDown" -> {
        boolean drains = site.method.equals("drainPermits");
        Transitions change =
            new Transitions(
                drains ? Transitions.Kind.DRAIN : Transitions.Kind.COUNT_DOWN, null, site.method);
        yield controls.apply(
            synchronizer, slot, drains ? Controls.ACQUIRE : Controls.RELEASE, change, site);
      }
      case "availablePermits", "getCount" -> query(synchronizer, site);
      case "await" ->
          attempt(
              synchronizer,
              new Transitions(Transitions.Kind.AWAIT_ZERO, null, "pass"),
              "",
              true,
              nanos,
              site);
      default -> throw stepThroughInstead();
    };
  }
}
