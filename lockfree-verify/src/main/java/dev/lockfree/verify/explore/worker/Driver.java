package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.heap.Watchpoints;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.sync.Threads;
import dev.lockfree.verify.explore.sync.VirtualClock;
import dev.lockfree.verify.hooks.Abort;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the code that plays a scenario or a program may do, from inside one execution. */
public final class Driver {
  private final Scheduling scheduling;
  private final Synchronization sync;
  private final Watchpoints watchpoints;
  private final ScenarioThreads scenarioThreads;
  private final Inspector inspector;

  Driver(
      Scheduling scheduling,
      Synchronization sync,
      Watchpoints watchpoints,
      ScenarioThreads scenarioThreads,
      Inspector inspector) {
    this.scheduling = scheduling;
    this.sync = sync;
    this.watchpoints = watchpoints;
    this.scenarioThreads = scenarioThreads;
    this.inspector = inspector;
  }

  public Settings settings() {
    return scheduling.settings;
  }

  /** How many events there have been. */
  public int events() {
    return scheduling.log.events().size();
  }

  // Threads.

  /** The id of the running thread. */
  public int thread() {
    return scheduling.threads.current().id;
  }

  /** From now on the running thread appears to the code as the scenario's thread of that number. */
  public void actAs(int number) {
    scheduling.threads.actAs(scheduling.identities.ofScenarioThread(number));
  }

  /**
   * Runs some bodies in parallel as the scenario's threads 1 and up, and then {@code last} as the
   * calling thread. That must do nothing more itself, which leaves its carrier free for them.
   */
  public void runInParallel(List<Runnable> bodies, Runnable last) {
    scenarioThreads.runInParallel(bodies, last);
  }

  /** Runs a program's body as its main thread, whose handler gets what it throws. */
  public void runMain(Runnable body) {
    sync.threads.runToItsEnd(body, Threads.FORK);
    finishBody();
  }

  /** Daemons and idle workers need not finish from now on. */
  public void finishBody() {
    scheduling.threads.finishBody();
  }

  // Calls. Each returns its event, or null if nothing is recorded.

  public @Nullable Event beginCall() {
    scheduling.threads.beginCall();
    return mark(Step.Type.BEGIN);
  }

  public @Nullable Event endCall() {
    scheduling.threads.endCall();
    return mark(Step.Type.END);
  }

  private @Nullable Event mark(Step.Type type) {
    return sync.variables.actions().mark(type, Steps.NOWHERE, watchpoints.conflictsOfCalls());
  }

  // Looking at state.

  /**
   * Has a check run after each write that it may see, until another is given.
   *
   * @param calls whether it also depends on which calls have begun and returned
   */
  public void watch(@Nullable Runnable check, boolean calls) {
    watchpoints.watch(check, calls);
  }

  /** Runs code as one instant. With {@code watches}, what it reads is watched from then on. */
  public <T extends @Nullable Object> T look(boolean watches, Supplier<T> code) {
    return inspector.look(watches, code);
  }

  /** Reads all that a result holds, as its caller would, and then runs code that looks at it. */
  public <T extends @Nullable Object> T inspect(Object result, Supplier<T> code) {
    return inspector.inspect(result, code);
  }

  public VirtualClock clock() {
    return sync.clock;
  }

  // Ending. The caller throws the result.

  public Abort stop() {
    return scheduling.termination.stop();
  }

  /** Ends the execution with an exception for whoever started it. */
  public Abort fail(RuntimeException cause) {
    return scheduling.termination.fail(cause);
  }

  public void abortIfOver() {
    scheduling.termination.abortIfOver();
  }
}
