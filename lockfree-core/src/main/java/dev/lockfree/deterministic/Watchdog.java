package dev.lockfree.deterministic;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that no run hangs without a word. The caller of the run does the looking, as it has
 * nothing else to do.
 *
 * <p>It counts looks, not time, so a pause of the whole process raises no alarm. It fails the run
 * only if nothing could end the wait of the thread that holds the turn, and otherwise warns.
 */
final class Watchdog {
  /** How many looks make up the patience. */
  private static final int LOOKS = 12;

  /** How many pass before it speaks of a thread that is not blocked, and may only be slow. */
  private static final int LOOKS_AT_A_BUSY_THREAD = 5 * LOOKS;

  /** How often a thread is seen to wait before it gets an interrupt that was sent to it. */
  private static final int LOOKS_BEFORE_INTERRUPT = 4;

  /** How often a thread is seen to ignore an interrupt before a failed run leaves it behind. */
  private static final int LOOKS_AFTER_INTERRUPT = 2;

  /** How many an {@link OutOfMemoryError} waits for its turn before all are interrupted. */
  private static final int LOOKS_WITHOUT_MEMORY = 4;

  private final Run run;
  private final long periodNanos;
  private final Stalls stalls;
  private final OutsideThreads outside;
  private final @Nullable ExitWatcher exitWatcher;
  private long lastLook = System.nanoTime();
  private int looksWithoutMemory;
  private Map<Worker, Streak> streaks = Map.of();
  private int looksSinceFailure;

  /** What has been seen of a thread since its clock last moved, in looks. */
  private static final class Streak {
    final long time;
    @Nullable ForeignWait wait;
    int waiting;
    int inSameWait;
    int hopeless;
    int withInterruptPending;
    int sinceInterrupt = -1;
    boolean warned;

    Streak(long time) {
      this.time = time;
    }

    void see(@Nullable ForeignWait now) {
      waiting = now == null ? 0 : waiting + 1;
      inSameWait = now == null ? 0 : wait != null && now.continues(wait) ? inSameWait + 1 : 1;
      wait = now;
    }

    boolean needsHelp() {
      return wait != null && !wait.endsByItself() && inSameWait > 1;
    }
  }

  /** Takes the threads outside the run that are known not to end any wait in it. */
  Watchdog(Run run, Duration patience, Set<Thread> unrelated) {
    this.run = run;
    boolean endless = patience.compareTo(Duration.ofDays(365)) > 0;
    this.periodNanos = endless ? Long.MAX_VALUE : Math.max(1_000_000, patience.toNanos() / LOOKS);
    this.stalls = new Stalls(run, periodNanos);
    this.outside = new OutsideThreads(run, unrelated);
    // It is made now, as the heap may be full when it is needed.
    this.exitWatcher = Thread.currentThread().isDaemon() ? null : new ExitWatcher(run);
  }

  /** Returns the time between looks, rounded up. */
  long periodMillis() {
    return (periodNanos - 1) / 1_000_000 + 1;
  }

  /**
   * Looks at the threads, if it is time to. Returns true if the run has failed and the rest will
   * not end.
   */
  boolean givesUp() {
    if (System.nanoTime() - lastLook < periodNanos) {
      return false;
    }
    boolean givesUp = false;
    try {
      Throwable outOfMemory = run.outOfMemory();
      if (outOfMemory != null) {
        givesUp = hurry(outOfMemory);
      } else if (run.hasFailed()) {
        // Settled first, as the heap may be too full to look.
        givesUp = ++looksSinceFailure >= LOOKS_AT_A_BUSY_THREAD;
        look(run.living(), null);
        givesUp |= interruptTheRest();
      } else {
        lookForStalls();
      }
      if (givesUp) {
        leaveBehind();
      }
    } catch (OutOfMemoryError | StackOverflowError ignored) {
      // A look that cannot be taken is no failure of the run's.
    }
    lastLook = System.nanoTime();
    return givesUp;
  }

  /** Ends a run that is out of memory, with no need of any. Returns true once the time is up. */
  private boolean hurry(Throwable outOfMemory) {
    if (++looksWithoutMemory == LOOKS_WITHOUT_MEMORY) {
      run.fail(outOfMemory);
      run.interruptAll();
    }
    return looksWithoutMemory >= LOOKS_WITHOUT_MEMORY + LOOKS;
  }

  private void lookForStalls() {
    List<Worker> running = run.scheduler.turns.running();
    Worker holder = null;
    for (Worker worker : running) {
      holder = holder == null || worker.isBefore(holder.time(), holder.number) ? worker : holder;
    }
    look(running, holder);
    streaks.forEach(Watchdog::deliverLateInterrupt);
    Stalls.Stall stall = stalls.look(LOOKS_AT_A_BUSY_THREAD);
    Streak streak = streaks.get(holder);
    if (holder != null && streak != null) {
      judge(holder, streak, stall);
    }
  }

