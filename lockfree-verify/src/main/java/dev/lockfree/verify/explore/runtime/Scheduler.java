package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says which threads of an execution can go on. It never picks one.
 *
 * <p>A timeout that is not {@linkplain Wait#eager eager} expires only when every thread is blocked
 * or asleep, and then the earliest deadline goes first.
 *
 * <p>A loop that waits for the clock is put to sleep for longer and longer. Such a <em>pause</em>
 * is not the code's own, so it is cut short if others have acted since, before any more time
 * passes.
 */
public final class Scheduler {
  /** How many steps other threads may still take, once all that had to finish have. */
  private static final int MAX_BACKGROUND_STEPS = 5000;

  /** After so many waits have timed out, a deadlock is looked for beside whoever keeps waking. */
  private static final int PATIENCE = 16;

  private final Execution execution;
  private final Heap heap;
  private final List<ControlledThread> threads = new ArrayList<>(5);
  private int timedWaits;
  private int timeouts;
  private int expiries;
  private @Nullable ControlledThread due;

  /** Whether {@link #due} is in a pause that is to be cut short. */
  private boolean early;

  /** Whether threads that must finish wait for each other's locks, so that time cannot help. */
  private boolean deadlocked;

  private boolean bodyFinished;
  private boolean finished;
  private int backgroundSteps;

  Scheduler(Execution execution, Heap heap, ControlledThread main) {
    this.execution = execution;
    this.heap = heap;
    threads.add(main);
  }

  /** In the order of their ids. The caller must not change the list. */
  public List<ControlledThread> threads() {
    return threads;
  }

  /** Whether a thread's step can be taken. */
  public boolean isEnabled(ControlledThread thread) {
    return isReady(thread) || isDozing(thread);
  }

  /** Whether it can go on with no time passing. */
  public boolean isReady(ControlledThread thread) {
    Step step = thread.step;
    if (step == null || backgroundSteps > MAX_BACKGROUND_STEPS) {
      return false;
    } else if (thread.iteration != null) {
      return canResume(thread, thread.iteration);
    } else if (thread.wait != null) {
      return step.isAllowed() || isInterrupted(thread, thread.wait);
    }
    for (int i = 0; !thread.started && i < thread.predecessors.size(); i++) {
      if (!thread.predecessors.get(i).finished) {
        return false;
      }
    }
    return true;
  }

  private boolean isDozing(ControlledThread thread) {
    return thread.wait != null
        && backgroundSteps <= MAX_BACKGROUND_STEPS
        && !deadlocked
        && !(finished && thread.idle)
        && (thread.wait.eager() || thread == due);
  }

  /** The thread whose timeout or sleep ends first, if no thread is ready. */
  public @Nullable ControlledThread due() {
    return due;
  }

  private boolean isInterrupted(ControlledThread thread, Wait wait) {
    return wait.interruptible()
        && Control.INTERRUPT.get(heap.shadow(thread.identity.thread), 0) != null;
  }

  private boolean canResume(ControlledThread thread, Iteration iteration) {
    if (!iteration.waits()) {
      return !finished;
    } else if (iteration.couldDiffer(execution)) {
      return true;
    }
    for (ControlledThread other : threads) {
      if (other != thread && iteration.mayRelease(other)) {
        return true;
      }
    }
    return false;
  }

  void add(ControlledThread thread) {
    threads.add(thread);
  }

  void setIdle(ControlledThread thread, boolean idle) {
    thread.idle = idle;
  }

  void finishBody() {
    bodyFinished = true;
  }

  /** Whether all threads that have to finish have. */
  boolean isFinished() {
    return finished;
  }

  boolean isAlone(ControlledThread self) {
    for (ControlledThread thread : threads) {
      if (thread != self && !thread.finished) {
        return false;
      }
    }
    return true;
  }

  private boolean mustFinish(ControlledThread thread) {
    return !thread.finished
        && !thread.idle
        && (thread.parent == null
            || (execution.settings.awaitsThreads() && !thread.identity.thread.isDaemon()));
  }

  void beginWait(Wait wait) {
    timedWaits += wait.isTimed() ? 1 : 0;
  }

  /** To be called before each choice. */
  void update() {
    finished = bodyFinished;
    for (int i = threads.size() - 1; finished && i >= 0; i--) {
      finished = !mustFinish(threads.get(i));
    }
    backgroundSteps = finished ? backgroundSteps + 1 : 0;
    due = null;
    early = false;
    for (int i = 0; timedWaits > 0 && !finished && i < threads.size(); i++) {
      ControlledThread thread = threads.get(i);
      if (isReady(thread)) {
        due = null;
        return;
      } else if (thread.wait != null
          && thread.wait.deadline()
              < (due == null ? Machine.FOREVER : requireNonNull(due.wait).deadline())) {
        due = thread;
      }
    }
    if (due != null && execution.settings.awaitsThreads()) {
      deadlocked = expiries >= PATIENCE && LockCycles.holdUp(threads, this::mustFinish);
      ControlledThread paused = outdatedPause();
      early = paused != null;
      due = deadlocked ? null : early ? paused : due;
    }
  }

  private static boolean isPaused(ControlledThread thread) {
    return thread.wait != null
        && thread.step().type() == Step.Type.WAKE
        && !thread.wait.interruptible();
  }

  private @Nullable ControlledThread outdatedPause() {
    ControlledThread oldest = null;
    int news = -1;
    for (ControlledThread thread : threads) {
      if (!isPaused(thread)) {
        news = Math.max(news, lastPosition(thread));
      } else if (oldest == null || lastPosition(thread) < lastPosition(oldest)) {
        oldest = thread;
      }
    }
    return oldest != null && lastPosition(oldest) < news ? oldest : null;
  }

  private int lastPosition(ControlledThread thread) {
    Event last = execution.log.last(thread.id);
    return last == null ? -1 : last.position;
  }

  /** Whether the step that a thread has just taken ended a pause before its time. */
  boolean wokeEarly(ControlledThread thread) {
    return early && thread == due;
  }

  /** A thread's step is about to be taken. Returns what its event must follow. */
  int[] endWait(ControlledThread thread, Time time) {
    int[] after = thread.after;
    for (int i = 0;
        thread.step().type() == Step.Type.START && i < thread.predecessors.size();
        i++) {
      after = VectorClock.after(after, execution.log.last(thread.predecessors.get(i).id));
    }
    Wait wait = thread.wait;
    if (wait == null || !wait.isTimed()) {
      return after;
    }
    timedWaits--;
    if (thread.step().isAllowed() || isInterrupted(thread, wait)) {
      return after;
    } else if (wokeEarly(thread)) {
      return everything();
    } else if (thread == due || thread.step().type() != Step.Type.WAKE) {
      expiries++;
      time.advanceTo(wait.deadline());
    }
    timeouts += wait.eager() ? 0 : 1;
    return wait.eager() ? after : everything();
  }

  /** How many timeouts have expired because nothing else could happen. */
  int timeouts() {
    return timeouts;
  }

  /** The clock of all events so far. */
  int[] everything() {
    int[] all = new int[threads.size()];
    Arrays.setAll(all, id -> execution.log.of(id).size());
    return all;
  }

  /** How the execution ends if no more steps are taken. */
  Ending ending() {
    for (ControlledThread thread : threads) {
      if (isEnabled(thread)) {
        return Ending.PARTIAL;
      } else if (finished && (backgroundSteps > MAX_BACKGROUND_STEPS || isCutShort(thread))) {
        execution.markIncomplete();
      }
    }
    return finished ? Ending.COMPLETE : Ending.STUCK;
  }

  private static boolean isCutShort(ControlledThread thread) {
    return thread.iteration != null && !thread.iteration.isExact();
  }

  /** The threads that have started and cannot go on. */
  List<ControlledThread> stuck() {
    List<ControlledThread> stuck = new ArrayList<>();
    for (ControlledThread thread : threads) {
      boolean couldGoOn = thread.wait == null || thread.wait.isTimed();
      if (thread.started && !thread.finished && !isEnabled(thread) && !(deadlocked && couldGoOn)) {
        stuck.add(thread);
      }
    }
    return stuck;
  }

  @Nullable ControlledThread nextToUnwind() {
    for (ControlledThread thread : threads) {
      if (thread.started && !thread.finished) {
        return thread;
      }
    }
    return null;
  }
}
