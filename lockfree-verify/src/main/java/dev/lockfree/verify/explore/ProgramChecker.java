package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.detect.Deadlocks;
import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.search.DefaultOrder;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.trace.Places;
import dev.lockfree.verify.explore.trace.Tracer;
import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.scenario.Assumption;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a program on a worker, and asks the detectors about each execution. */
final class ProgramChecker {
  private static final Scenario NO_SCENARIO = new Scenario(List.of(), List.of(), List.of());

  /** An execution, and what is wrong with it, if anything. */
  record Checked(Execution execution, @Nullable Finding finding) {}

  final Worker worker;
  final RaceWarning races;
  private final Program program;
  private final Program.Body body;
  private final Consumer<Driver> main = this::main;
  private @Nullable String doubt;
  private boolean excusedAny;

  ProgramChecker(Worker worker, Program program) {
    this.worker = worker;
    this.program = program;
    this.races = new RaceWarning(worker, this::places);
    try {
      this.body = program.bind(worker.sandbox());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw SubjectCopy.unloadable(e);
    }
  }

  /** Why some execution could not be judged, or null. */
  @Nullable String doubt() {
    return doubt;
  }

  /** Whether some failure was put down to a poller's deadline, and so went no further. */
  boolean hasExcusedAny() {
    return excusedAny;
  }

  Places places(OwnPackages own) {
    return new Places(program.type().getClassLoader(), own, program.type());
  }

  /** What a pass says of the races in the executions that workers have sighted. */
  List<String> warnings(List<ReplayToken> sightings) {
    return races.confirm(
        sightings,
        (token, settings) ->
            worker.execute(ScheduleReplay.roughly(token.schedule()), settings, main));
  }

  private void main(Driver driver) {
    driver.runMain(() -> runBody(driver));
  }

  private void runBody(Driver driver) {
    try {
      body.run();
    } catch (BadSubjectException e) {
      throw driver.fail(e);
    } catch (Throwable thrown) {
      ProgramChecker.<RuntimeException>rethrow(thrown);
    }
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  /** Runs a search's next execution. If a poller gives up too early in it, that is held back. */
  Checked search(Strategy strategy, Settings settings) {
    Checked checked = run(strategy, settings, true);
    races.watch(checked.execution, null);
    return checked;
  }

  /** Follows a schedule, and returns what is wrong with its execution, if anything. */
  @Nullable Finding replay(Strategy strategy, Settings settings) {
    return run(strategy, settings, false).finding;
  }

  /** Runs an execution in the default order, from which the worker learns what to track. */
  Execution rehearse(Settings settings) {
    return worker.execute(new DefaultOrder(), settings, main);
  }

  private Checked run(Strategy strategy, Settings settings, boolean searching) {
    while (true) {
      Execution execution = worker.execute(strategy, settings, main);
      Finding finding = detect(execution);
      if (finding == null || finding.race() != null) {
        return new Checked(execution, finding);
      }
      Pollers pollers = new Pollers(worker, main);
      Event early = pollers.findEarlyPoll(execution);
      Event poll = early != null ? early : pollers.findStalePoll(execution);
      if (poll == null) {
        return new Checked(execution, finding);
      } else if (!searching || early == null || poll.type() != Step.Type.WAKE) {
        excusedAny = true;
        worker.assumptions().assumeAt(Assumption.Kind.DEADLINES, poll.site());
        return new Checked(execution, null);
      }
      pollers.holdBack(poll);
    }
  }

  private @Nullable Finding detect(Execution execution) {
    Finding finding = Races.find(execution, List::of);
    finding = finding != null ? finding : Finding.ofException(execution, List::of);
    if (finding != null || !execution.isStuck()) {
      return finding;
    }
    String unsure = Deadlocks.doubt(execution.stuck());
    doubt = unsure != null ? unsure : doubt;
    return unsure != null
        ? null
        : Finding.of(Deadlocks.kind(execution), execution, execution.events(), List.of());
  }

  /**
   * Runs a failing token again, shrinks it to few switches, and describes it from a replay; null if
   * it does not show again.
   */
  @Nullable ProgramResult explain(ReplayToken token) {
    worker.precision().addAll(token.details());
    worker.precision().forgetPollers();
    Settings settings = token.settings();
    Finding first = replay(ScheduleReplay.exactly(token.schedule()), settings);
    if (first == null) {
      return null;
    }
    List<Schedule> schedules =
        ScheduleShrinker.shrink(first, each -> replay(ScheduleReplay.roughly(each), settings));
    worker.watchdog().allow(Duration.ofSeconds(30));
    for (Schedule each : schedules) {
      ProgramResult result =
          confirm(ReplayToken.of(worker, settings, null, each), ScheduleReplay.exactly(each));
      if (result != null) {
        return result;
      }
    }
    return null;
  }

  /** Runs a token's execution, and describes the violation that it shows, if any. */
  @Nullable ProgramResult confirm(ReplayToken token, Strategy replay) {
    worker.precision().addAll(token.details());
    Finding finding = replay(replay, token.settings().traced());
    if (finding == null) {
      return null;
    }
    Execution execution = finding.execution();
    Tracer tracer =
        new Tracer(
            execution,
            worker.sandbox().slots(),
            places(token.settings().own()),
            null,
            List.of(),
            Tracer.NO_CALLS);
    List<String> details = new ArrayList<>();
    Trace trace = tracer.trace(finding, details);
    Throwable cause = null;
    if (finding.kind() == Violation.Kind.EXCEPTION) {
      details.add(0, Uncaught.describe(worker, execution, tracer));
      cause = Uncaught.export(worker, requireNonNull(execution.uncaught()));
    }
    String setting = token.settings().memory().toString();
    Violation violation =
        new Violation(
            finding.kind(),
            NO_SCENARIO,
            History.of(List.of()),
            null,
            details,
            trace,
            token.encode(null),
            setting,
            null,
            AssumptionList.of(finding));
    return new ProgramResult(new Outcome.Fail(1, violation), cause, execution.output());
  }
}
