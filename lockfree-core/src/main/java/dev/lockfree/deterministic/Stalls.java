package dev.lockfree.deterministic;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a thread that has waited too long for logical time to pass, because another spins, polls or
 * computes with too few ticks. That may be slow and yet correct, so it is never a failure.
 */
final class Stalls {
  /** A timeout is overdue when it has taken this many times as long as it would by a real clock. */
  private static final int SLOWDOWN = 10;

  /** A thread that began at {@code since} to wait for {@code goal}, as it was for so many looks. */
  record Stall(Worker worker, long since, long goal, int looks) {
    boolean isTimeout() {
      return goal > since;
    }

    /** Words the warning. */
    String report(Worker holder) {
      return worker.handle
          + (isTimeout()
              ? " is long overdue in a sleep or a timeout of " + (goal - since) + " ticks"
              : " has long been waiting for its turn")
          + ", since "
          + holder.handle
          + " is at "
          + holder.time()
          + " and has yet to pass "
          + goal
          + ". Call Deterministic.tick as you compute, and Deterministic.sleep as you poll.";
    }
  }

  private final Run run;
  private final long periodNanos;
  private Map<Worker, Stall> stalls = Map.of();
  private boolean reportedTurn;
  private boolean reportedTimeout;

  Stalls(Run run, long periodNanos) {
    this.run = run;
    this.periodNanos = periodNanos;
  }

  /** Looks at the queued threads. Returns the first that is overdue after so many looks, if any. */
  @Nullable Stall look(int looks) {
    Map<Worker, Stall> next = new HashMap<>();
    Stall overdue = null;
    synchronized (run.scheduler.monitor) {
      if (run.hasFailed()) {
        return null;
      }
      for (Worker worker : run.scheduler.turns.queue()) {
        Stall last = stalls.get(worker);
        int seen = last != null && last.goal == worker.goalTime ? last.looks + 1 : 1;
        Stall stall = new Stall(worker, worker.time(), worker.goalTime, seen);
        next.put(worker, stall);
        if (overdue == null
            && !(stall.isTimeout() ? reportedTimeout : reportedTurn)
            && seen >= looks
            && (double) seen * periodNanos / SLOWDOWN >= stall.goal - stall.since) {
          overdue = stall;
        }
      }
    }
    stalls = next;
    return overdue;
  }

  /** A run has one warning about turns and one about timeouts, at most. */
  void reported(Stall stall) {
    reportedTimeout |= stall.isTimeout();
    reportedTurn |= !stall.isTimeout();
  }
}