  private void look(List<Worker> workers, @Nullable Worker holder) {
    Map<Worker, Streak> next = new HashMap<>();
    for (Worker worker : workers) {
      Streak streak = streaks.get(worker);
      if (streak == null || streak.time != worker.time()) {
        streak = new Streak(worker.time());
      } else if (holder == null || worker == holder || worker.getState() != Thread.State.RUNNABLE) {
        streak.see(ForeignWait.of(worker)); // Taking a stack stops the JVM, so it is kept rare.
      } else {
        streak.see(null);
      }
      next.put(worker, streak);
    }
    streaks = next;
  }

  /** A task that neither ticks nor takes a turn would never see that it was cancelled. */
  private static void deliverLateInterrupt(Worker worker, Streak streak) {
    if (!worker.pooled) {
      return;
    }
    Interrupts interrupts = worker.interrupts;
    if (streak.inSameWait >= LOOKS_BEFORE_INTERRUPT) {
      interrupts.deliverAll();
    } else if (interrupts.isPending() && ++streak.withInterruptPending > LOOKS) {
      Warnings.print(
          worker.handle
              + " does not tick, so its interrupt now reaches it at a point that is not"
              + " deterministic. Call Deterministic.tick, or poll with Deterministic.interrupted.",
          worker);
      interrupts.deliverBefore(Scheduler.NEVER);
    }
  }

  private void judge(Worker holder, Streak streak, Stalls.@Nullable Stall stall) {
    ForeignWait wait = streak.wait;
    int heldUp = run.scheduler.turns.queued();
    boolean stuck =
        heldUp > 0 && holder.pauses == 0 && streaks.values().stream().allMatch(Streak::needsHelp);
    Thread helper = stuck && !allWaitForEachOther() ? outside.findActive() : null;
    streak.hopeless = stuck && helper == null ? streak.hopeless + 1 : 0;
    if (wait != null && streak.hopeless >= LOOKS) {
      fail(new BlockedThreadException(wait.report(holder, heldUp)));
    } else if (streak.hopeless == 0 && !streak.warned) {
      warn(holder, streak, heldUp, stall, helper);
    }
  }

  private void warn(
      Worker holder,
      Streak streak,
      int heldUp,
      Stalls.@Nullable Stall stall,
      @Nullable Thread helper) {
    ForeignWait wait = streak.wait;
    if (wait != null && streak.waiting >= LOOKS) {
      streak.warned = true;
      String reason =
          helper == null
              ? ""
              : "\n  The run goes on, since thread \"" + helper.getName() + "\" may end the wait.";
      Warnings.print(wait.report(holder, heldUp) + reason + failuresHeldUp());
    } else if (stall != null) {
      stalls.reported(stall);
      String stack = Warnings.format(List.of(holder.getStackTrace()));
      Warnings.print(stall.report(holder) + stack + failuresHeldUp());
    }
  }

  /** Returns whether each running thread waits for a lock that only this run can free. */
  private boolean allWaitForEachOther() {
    List<Worker> living = run.living();
    for (Map.Entry<Worker, Streak> entry : streaks.entrySet()) {
      ForeignWait wait = entry.getValue().wait;
      if (wait == null
          || !wait.endsOnlyWithRelease()
          || !ThreadMonitoring.awaitsLockOf(entry.getKey(), living)) {
        return false;
      }
    }
    return true;
  }

  private String failuresHeldUp() {
    StringBuilder text = new StringBuilder();
    for (Worker worker : run.living()) {
      Throwable thrown = worker.thrown;
      if (thrown != null) {
        text.append("\n  ").append(worker.handle).append(" waits to fail with ").append(thrown);
      }
    }
    return text.toString();
  }

  private void fail(BlockedThreadException failure) {
    for (Worker worker : run.living()) {
      Throwable thrown = worker.thrown;
      if (thrown != null) {
        failure.addSuppressed(thrown);
      }
    }
    run.fail(failure);
  }

  /** Returns whether all that are left ignore their interrupts. */
  private boolean interruptTheRest() {
    boolean allIgnoreIt = !streaks.isEmpty();
    for (Map.Entry<Worker, Streak> entry : streaks.entrySet()) {
      Streak streak = entry.getValue();
      if (streak.sinceInterrupt >= 0) {
        streak.sinceInterrupt = streak.waiting > 0 ? streak.sinceInterrupt + 1 : 0;
      } else if (streak.waiting >= LOOKS || looksSinceFailure > LOOKS) {
        streak.sinceInterrupt = 0;
        entry.getKey().interrupts.raise();
      }
      allIgnoreIt &= streak.sinceInterrupt >= LOOKS_AFTER_INTERRUPT;
    }
    return allIgnoreIt;
  }

  private void leaveBehind() {
    if (exitWatcher != null) {
      exitWatcher.watch();
    }
    if (looksSinceFailure >= LOOKS_AT_A_BUSY_THREAD || looksWithoutMemory > 0) {
      for (Worker worker : run.living()) {
        Warnings.print(
            worker.handle + " goes on after its run failed, and is left behind.", worker);
      }
    }
  }
}
