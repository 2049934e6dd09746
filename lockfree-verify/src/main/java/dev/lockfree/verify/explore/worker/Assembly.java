package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.foreign.ForeignObjects;
import dev.lockfree.verify.explore.foreign.ForeignParts;
import dev.lockfree.verify.explore.heap.Actions;
import dev.lockfree.verify.explore.heap.EscapeAnalysis;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.InitializerLog;
import dev.lockfree.verify.explore.heap.InitializerMemory;
import dev.lockfree.verify.explore.heap.InspectedMemory;
import dev.lockfree.verify.explore.heap.LoneActions;
import dev.lockfree.verify.explore.heap.LoneMemory;
import dev.lockfree.verify.explore.heap.RecordedActions;
import dev.lockfree.verify.explore.heap.RecordedMemory;
import dev.lockfree.verify.explore.heap.Recording;
import dev.lockfree.verify.explore.heap.Watchpoints;
import dev.lockfree.verify.explore.heap.WriteObservers;
import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.spin.Cycles;
import dev.lockfree.verify.explore.spin.Loops;
import dev.lockfree.verify.explore.spin.Spins;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds one execution from its parts, and runs it. */
final class Assembly implements Runnable {
  private final Workspace space;
  private final Consumer<Driver> main;
  private final Scheduling scheduling;
  private final InitializerLog initializers;
  private final Synchronization sync;
  private final RecordedMemory memory;
  private final Driver driver;

  Assembly(Workspace space, Strategy strategy, Settings settings, Consumer<Driver> main) {
    this.space = space;
    this.main = main;
    Heap heap = space.heap();
    Precision precision = space.precision();
    Assumptions assumptions = space.assumptions();
    heap.beginExecution();
    scheduling = new Scheduling(space, strategy, settings, this);
    ThreadTable threads = scheduling.threads;
    Termination termination = scheduling.termination;
    initializers = new InitializerLog(heap, termination, assumptions);
    sync = new Synchronization(space, scheduling, initializers);

    Watchpoints watchpoints = new Watchpoints(precision);
    WriteObservers observers = new WriteObservers(initializers, watchpoints);
    Recording recording = new Recording(heap, watchpoints, scheduling.weak, scheduling.modes);
    EscapeAnalysis escape = new EscapeAnalysis(settings, threads, termination, assumptions);
    Loops.Parts loops = loopParts();
    ForeignParts foreign = foreignParts(escape);

    memory =
        new RecordedMemory(
            scheduling.stepping, heap, escape, observers, scheduling.weak, precision, assumptions);
    RecordedActions actions =
        new RecordedActions(
            scheduling.stepping, scheduling.timeouts, heap, escape, initializers, assumptions);
    ForeignObjects recordedCalls = new ForeignObjects(foreign, memory, true);
    bind(
        Modes.Mode.RECORDING,
        actions,
        sync.machine(memory, new Loops.Recorded(loops), recordedCalls));

    LoneMemory lone = new LoneMemory(threads, heap, observers);
    ForeignObjects loneCalls = new ForeignObjects(foreign, lone, false);
    bind(
        Modes.Mode.ALONE,
        new LoneActions(actions, scheduling.timeouts, recording),
        sync.machine(lone, new Loops.Lone(loops), loneCalls));

    bind(
        Modes.Mode.INITIALIZING,
        new InitializerHooks(sync, initializers, threads, heap, termination, space.watchdog()),
        new InitializerMemory(initializers));
    InspectionHooks inspecting = new InspectionHooks(sync, threads, termination, space.watchdog());
    InspectedMemory inspected = new InspectedMemory(heap, precision);
    bind(Modes.Mode.INSPECTING, inspecting, inspected);
    bind(Modes.Mode.OVER, new UnwindingHooks(sync), UnwindingHooks.MEMORY);

    driver =
        new Driver(
            scheduling,
            sync,
            watchpoints,
            new ScenarioThreads(scheduling, sync.variables, actions, recording, heap),
            new Inspector(scheduling, inspecting, inspected, precision, heap));
  }

  private Loops.Parts loopParts() {
    Scheduling parts = scheduling;
    Assumptions assumptions = space.assumptions();
    return new Loops.Parts(
        parts.threads,
        parts.log,
        space.heap(),
        new Spins(parts.stepping, parts.timeouts, parts.log, parts.weak, assumptions),
        new Cycles(parts.threads, parts.log, parts.termination, assumptions),
        sync.clock,
        sync.sleeps,
        space.precision(),
        parts.termination,
        space.watchdog());
  }

  private ForeignParts foreignParts(EscapeAnalysis escape) {
    return new ForeignParts(
        scheduling.settings,
        scheduling.threads,
        scheduling.log,
        space.heap(),
        escape,
        initializers,
        sync.variables,
        sync.monitor,
        scheduling.termination,
        space.assumptions());
  }

  private void bind(Modes.Mode mode, UnscheduledHooks hooks, Machine.Memory memory) {
    bind(mode, hooks, hooks.machine(memory, sync.classes));
  }

  private void bind(Modes.Mode mode, Actions actions, Machine machine) {
    sync.variables.bind(mode, actions);
    scheduling.modes.bind(mode, machine);
  }

  /** The body of the first thread. */
  @Override
  public void run() {
    main.accept(driver);
  }

  /**
   * Runs all threads to their ends, and puts memory back. Returns null if it is to be run again.
   */
  @Nullable Execution execute() {
    long bounds = space.assumptions().bounds();
    scheduling.modes.enter(Modes.Mode.ALONE);
    space.carriers().drive(scheduling.scheduler, scheduling.threads.current());
    space.heap().rollBack();
    initializers.undoRepeated();
    String trouble = space.sandbox().trouble();
    if (trouble != null) {
      throw BadSubjectException.beyondEngine("it " + trouble);
    } else if (!scheduling.termination.counts()) {
      return null;
    }
    memory.conclude();
    Site exit = sync.threads.firstExit();
    return new Execution(
        scheduling.settings,
        scheduling.log,
        scheduling.threads.infos(),
        scheduling.termination.ending(),
        scheduling.stalls.pending(),
        scheduling.stalls.stuck(),
        scheduling.stalls.onTheWay(),
        scheduling.scheduler.earlyTime(),
        scheduling.threads.inSameState(scheduling.log),
        scheduling.weak == null ? null : scheduling.weak.order(),
        exit,
        exit != null || space.assumptions().bounds() > bounds,
        sync.clock.wasSeenToPass(),
        sync.environment.output());
  }
}
