package dev.lockfree.deterministic;

import java.util.Queue;
import java.util.function.BooleanSupplier;

/**
 * Threads that wait for one thing, in the order of their turns. An interrupt or a deadline ends a
 * wait too. All three happen only in turns, so which comes first is deterministic.
 */
class WaitList implements Obstacle {
  private final String description;
  private final Queue<Worker> waiters = Queues.linked(); // Guarded by the run's lock.

  /** Takes the end of the sentence "thread 1 waits for ...". */
  WaitList(String description) {
    this.description = description;
  }

  /**
   * Takes a turn and makes an attempt in it, under the lock. If that fails, waits to be released.
   *
   * @param nanos how long to wait in logical time, or {@link Scheduler#NEVER}
   * @return false if the time ran out
   */
  final boolean await(Worker self, long nanos, BooleanSupplier attempt)
      throws InterruptedException {
    long deadline = Scheduler.deadline(self, nanos);
    self.inTurn(() -> attemptOrBlock(self, deadline, attempt));
    if (self.outcome != Outcome.INTERRUPTED) {
      return self.outcome == Outcome.RELEASED;
    }
    InterruptedException interruption;
    try {
      self.interrupts.clearAfterWait();
      interruption = interruption(self);
    } catch (Error e) { // The interrupt would be lost.
      if (self.run.failure == null) {
        self.run.failure = e;
      }
      throw e;
    }
    throw interruption;
  }

  final InterruptedException interruption(Worker self) {
    return new InterruptedException(self.handle + " was interrupted, waiting for " + description);
  }

  /** Sets the thread's outcome, or blocks it until another does. Returns true. */
  private boolean attemptOrBlock(Worker self, long deadline, BooleanSupplier attempt) {
    if (attempt.getAsBoolean()) {
      self.outcome = Outcome.RELEASED;
    } else if (self.interrupts.take()) {
      self.outcome = Outcome.INTERRUPTED;
    } else if (deadline == self.time()) {
      self.outcome = Outcome.TIMED_OUT;
    } else {
      add(self);
      self.scheduler.block(self, this, deadline, true);
    }
    return true;
  }

  /** Appends a thread, which the caller then blocks. This and the rest need the lock. */
  final void add(Worker waiter) {
    waiters.add(waiter);
  }

  final boolean isEmpty() {
    return waiters.isEmpty();
  }

  /** Removes the first thread, and leaves it blocked. */
  final Worker remove() {
    return waiters.remove();
  }

  /** Lets the first thread go on, after the caller's turn. It wakes once the lock is free. */
  final Worker release() {
    Worker waiter = waiters.remove();
    waiter.scheduler.release(waiter, Worker.current("release").time());
    return waiter;
  }

  final void releaseAll() {
    waiters.removeIf(waiter -> waiter.run.over);
    while (!isEmpty()) {
      release();
    }
  }

  /** Forgets the threads of a run that failed. */
  final void clear() {
    waiters.clear();
  }

  /** Forgets the threads of other runs, which failed. */
  final void retain(Run run) {
    waiters.removeIf(waiter -> waiter.run != run);
  }

  @Override
  public final void withdraw(Worker waiter) {
    waiters.remove(waiter);
  }

  @Override
  public final String describe() {
    return description;
  }
}
