package dev.lockfree.deterministic;

import dev.lockfree.internal.Cell;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A deterministic thread. Its mutable fields are guarded by the run's monitor, unless noted. */
final class Worker extends Thread implements Obstacle {
  static final long MAX_TIME = 1L << 62;

  final Run run;
  final int number;
  final DeterministicThread handle = new DeterministicThread(this);
  final List<Worker> joiners = new ArrayList<>();

  /** Written by this thread or, while it is blocked, by the one that releases it. */
  private final Cell<?> clock;

  private final Runnable body;

  /** Not null while the thread is blocked, and so has no say in whose turn it is. */
  volatile @Nullable Obstacle obstacle;

  boolean ended;

  /** While it is parked for a turn: the time and id that all others must have passed. */
  long goalTime;

  int goalNumber;

  /** For this thread alone: the depth of pauses, and a time that no thread is behind. */
  int pauses;

  long horizon;

  Worker(Run run, int number, long time, Runnable body) {
    super("deterministic-" + number);
    this.run = run;
    this.number = number;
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
    } catch (Throwable thrown) {
      failure = thrown;
    }
    run.end(this, failure);
  }

  long time() {
    return clock.number;
  }

  /** Sets the clock under the run's monitor, whose holder then wakes whoever can go on. */
  void time(long time) {
    clock.number = time;
  }

  /** Moves this thread's own clock on, outside the monitor. */
  void advance(long amount) {
    long before = clock.number;
    if (amount > MAX_TIME - before) {
      throw new IllegalArgumentException("a tick of " + amount + " would overflow the clock");
    }
    clock.number = before + amount;
    run.turns.advanced(before, before + amount);
  }

  boolean isBefore(long time, int otherNumber) {
    long own = clock.number;
    return own < time || (own == time && number < otherNumber);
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
