package dev.lockfree.verify.explore.schedule;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.hooks.Machine;
import org.jspecify.annotations.Nullable;

/**
 * The timer, and which timed waits may end. One that may not {@linkplain Wait#mayExpireEarly expire
 * early} does so only when no thread is ready, and then the earliest deadline goes first.
 *
 * <p>A loop that waits for the clock is put to sleep for longer and longer. Such a <em>pause</em>
 * is not the code's own, so it is cut short if others have acted since, before any more time
 * passes.
 */
public final class Timeouts {
  /** After so many waits have timed out, a deadlock is looked for beside whoever keeps waking. */
  private static final int EXPIRIES_BEFORE_DEADLOCK_CHECK = 16;

  private final ThreadTable threads;
  private final EventLog log;
  private final boolean awaitsThreads;
  private long timer;
  private int expiries;
  private int idleExpiries;
  private @Nullable ControlledThread due;
  private boolean cutsPauseShort;

  /** Whether threads that must finish wait for each other's locks, so that time cannot help. */
  private boolean deadlocked;

  public Timeouts(Settings settings, ThreadTable threads, EventLog log) {
    this.threads = threads;
    this.log = log;
    this.awaitsThreads = settings.awaitsThreads();
  }

  /** In nanoseconds since the execution began. */
  public long timer() {
    return timer;
  }

  public void advanceTo(long deadline) {
    timer = Math.max(timer, deadline);
  }

  /** How many timeouts have expired because nothing else could happen. */
  public int idleExpiries() {
    return idleExpiries;
  }

  /** Whether the step that a thread has just taken ended a pause before its time. */
  public boolean wasCutShort(ControlledThread thread) {
    return cutsPauseShort && thread == due;
  }

  boolean isDue(ControlledThread thread) {
    return thread == due;
  }

  boolean isDeadlocked() {
    return deadlocked;
  }

  /** To be called before each choice. */
  void update(boolean anyReady) {
    due = anyReady || threads.isFinished() ? null : earliest();
    cutsPauseShort = false;
    if (due != null && awaitsThreads) {
      deadlocked = expiries >= EXPIRIES_BEFORE_DEADLOCK_CHECK && LockCycles.holdUp(threads);
      ControlledThread paused = outdatedPause();
      cutsPauseShort = paused != null;
      due = deadlocked ? null : cutsPauseShort ? paused : due;
    }
  }

  private @Nullable ControlledThread earliest() {
    ControlledThread first = null;
    long deadline = Machine.FOREVER;
    for (ControlledThread thread : threads.all()) {
      Wait wait = thread.waiting();
      if (wait != null && wait.deadline() < deadline) {
        first = thread;
        deadline = wait.deadline();
      }
    }
    return first;
  }

  private @Nullable ControlledThread outdatedPause() {
    ControlledThread oldest = null;
    int latestAction = -1;
    for (ControlledThread thread : threads.all()) {
      Step step = thread.step;
      if (step == null
          || step.type() != Step.Type.WAKE
          || requireNonNull(step.waiting()).isInterruptible()) {
        latestAction = Math.max(latestAction, lastPosition(thread));
      } else if (oldest == null || lastPosition(thread) < lastPosition(oldest)) {
        oldest = thread;
      }
    }
    return oldest != null && lastPosition(oldest) < latestAction ? oldest : null;
  }

  private int lastPosition(ControlledThread thread) {
    Event last = log.last(thread.id);
    return last == null ? -1 : last.position;
  }

  /** Whether the wait of a thread that is not ready may end by time. */
  boolean mayExpire(ControlledThread thread) {
    Wait wait = thread.waiting();
    return wait != null
        && !deadlocked
        && !(threads.isFinished() && thread.idle)
        && (wait.mayExpireEarly() || thread == due);
  }

  /** A thread's wait ends by time. Returns what its event must follow. */
  int[] expire(ControlledThread thread, Step step) {
    Wait wait = requireNonNull(step.waiting());
    if (wasCutShort(thread)) {
      return log.everything();
    } else if (thread == due || step.type() != Step.Type.WAKE) {
      expiries++;
      advanceTo(wait.deadline());
    }
    if (wait.mayExpireEarly()) {
      return VectorClock.ZERO;
    }
    idleExpiries++;
    return log.everything();
  }
}
