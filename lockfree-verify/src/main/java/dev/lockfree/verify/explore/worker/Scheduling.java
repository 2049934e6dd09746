package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.heap.RecordedMemory;
import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.Stalls;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Timeouts;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.sync.Identities;
import dev.lockfree.verify.explore.visibility.Choices;
import dev.lockfree.verify.explore.visibility.WeakMemory;
import org.jspecify.annotations.Nullable;

/** The parts of one execution that take steps and record them. */
final class Scheduling {
  final Settings settings;
  final EventLog log;
  final Identities identities;
  final ThreadTable threads;
  final Timeouts timeouts;
  final Stalls stalls;
  final Modes modes;
  final Termination termination;
  final @Nullable WeakMemory weak;
  final Scheduler scheduler;
  final RecordedMemory.Stepping stepping;

  Scheduling(Workspace space, Strategy strategy, Settings settings, Runnable main) {
    Assumptions assumptions = space.assumptions();
    this.settings = settings;
    log = new EventLog(settings.isWeak(), settings.lockFree() && !settings.isWeak());
    identities = new Identities(space.threadObjects(), space.heap());
    threads = new ThreadTable(settings, identities.ofScenarioThread(0), main);
    timeouts = new Timeouts(settings, threads, log);
    stalls = new Stalls(settings, threads, timeouts, log, assumptions);
    modes = new Modes(space.carriers());
    termination = new Termination(modes, space.precision());
    weak = settings.isWeak() ? new WeakMemory(settings.memory(), log, assumptions) : null;
    scheduler =
        new Scheduler(
            new Scheduler.Host(strategy, space.carriers(), space.watchdog()),
            threads,
            timeouts,
            stalls,
            log,
            new Choices(settings, assumptions, weak),
            termination);
    stepping =
        new RecordedMemory.Stepping(settings, threads, new Steps(settings, threads), scheduler);
  }
}
