package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.search.Enabled;
import dev.lockfree.verify.explore.visibility.Choices;
import java.util.List;

/** Works out which steps can be taken, for the strategy to pick from. It never picks one. */
public final class EnabledSteps {
  private final ThreadTable threads;
  private final Timeouts timeouts;
  private final Enabled enabled;
  private int knownThreads;
  private boolean anySpins;

  /** The index of the step that was taken last, if that cannot have enabled or disabled another. */
  private int independent = -1;

  public EnabledSteps(ThreadTable threads, Timeouts timeouts, Choices choices) {
    this.threads = threads;
    this.timeouts = timeouts;
    this.enabled = new Enabled(choices);
  }

  Enabled update() {
    Step next = threads.current().step;
    if (independent >= 0
        && next != null
        && next.waiting() == null
        && next.type() != Step.Type.RESUME
        && knownThreads == threads.all().size()
        && !threads.hasBodyFinished()) {
      enabled.replace(independent, next);
    } else {
      rebuild();
    }
    return enabled;
  }

  /** Waits depend on synchronisation only, and spins on any memory. */
  void taken(Event event) {
    boolean affectsOthers =
        anySpins || event.step.waiting() != null || (event.writes && event.at().isSync());
    independent =
        affectsOthers
            ? -1
            : event.thread() == enabled.runningThread()
                ? enabled.running()
                : enabled.indexOf(event.thread());
  }

  private void rebuild() {
    List<ControlledThread> all = threads.all();
    threads.update();
    boolean stopped = threads.isBackgroundOver();
    boolean anyReady = false;
    for (int id = 0; id < all.size(); id++) {
      ControlledThread thread = all.get(id);
      thread.ready = !stopped && thread.canGoOn();
      anyReady |= thread.ready;
    }
    timeouts.update(anyReady);
    enabled.reset(threads.current().id, timeouts.idleExpiries());
    knownThreads = all.size();
    anySpins = false;
    for (int id = 0; id < all.size(); id++) {
      ControlledThread thread = all.get(id);
      Step step = thread.step;
      if (step == null) {
        continue;
      }
      anySpins |= step.type() == Step.Type.RESUME;
      if (thread.ready) {
        enabled.add(step, Enabled.Readiness.READY, false);
      } else if (step.type() == Step.Type.RESUME) {
        enabled.add(step, Enabled.Readiness.FUTILE, false);
      } else if (!stopped && timeouts.mayExpire(thread)) {
        enabled.add(step, Enabled.Readiness.AFTER_TIME, timeouts.isDue(thread));
      }
    }
  }

  /** Whether a thread's step could be taken at the latest choice. */
  boolean has(ControlledThread thread) {
    int index = enabled.indexOf(thread.id);
    return index >= 0 && !enabled.isFutile(index);
  }

  /** Whether at the latest choice another thread was ready, or due sooner. */
  boolean keptWaiting(ControlledThread thread) {
    for (int i = 0; i < enabled.size(); i++) {
      if (enabled.step(i).thread() != thread.id && (enabled.isReady(i) || i == enabled.due())) {
        return true;
      }
    }
    return false;
  }

  /** How the execution ends if no more steps are taken. */
  Ending ending() {
    for (int i = 0; i < enabled.size(); i++) {
      if (!enabled.isFutile(i)) {
        return Ending.PARTIAL;
      }
    }
    return threads.isFinished() ? Ending.COMPLETE : new Ending.Stuck();
  }
}
