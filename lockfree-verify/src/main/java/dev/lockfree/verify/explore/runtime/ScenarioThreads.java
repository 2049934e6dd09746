package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.List;

/** Forks and joins the threads of a scenario, which the code under test does not start itself. */
public final class ScenarioThreads {
  private static final Site FORK = Threads.FORK;

  private final Engine engine;

  ScenarioThreads(Engine engine) {
    this.engine = engine;
  }

  /** Returns this execution's identity of the thread of that number. */
  public Identity identity(int number) {
    return engine.identities.ofScenarioThread(number);
  }

  /**
   * Runs some bodies in parallel as the scenario's threads 1 and up, and then {@code last} as the
   * calling thread. That must do nothing more itself, which leaves its carrier free for them.
   */
  public void runInParallel(List<Runnable> bodies, Runnable last) {
    Execution run = engine.execution();
    Controls controls = engine.controls;
    Object gate = new Object();
    boolean alone = run.scheduler().isAlone(run.current());
    if (alone) {
      run.restart(Execution.Mode.RECORDING);
    } else {
      controls.publish(gate, Control.LIFE, true, "", FORK);
    }
    List<ControlledThread> all = new ArrayList<>();
    for (Runnable body : bodies) {
      Identity identity = identity(all.size() + 1);
      Runnable whole =
          () -> {
            if (!alone) {
              controls.read(gate, Control.LIFE, FORK);
            }
            body.run();
            controls.publishSilently(identity, FORK);
          };
      all.add(run.fork(identity, null, List.of(), whole));
    }
    run.fork(engine.identities.current(), null, all, () -> joinAll(all, last));
  }

  private void joinAll(List<ControlledThread> all, Runnable last) {
    Execution run = engine.execution();
    if (run.scheduler().isAlone(run.current())) {
      run.restart(Execution.Mode.ALONE);
    }
    for (int i = 0; run.isRecording() && i < all.size(); i++) {
      engine.controls.read(all.get(i).identity, Control.LIFE, FORK);
    }
    last.run();
  }
}
