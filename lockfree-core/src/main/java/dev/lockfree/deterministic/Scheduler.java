package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the threads of a run wait, and wakes them. Its lock guards the state of the run and of
 * every primitive in it. No code of the user's runs under that lock.
 *
 * <p>Any call may overflow the stack, and any allocation may fail. So the lock is a monitor, which
 * the JVM frees with neither, and an {@link Error} in the middle of a change fails the run. From
 * then on nobody looks at the turns, which may be half changed.
 */
final class Scheduler {
  /** The deadline of a wait that has none. */
  static final long NEVER = Long.MAX_VALUE;

  private static final int LOCK_ATTEMPTS = 200;
  private static final BooleanSupplier NOTHING = () -> true;

  /** The run's lock. Only what changes no turn and no primitive may synchronise on it directly. */
  static final class Monitor {
    /** A hint, for those who would rather spin than contend. */
    private boolean held;
  }

  final Turns turns = new Turns();
  final Monitor monitor = new Monitor();

  /** An error that the action under way is throwing before it has changed anything. */
  @Nullable Error harmless;

  private final Run run;
  private final boolean realTime;

  /** The threads to wake once the lock is free, linked by {@link Worker#nextToWake}. */
  private @Nullable Worker toWake;

  Scheduler(Run run, boolean realTime) {
    this.realTime = realTime;
    this.run = run;
  }

  /** Returns the logical time at which a wait that begins now is over. A tick is a nanosecond. */
  static long deadline(Worker self, long nanos) {
    long now = self.time();
    return nanos > (Worker.MAX_TIME - now) / 2 ? NEVER : now + Math.max(0, nanos);
  }

  /** Does something under the lock that does not block the caller. */
  boolean locked(BooleanSupplier action) {
    return locked(null, action);
  }

  /**
   * Does something under the lock, passes the turn on if it is due, frees the lock, and only then
   * wakes those who will need it. If the action has blocked {@code self}, waits for its release.
   * The result is no object, so that the caller need call nothing once the action has happened.
   */
  boolean locked(@Nullable Worker self, BooleanSupplier action) {
    Monitor lock = monitor;
    for (int i = 0; realTime && lock.held && i < LOCK_ATTEMPTS; i++) {
      Thread.onSpinWait();
    }
    boolean result;
    Worker waiter;
    boolean blocked;
    Worker alerted;
    Worker woken;
    synchronized (lock) {
      lock.held = true;
      try {
        result = action.getAsBoolean();
        waiter = self != null && self.waiting ? self : null;
        blocked = waiter != null && waiter.obstacle != null;
        dispatch();
        alerted = alertNext();
      } catch (Error e) {
        if (e == harmless) {
          harmless = null;
        } else if (run.failure == null) {
          run.failure = e;
        }
        throw e;
      } finally {
        lock.held = false;
      }
      woken = toWake;
      if (woken != null) { // Every tick reads this object, so it is not written needlessly.
        toWake = null;
      }
    }
    try {
      unparkAll(woken);
      unpark(alerted);
      if (waiter != null) {
        awaitRelease(waiter, blocked);
      }
    } catch (Error e) {
      if (run.failure == null) {
        run.failure = e;
      }
      throw e;
    }
    return result;
  }

  /** Wakes whoever can go on. Not under the lock. */
  void passTurn() {
    locked(NOTHING);
  }

  private static void unparkAll(@Nullable Worker first) {
    for (Worker next = first; next != null; ) {
      Worker worker = next;
      next = worker.nextToWake;
      worker.waiting = false;
      unpark(worker);
    }
  }

  private static void unpark(@Nullable Worker worker) {
    if (worker != null && worker != Thread.currentThread()) {
      LockSupport.unpark(worker);
    }
  }

  /**
   * Where waiters park at once, one is woken just ahead of its turn. Waking then overlaps the turn
   * before, and no processor falls idle, from which it is slow to return.
   */
  private @Nullable Worker alertNext() {
    int places = realTime ? Spinning.placesAwake(turns.contenders(), turns.runningCount()) : 0;
    return places > 0 && !run.hasFailed() ? turns.alertOne(places) : null;
  }

