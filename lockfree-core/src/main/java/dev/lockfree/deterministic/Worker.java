package dev.lockfree.deterministic;

import dev.lockfree.internal.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A deterministic thread. Its mutable fields are guarded by the run's lock, unless noted. It is a
 * daemon only if its parent is, since the threads that it makes inherit that.
 */
final class Worker extends Thread implements Obstacle {
  static final long MAX_TIME = 1L << 62;

  static {
    setRelease(Cell.of(0), 0); // Links the access, which takes much stack and some memory.
  }

  final Run run;
  final Scheduler scheduler;
  final int number;

  /** Whether it belongs to an executor. */
  final boolean pooled;

  final DeterministicThread handle = new DeterministicThread(this);
  final Interrupts interrupts = new Interrupts(this);
  final Polling polling = new Polling(this);
  final List<Worker> joiners = new ArrayList<>();

  /** Written by this thread or, while it is blocked, by the one that releases it. */
  private final Cell<?> clock;

  private final Runnable body;

  boolean ended;

  /** What it ended with, which the run's caller may see before that failure has had its turn. */
  volatile @Nullable Throwable thrown;

  // The scheduler's. The obstacle is not null while the thread is blocked.
  @Nullable Obstacle obstacle;
  boolean interruptible;
  Outcome outcome = Outcome.RELEASED;
  @Nullable Worker nextToWake;
  volatile boolean waiting;

  /** Whether its turn is so near that it should stay awake for it. */
  volatile boolean alerted;

  /** While it is queued: the time and id that all others must have passed. */
  boolean queued;

  long goalTime;
  int goalNumber;

  /** The report of the cycle that this thread closed in logical time. */
  @Nullable String deadlock;

  /** An element or a task, on its way from or to this thread while it is blocked. */
  @Nullable Object parcel;

  /** For this thread alone: the depth of pauses, and a time that no thread is behind. */
  int pauses;

  long horizon;

  Worker(Run run, int number, long time, Runnable body, boolean pooled) {
    super("deterministic-" + number);
    this.run = run;
    this.scheduler = run.scheduler;
    this.number = number;
    this.pooled = pooled;
    this.clock = Cell.of(time);
    this.body = body;
  }

  static Worker current(String operation) {
    if (Thread.currentThread() instanceof Worker self) {
      return self;
    }
    throw new IllegalStateException(operation + " was called from outside Deterministic.run");
  }

  @Override
  public void run() {
    Throwable failure = null;
    try {
      body.run();
    } catch (Throwable e) {
      failure = e;
    }
    run.end(this, failure);
  }

  /**
   * Does something in this thread's turn and under the run's lock. Then the clock moves on by 1,
   * also if the action throws an exception. If the action blocks the thread instead, this returns
   * once it is released.
   */
  boolean inTurn(BooleanSupplier action) {
    scheduler.awaitTurn(this);
    try {
      return scheduler.locked(this, () -> actAndStep(action));
    } catch (RuntimeException e) {
      scheduler.locked(() -> actAndStep(() -> true));
      throw e;
    }
  }

  private boolean actAndStep(BooleanSupplier action) {
    run.checkAlive();
    boolean result = action.getAsBoolean();
    if (obstacle == null) {
      scheduler.step(this, 0);
    }
    return result;
  }

  long time() {
    return clock.number;
  }

  /**
   * Sets the clock under the run's lock, whose release then wakes whoever can go on. A release
   * store will do: a thread that queues reads clocks under that lock, and {@link Turns#hasReached}
   * needs only to see the snapshot from before.
   */
  void time(long time) {
    setRelease(clock, time);
  }

  private static void setRelease(Cell<?> cell, long number) {
    Cell.NUMBER.setRelease(cell, number);
  }

  /** Moves this thread's own clock on, outside the lock. */
  void advance(long amount) {
    long before = clock.number;
    if (amount > MAX_TIME - before) {
      throw new IllegalArgumentException("a tick of " + amount + " would overflow the clock");
    }
    clock.number = before + amount;
    scheduler.advanced(before, before + amount);
  }

  boolean isBefore(long time, int otherNumber) {
    long own = clock.number;
    return own < time || (own == time && number < otherNumber);
  }

  /** No lambda, since JDK 25 never links one again if it first ran out of stack. */
  private record Posting(Interrupts interrupts, Worker sender) implements BooleanSupplier {
    @Override
    public boolean getAsBoolean() {
      return interrupts.post(sender);
    }
  }

  @Override
  public void interrupt() {
    if (Thread.currentThread() instanceof Worker sender
        && sender != this
        && sender.run == run
        && !run.hasFailed()
        && !Interrupts.isCalledByJdk()) {
      scheduler.locked(new Posting(interrupts, sender));
    } else if (currentThread() == this && interrupts.isInTransit() && Interrupts.isCalledByJdk()) {
      super.interrupt(); // The JDK puts back a status that it took.
    } else {
      interrupts.raise();
    }
  }

  @Override
  public boolean isInterrupted() {
    if (pooled && Thread.currentThread() == this && pauses == 0 && !Interrupts.isCalledByJdk()) {
      return checkInterrupt(interrupts::isRaised);
    }
    return super.isInterrupted();
  }

  /** Reads this thread's own interrupt status in its turn. */
  boolean checkInterrupt(BooleanSupplier status) {
    return inTurn(
        () -> {
          boolean interrupted = status.getAsBoolean();
          polling.count(this, Polling.FOR_A_CHECK);
          return interrupted;
        });
  }

  /** Sets the JDK's interrupt status now, whoever calls. */
  void setStatus() {
    super.interrupt();
  }

  /** Returns the JDK's interrupt status as it is, with no turn. */
  boolean hasStatus() {
    return super.isInterrupted();
  }

  @Override
  public Worker holder() {
    return this;
  }

  @Override
  public String describe() {
    return "the end of " + handle;
  }
}
