package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.InitializerLog;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.sync.ClassInitialization;
import dev.lockfree.verify.explore.sync.Environment;
import dev.lockfree.verify.explore.sync.Fallback;
import dev.lockfree.verify.explore.sync.Identities;
import dev.lockfree.verify.explore.sync.Interrupts;
import dev.lockfree.verify.explore.sync.Locks;
import dev.lockfree.verify.explore.sync.Monitor;
import dev.lockfree.verify.explore.sync.Parking;
import dev.lockfree.verify.explore.sync.Permits;
import dev.lockfree.verify.explore.sync.Sleeps;
import dev.lockfree.verify.explore.sync.SyncVariables;
import dev.lockfree.verify.explore.sync.ThreadLocals;
import dev.lockfree.verify.explore.sync.Threads;
import dev.lockfree.verify.explore.sync.VirtualClock;
import dev.lockfree.verify.explore.sync.WaitParts;
import dev.lockfree.verify.explore.sync.WaitSets;
import dev.lockfree.verify.explore.sync.Waits;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Slots;

/** The primitives of one execution. Those that the hooks call are its fields. */
final class Synchronization {
  final SyncVariables variables;
  final VirtualClock clock;
  final Sleeps sleeps;
  final ThreadLocals locals;
  final Monitor monitor;
  final Locks locks;
  final Parking parking;
  final Threads threads;
  final Environment environment;
  final ClassInitialization classes;

  Synchronization(Workspace space, Scheduling scheduling, InitializerLog initializers) {
    Settings settings = scheduling.settings;
    ThreadTable table = scheduling.threads;
    Termination termination = scheduling.termination;
    Identities identities = scheduling.identities;
    Heap heap = space.heap();
    Slots slots = space.sandbox().slots();
    Precision precision = space.precision();
    Assumptions assumptions = space.assumptions();

    variables = new SyncVariables(heap, scheduling.modes);
    clock =
        new VirtualClock(
            settings,
            table,
            scheduling.timeouts,
            scheduling.log,
            variables,
            precision,
            termination);
    Fallback fallback = new Fallback(settings, precision, termination);
    Interrupts interrupts = new Interrupts(variables, table, fallback);
    Permits permits =
        new Permits(settings, variables, table, scheduling.log, precision, termination);
    Waits waits =
        new Waits(
            settings,
            variables,
            table,
            clock,
            interrupts,
            permits,
            precision,
            termination,
            assumptions);
    sleeps = new Sleeps(variables, table, clock, interrupts, waits, precision);
    WaitParts parts = new WaitParts(variables, table, waits, interrupts, permits, sleeps);
    WaitSets waitSets = new WaitSets(settings, parts);

    locals = new ThreadLocals(table, identities, heap);
    monitor = new Monitor(parts, waitSets, termination);
    locks = new Locks(settings, monitor, parts, waitSets, clock, slots, precision, fallback);
    parking = new Parking(parts, waitSets, locals, slots);
    threads =
        new Threads(
            settings,
            parts,
            new Threads.Inheritance(identities, locals, clock, space.sandbox()),
            monitor,
            scheduling.scheduler,
            heap,
            precision,
            termination);
    environment =
        new Environment(settings, parts, identities, clock, heap, termination, assumptions);
    classes =
        new ClassInitialization(
            settings,
            parts,
            identities,
            initializers,
            heap,
            scheduling.modes,
            termination,
            assumptions);
  }

  /** The machine of a mode in which threads are scheduled. */
  Machine machine(Machine.Memory memory, Machine.Loops loops, Machine.Foreign foreign) {
    return new Machine(
        memory, threads, parking, locals, locks, environment, loops, classes, foreign);
  }
}
