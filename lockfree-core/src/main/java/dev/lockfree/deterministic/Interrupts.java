package dev.lockfree.deterministic;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The interrupts that the other threads of its run send to one thread. For this package's waits
 * each takes effect in its sender's turn. An executor sends it in that turn. {@code
 * Thread.interrupt} cannot wait for one, as the target may hold the turn until it is interrupted,
 * so it <em>posts</em> the interrupt, which <em>arrives</em> when that turn would have come.
 *
 * <p>A spawned thread's status is set as soon as an interrupt is posted, which ends a wait in the
 * JDK. This package's calls overlook that status until the interrupt has arrived.
 *
 * <p>An executor's thread may be far ahead, and reading its status. So it sets its own, at points
 * that depend on logical time alone: in each of its turns, and at checkpoints among its ticks. At a
 * checkpoint it takes the interrupts from before the previous one, and therefore waits only for
 * threads that lag by more than that.
 */
final class Interrupts {
  private static final int TICKS_BETWEEN_CHECKPOINTS = 256;

  /** An interrupt on its way, with the clock and the id of its sender. */
  record Posted(Worker target, long time, int sender) implements Comparable<Posted> {
    boolean isAfter(long otherTime, int number) {
      return time > otherTime || (time == otherTime && sender > number);
    }

    @Override
    public int compareTo(Posted other) {
      return time != other.time ? Long.compare(time, other.time) : sender - other.sender;
    }
  }

  private final Worker target;

  /** When those that an executor's thread has yet to take were sent. Guarded by the run's lock. */
  private final List<Long> pending = new ArrayList<>();

  private volatile boolean anyPending;

  /** How many were posted and have not arrived. Written under the run's lock. */
  private volatile int inTransit;

  /** Whether the status, if set, has a cause that is not in transit. Guarded by the run's lock. */
  private boolean arrived;

  /** Whether the target has cleared its status only so that it can park. */
  private volatile boolean setAside;

  // For the target alone.
  private int ticks;
  private long checkpoint;

  Interrupts(Worker target) {
    this.target = target;
  }

  /**
   * Returns whether the JDK called the method of {@link Worker} that asks. It does so while it
   * loads classes and holds locks, where a turn would be neither deterministic nor safe to wait
   * for.
   */
  static boolean isCalledByJdk() {
    Set<StackWalker.Option> options =
        Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES);
    return StackWalker.getInstance(options, 4)
        .walk(frames -> frames.skip(2).findFirst())
        .map(frame -> frame.getDeclaringClass().getClassLoader() == null)
        .orElse(true);
  }

  /**
   * Returns whether the target is interrupted, in its own turn. This and the next four need the
   * lock.
   */
  boolean isRaised() {
    return target.hasStatus() && (arrived || !isStatusEarly());
  }

  /** As {@link Thread#interrupted}, in the target's own turn. */
  boolean take() {
    boolean raised = isRaised();
    arrived = false;
    if (raised && !isStatusEarly()) {
      Thread.interrupted();
    }
    return raised;
  }

  /** Interrupts the target, in the sender's turn. */
  void send(long time) {
    if (endsWait(time)) {
      return;
    }
    if (target.pooled && target != Thread.currentThread()) {
      leavePending(time);
    } else {
      raise();
    }
  }

  /** Interrupts the target with no turn, which counts as a tick of the sender's. Returns true. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  boolean post(Worker sender) {
    if (target.run.hasFailed()) {
      raise();
      return true;
    }
    target.scheduler.turns.post(new Posted(target, sender.time(), sender.number));
    inTransit++;
    if (!target.pooled) {
      arrived &= hasStatusOrSetItAside();
      target.setStatus();
    }
    if (sender.pauses == 0) {
      target.scheduler.step(sender, 0);
    }
    return true;
  }

  /** Lets an interrupt that was posted at that time take effect. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  void arrive(long time) {
    inTransit--;
    if (target.pooled) {
      if (!endsWait(time)) {
        leavePending(time);
      }
    } else if (!hasStatusOrSetItAside() || !endsWait(time)) { // The JDK may have taken it.
      arrived = true;
    }
  }

  /** Returns whether the interrupt is spent, on a wait or on a thread that has no task. */
  private boolean endsWait(long time) {
    if (target.obstacle == null || !target.interruptible) {
      return target.obstacle != null && target.obstacle.isIdleness();
    }
    target.scheduler.interrupt(target, time);
    return true;
  }

  private void leavePending(long time) {
    pending.add(time);
    anyPending = true;
  }

  private boolean isStatusEarly() {
    return !target.pooled && inTransit > 0;
  }

  /** The status is read twice, since the target may be setting it aside or restoring it. */
  private boolean hasStatusOrSetItAside() {
    return target.hasStatus() || setAside || target.hasStatus();
  }

  /** Interrupts the target now, whoever calls. */
  void raise() {
    synchronized (target.scheduler.monitor) {
      arrived = true;
      target.setStatus();
    }
  }

  /** Clears the target's own status after an interrupt has ended its wait, unless another came. */
  void clearAfterWait() {
    synchronized (target.scheduler.monitor) {
      if (!target.pooled && !arrived && inTransit == 0) {
        Thread.interrupted();
      }
    }
  }

  /** Clears the target's own status until {@link #restore}, so that it can park. */
  void setAside() {
    if (target.hasStatus()) {
      setAside = true;
      Thread.interrupted();
    }
  }

  void restore() {
    if (setAside) {
      target.setStatus();
      setAside = false;
    }
  }

  /** Returns whether an interrupt was posted and has not arrived. It needs no lock. */
  boolean isInTransit() {
    return inTransit > 0;
  }

  /** Returns whether an interrupt has yet to reach the target. It needs no lock. */
  boolean isPending() {
    return anyPending;
  }

  /** Counts a tick of the target's. */
  void ticked() {
    if (++ticks == TICKS_BETWEEN_CHECKPOINTS) {
      long previous = checkpoint;
      ticks = 0;
      checkpoint = target.time();
      target.scheduler.awaitTime(target, previous);
      deliverBefore(previous);
    }
  }

  /** Sets the target's status if an interrupt was sent before that time. Not under the lock. */
  void deliverBefore(long time) {
    if (anyPending) {
      target.scheduler.locked(() -> raiseIfSentBefore(time));
    }
  }

  /** Gives an executor's thread all its interrupts, even those in transit. Not under the lock. */
  void deliverAll() {
    target.scheduler.locked(
        () -> {
          if (inTransit > 0 && !target.run.hasFailed()) {
            target.scheduler.turns.dropInterrupts(target);
            inTransit = 0;
            raise();
          }
          return raiseIfSentBefore(Scheduler.NEVER);
        });
  }

  private boolean raiseIfSentBefore(long time) {
    boolean any = pending.removeIf(sent -> sent < time);
    if (any) {
      raise();
    }
    anyPending = !pending.isEmpty();
    return any;
  }
}