  private void dispatch() {
    while (!run.hasFailed()) {
      Worker next = turns.next();
      if (next != null) {
        grant(next);
        continue;
      }
      Interrupts.Posted interrupt = turns.takeNextInterrupt();
      if (interrupt == null) {
        break;
      }
      interrupt.target().interrupts.arrive(interrupt.time());
    }
    if (!run.hasFailed() && turns.isIdle()) {
      run.comeToRest();
      turns.publish();
    }
  }

  /** Deals with a queued thread whose goal all others have passed. */
  private void grant(Worker worker) {
    if (worker.deadlock != null) {
      run.deadlock(worker.deadlock);
      return;
    } else if (worker.obstacle != null) {
      worker.obstacle.withdraw(worker);
      worker.time(worker.goalTime);
      worker.outcome = Outcome.TIMED_OUT;
    }
    wake(worker);
  }

  private void wake(Worker worker) {
    worker.obstacle = null;
    if (worker.alerted) {
      worker.alerted = false;
    }
    turns.activate(worker);
    worker.nextToWake = toWake;
    toWake = worker;
  }

  /** Returns once it is the turn of {@code self}. Not to be called under the lock. */
  void awaitTurn(Worker self) {
    await(self, self.time(), self.number);
    self.interrupts.deliverBefore(NEVER);
  }

  /** Returns once no other thread's clock is below {@code time}. Not under the lock. */
  void awaitTime(Worker self, long time) {
    if (time > self.horizon) {
      await(self, time, -1);
      self.horizon = Math.max(time, Math.min(self.time(), turns.horizon()));
    }
  }

  private void await(Worker self, long time, int number) {
    if (!turns.hasReached(self, time, number)
        && !spin(() -> turns.hasReached(self, time, number), 0)) {
      locked(
          self,
          () -> {
            run.checkAlive();
            self.waiting = true;
            turns.deactivate(self);
            turns.enqueue(self, time, number);
            return true;
          });
    }
    run.checkAlive();
  }

  /**
   * Tells that the caller has moved its own clock. Not under the lock. If the stack overflows
   * before the lock is taken, the run's caller soon passes the turn on.
   */
  void advanced(long from, long to) {
    if (turns.passesFirst(from, to)) {
      passTurn();
    }
  }

  /** Ends a synchronisation call, just after the later of the caller's clock and {@code time}. */
  void step(Worker self, long time) {
    turns.publish();
    self.time(Math.max(self.time(), time) + 1);
  }

  /** Takes the caller out of the turns. It waits once the lock is free. */
  void block(Worker self, Obstacle obstacle) {
    block(self, obstacle, NEVER, false);
  }

  /** Blocks a thread. If a deadline or an interrupt may end the wait, it must have the turn. */
  void block(Worker self, Obstacle obstacle, long deadline, boolean interruptible) {
    self.obstacle = obstacle;
    self.interruptible = interruptible;
    self.outcome = Outcome.RELEASED;
    self.waiting = true;
    turns.deactivate(self);
    if (deadline != NEVER) {
      turns.enqueue(self, deadline, self.number);
    }
    Worker last = Deadlocks.closeCycle(self);
    if (last != null) {
      turns.enqueue(last, last.time(), last.number); // An earlier failure must have its turn first.
    }
  }

  /** Lets a blocked thread go on, just after the later of its clock and {@code time}. */
  void release(Worker worker, long time) {
    if (!run.hasFailed()) {
      worker.time(Math.max(worker.time(), time) + 1);
      wake(worker);
    }
  }

  /** Ends the wait of a thread that is blocked interruptibly. */
  void interrupt(Worker worker, long time) {
    requireNonNull(worker.obstacle).withdraw(worker);
    worker.outcome = Outcome.INTERRUPTED;
    release(worker, time);
  }

  /** Takes whether the wait is for an obstacle: a thread that waits for a turn has spun already. */
  private void awaitRelease(Worker self, boolean blocked) {
    if (blocked) {
      spin(() -> !self.waiting, 1);
    }
    park(self);
    run.checkAlive();
  }

  private boolean spin(BooleanSupplier done, int blocked) {
    return realTime && Spinning.until(done, turns.contenders() + blocked);
  }

  private void park(Worker self) {
    boolean yielded = false;
    while (self.waiting && !run.hasFailed()) {
      if (self.alerted && !yielded) {
        yielded = true;
        Spinning.yieldUntil(() -> !self.waiting);
      } else {
        LockSupport.park(run);
        self.interrupts.setAside();
      }
    }
    self.interrupts.restore();
  }
}
