package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.RecordedActions;
import dev.lockfree.verify.explore.heap.Recording;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.sync.BasicTransition;
import dev.lockfree.verify.explore.sync.Identities;
import dev.lockfree.verify.explore.sync.SyncVariables;
import dev.lockfree.verify.explore.sync.Threads;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.List;

/** Forks and joins the threads of a scenario, which the code under test does not start itself. */
final class ScenarioThreads {
  private static final Site FORK = Threads.FORK;
  private static final Transition END = BasicTransition.set(true, "");

  private final ThreadTable threads;
  private final Scheduler scheduler;
  private final Identities identities;
  private final SyncVariables variables;
  private final RecordedActions actions;
  private final Recording recording;
  private final Heap heap;

  ScenarioThreads(
      Scheduling scheduling,
      SyncVariables variables,
      RecordedActions actions,
      Recording recording,
      Heap heap) {
    this.threads = scheduling.threads;
    this.scheduler = scheduling.scheduler;
    this.identities = scheduling.identities;
    this.variables = variables;
    this.actions = actions;
    this.recording = recording;
    this.heap = heap;
  }

  void runInParallel(List<Runnable> bodies, Runnable last) {
    Object gate = new Object();
    boolean alone = threads.isAlone();
    if (alone) {
      recording.start();
    } else {
      variables.publish(gate, SyncSlot.LIFE, true, "", FORK);
    }
    List<ControlledThread> all = new ArrayList<>();
    for (Runnable body : bodies) {
      ThreadIdentity identity = identities.ofScenarioThread(all.size() + 1);
      Runnable whole =
          () -> {
            if (!alone) {
              variables.read(gate, SyncSlot.LIFE, FORK);
            }
            body.run();
            // Nobody reads this before the thread has ended.
            actions.takeSilently(
                heap.state(identity), SyncSlot.LIFE, SyncVariables.PUBLISH, END, FORK);
          };
      all.add(scheduler.fork(identity, List.of(), whole));
    }
    scheduler.fork(threads.self(), all, () -> joinAll(all, last));
  }

  private void joinAll(List<ControlledThread> all, Runnable last) {
    if (threads.isAlone()) {
      recording.stop();
    } else {
      for (ControlledThread thread : all) {
        variables.read(thread.identity(), SyncSlot.LIFE, FORK);
      }
    }
    last.run();
  }
}
