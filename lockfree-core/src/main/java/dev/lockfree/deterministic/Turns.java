package dev.lockfree.deterministic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose turn it is.
 *
 * <p>A thread is <em>running</em>, or <em>queued</em> for the moment when no running thread is
 * before its goal, or neither: blocked with no deadline. Only the first in the queue can be next,
 * so a clock that moves is compared with one time, and wakes one thread. An interrupt that was
 * posted waits in the same way, for the turn that its sender would have had.
 *
 * <p>A turn, once had, lasts until its thread moves its clock or blocks, because a thread is
 * unblocked only at a time after that of its releaser. Methods need the run's lock unless noted.
 */
final class Turns {
  /** What a thread needs to tell, without the lock, that nobody is before it. */
  private static final class Snapshot {
    final Worker[] running;
    final int queued;
    final long firstTime;
    final int firstNumber;

    Snapshot(Worker[] running, int queued, long firstTime, int firstNumber) {
      this.running = running;
      this.queued = queued;
      this.firstTime = firstTime;
      this.firstNumber = firstNumber;
    }
  }

  private final List<Worker> running = new ArrayList<>();
  private final TreeSet<Worker> queue = new TreeSet<>(Turns::compareGoals);
  private final Queue<Interrupts.Posted> interrupts = new PriorityQueue<>(1);
  private boolean changed;
  private volatile Snapshot snapshot = new Snapshot(new Worker[0], 0, Long.MAX_VALUE, 0);

  private static int compareGoals(Worker a, Worker b) {
    if (a.goalTime != b.goalTime) {
      return Long.compare(a.goalTime, b.goalTime);
    }
    return a.goalNumber != b.goalNumber ? a.goalNumber - b.goalNumber : a.number - b.number;
  }

  /**
   * Returns whether no other thread is before ({@code time}, {@code number}). It needs no lock:
   * whoever unblocks a thread replaces the snapshot before its own clock moves on.
   */
  boolean hasReached(Worker self, long time, int number) {
    Snapshot seen = snapshot;
    if (seen.firstTime < time || (seen.firstTime == time && seen.firstNumber < number)) {
      return false;
    }
    return !anyBefore(seen.running, self, time, number) && snapshot == seen;
  }

  private static boolean anyBefore(Worker[] workers, @Nullable Worker self, long time, int number) {
    for (Worker other : workers) {
      if (other != self && other.isBefore(time, number)) {
        return true;
      }
    }
    return false;
  }

  /** Returns a time that no thread is behind, or ever will be. It needs no lock. */
  long horizon() {
    Snapshot seen = snapshot;
    long least = seen.firstTime;
    for (Worker worker : seen.running) {
      least = Math.min(least, worker.time());
    }
    return snapshot == seen ? least : 0;
  }

  /** Returns how many threads are running or queued. It needs no lock. */
  int contenders() {
    Snapshot seen = snapshot;
    return seen.running.length + seen.queued;
  }

  /**
   * Returns whether a clock's move may have ended the wait of the first in the queue. It needs no
   * lock: the clock was written before this read, and {@link #next} publishes before it reads.
   */
  boolean passesFirst(long from, long to) {
    long time = snapshot.firstTime;
    return from <= time && time <= to;
  }

  /** Makes a thread running, from whichever state. */
  void activate(Worker worker) {
    if (worker.queued) {
      queue.remove(worker);
      worker.queued = false;
    }
    running.add(worker);
    changed = true;
  }

  void deactivate(Worker worker) {
    changed |= running.remove(worker);
  }

  /** Queues a thread that is not running. */
  void enqueue(Worker worker, long time, int number) {
    worker.goalTime = time;
    worker.goalNumber = number;
    worker.queued = true;
    queue.add(worker);
    changed = true;
  }

  /** Queues an interrupt. Its sender's clock must not have moved since. */
  void post(Interrupts.Posted interrupt) {
    interrupts.add(interrupt);
    changed = true;
  }

  /** Drops the interrupts that were posted to a thread. */
  void dropInterrupts(Worker target) {
    changed |= interrupts.removeIf(interrupt -> interrupt.target() == target);
  }

  /** Shows the changes so far to threads that do not hold the lock. */
  void publish() {
    if (changed) {
      changed = false;
      snapshot = takeSnapshot();
    }
  }

  private Snapshot takeSnapshot() {
    Worker[] workers = running.toArray(new Worker[0]);
    Interrupts.Posted interrupt = firstInterrupt();
    if (interrupt != null) { // It comes before its sender's own next turn.
      return new Snapshot(workers, queue.size(), interrupt.time(), interrupt.sender() - 1);
    }
    Worker first = first();
    return first == null
        ? new Snapshot(workers, 0, Long.MAX_VALUE, 0)
        : new Snapshot(workers, queue.size(), first.goalTime, first.goalNumber);
  }

  private @Nullable Worker first() {
    return queue.isEmpty() ? null : queue.first();
  }

  /** Returns the earliest interrupt, if no queued thread is before it. */
  private Interrupts.@Nullable Posted firstInterrupt() {
    Interrupts.Posted interrupt = interrupts.peek();
    Worker first = interrupt == null ? null : first();
    return interrupt != null && first != null && interrupt.isAfter(first.goalTime, first.goalNumber)
        ? null
        : interrupt;
  }

  /** Returns the first in the queue if its wait is over. */
  @Nullable Worker next() {
    publish();
    Worker first = first();
    return first == null
            || anyBefore(snapshot.running, first, first.goalTime, first.goalNumber)
            || firstInterrupt() != null
        ? null
        : first;
  }

  /** Removes and returns the interrupt whose turn has come, if any. It follows {@link #next}. */
  Interrupts.@Nullable Posted takeNextInterrupt() {
    Interrupts.Posted first = firstInterrupt();
    if (first == null || anyBefore(snapshot.running, null, first.time(), first.sender())) {
      return null;
    }
    changed = true;
    return interrupts.remove();
  }

  /** Alerts one thread that waits for its turn, if it is among the first {@code places}. */
  @Nullable Worker alertOne(int places) {
    Iterator<Worker> rest = queue.iterator();
    for (int i = 0; i < places && rest.hasNext(); i++) {
      Worker worker = rest.next();
      if (!worker.alerted && worker.obstacle == null) {
        worker.alerted = true;
        return worker;
      }
    }
    return null;
  }

  /** Returns how many threads are running. */
  int runningCount() {
    return running.size();
  }

  /** Returns whether no thread can ever move again. */
  boolean isIdle() {
    return running.isEmpty() && queue.isEmpty();
  }

  /** Returns the queued threads, in order. */
  List<Worker> queue() {
    return List.copyOf(queue);
  }

  /** Returns the running threads. It needs no lock. */
  List<Worker> running() {
    return Arrays.asList(snapshot.running);
  }

  /** Returns how many threads wait for a turn or for a deadline. It needs no lock. */
  int queued() {
    return snapshot.queued;
  }
}
