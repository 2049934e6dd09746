package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.detect.Histories;
import dev.lockfree.verify.explore.detect.Lasso;
import dev.lockfree.verify.explore.detect.LockFreedom;
import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.search.SinglePreemption;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.trace.Places;
import dev.lockfree.verify.explore.trace.Tracer;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.scenario.Assumption;
import dev.lockfree.verify.scenario.HistoryChecker;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Subject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one subject's scenarios on a worker, and asks the detectors about each execution. */
final class ScenarioChecker {
  private static final int MAX_TIMED_ORDERS = 6;
  private static final int MAX_SWEEP = 200;

  /** What an execution costs besides its events, in events. */
  private static final int OVERHEAD = 10;

  /** An execution of a scenario. */
  record Played(ScenarioRun run, Execution execution) {}

  /** A finding, with the scenario and the run in which it shows. */
  record Failure(Scenario scenario, ScenarioRun run, Finding finding) {
    Settings settings() {
      return finding.execution().settings();
    }
  }

  final Worker worker;
  final Subject subject;
  final HistoryChecker checker;
  final RacySites racy = new RacySites();
  private final SubjectCopy copy;
  private final Lassos lassos;
  private final RaceWarning races;
  private final List<Sequential> sequential = new ArrayList<>();
  private long executions;
  private long events;
  private long ended;

  private @Nullable String doubt;

  ScenarioChecker(Worker worker, Subject subject) {
    this.worker = worker;
    this.subject = subject;
    this.copy = new SubjectCopy(subject, worker.sandbox());
    this.lassos = new Lassos(worker);
    // A jar whose collection is only given to the one-line check is not the user's to mend.
    this.races = new RaceWarning(worker, own -> new Places(subject.loader(), own, subject.type()));
    this.checker = new HistoryChecker(subject, this::runner);
    String name = subject.implementation().getName();
    if (name.startsWith("java.util.concurrent.locks.")) {
      worker.precision().addAll(EnumSet.of(Detail.LOCK_INTERNALS));
    }
  }

  private Sequential runner(Subject observed) {
    sequential.add(
        new Sequential(
            worker, observed == subject ? copy : new SubjectCopy(observed, worker.sandbox())));
    return sequential.get(sequential.size() - 1);
  }

  long executions() {
    return executions;
  }

  /** The work done so far, in events. */
  long events() {
    return events;
  }

  /** How many executions ran to their end. */
  long ended() {
    return ended;
  }

  /** Why some execution could not be judged, or null. */
  @Nullable String doubt() {
    return doubt;
  }

  private Places places(OwnPackages own) {
    return new Places(subject.loader(), own, subject.type(), subject.implementation());
  }

  /** What a pass has taken for granted, given the settings that the user asked for. */
  List<Assumption> assumptions(Settings asked) {
    return AssumptionList.of(worker.assumptions().met(), asked, places(asked.own()));
  }

  /** What a pass says of the races that the search came across. */
  List<String> warnings() {
    return races.confirm(
        races.sightings(),
        (token, settings) ->
            worker.execute(
                ScheduleReplay.roughly(token.schedule()),
                settings,
                new ScenarioRun(copy, requireNonNull(token.scenario()), true)));
  }

  /** The executions of one scenario under one setting. */
  final class Trial {
    private final Scenario scenario;
    private final Settings settings;
    private final Histories histories;
    private final SystematicSearch search = new SystematicSearch(racy, worker.assumptions());
    private final Supplier<Played> searched = () -> play(search.strategy);

    /** Whether a failure was put down to the passing of time, and so was never judged. */
    private boolean excused;

    Trial(Scenario scenario, Settings settings) {
      this.scenario = scenario;
      this.settings = settings;
      this.histories = new Histories(checker, scenario, reason -> doubt = reason);
    }

    boolean isFinished() {
      return search.isFinished();
    }

    boolean isExhaustive() {
      return search.isExhaustive() && !excused;
    }

    /** Goes on with the systematic search while {@code more} says so, up to the next failure. */
    @Nullable Failure search(LongPredicate more) {
      Failure failure = null;
      checker.prepare(scenario);
      for (long done = 0; failure == null && !search.isFinished() && more.test(done); done++) {
        failure = judge(search.next(searched), false);
      }
      return failure;
    }

    /** Returns the first failure in the executions that a strategy makes while {@code more}. */
    @Nullable Failure follow(Strategy strategy, LongPredicate more) {
      Failure failure = null;
      for (long done = 0; failure == null && more.test(done); done++) {
        failure = judge(play(strategy), false);
      }
      return failure;
    }

    /**
     * Runs one execution, and judges only the order in which its calls really began and returned.
     */
    @Nullable Failure once(Strategy strategy) {
      return judge(play(strategy), true);
    }

    /** Tries the schedules with one preemption, and then some random ones. */
    @Nullable Failure sample(Strategy walk, int samples, BooleanSupplier hasTime) {
      SinglePreemption sweep = new SinglePreemption(racy, scenario.threads().size());
      Failure failure =
          settings.isWeak()
              ? null
              : follow(
                  sweep,
                  done ->
                      (done == 0 || sweep.advance()) && done < MAX_SWEEP && hasTime.getAsBoolean());
      int count = settings.isWeak() ? 4 * samples : samples;
      return failure != null
          ? failure
          : follow(walk, done -> done < count && hasTime.getAsBoolean());
    }

    History history(Finding finding) {
      return histories.of(finding.moments());
    }

    Played play(Strategy strategy) {
      ScenarioRun run = new ScenarioRun(copy, scenario, true);
      Execution execution = worker.execute(strategy, settings, run);
      races.watch(execution, scenario);
      executions++;
      events += OVERHEAD + execution.events().size();
      ended += execution.hasEnded() ? 1 : 0;
      return new Played(run, execution);
    }

    @Nullable Failure judge(Played played, boolean asRun) {
      ScenarioRun run = played.run;
      Finding finding = detect(run, played.execution, asRun);
      if (finding != null
          && finding.kind() == Violation.Kind.NOT_LINEARIZABLE
          && played.execution.sawTimePass()
          && dependsOnTime(run)) {
        worker.assumptions().assumeAt(Assumption.Kind.TIMED_RESULTS, Steps.NOWHERE);
        excused = true;
        return null;
      }
      return finding == null ? null : new Failure(scenario, run, finding);
    }

    private @Nullable Finding detect(ScenarioRun run, Execution execution, boolean asRun) {
      List<Event> events = execution.events();
      if (run.brokenInvariant != null) {
        return Finding.of(
            Violation.Kind.INVARIANT, execution, events, run.calls.moments(), run.brokenInvariant);
      }
      Finding finding = Races.find(execution, run.calls::moments);
      finding = finding != null ? finding : Finding.ofException(execution, run.calls::moments);
      for (int i = 0; finding == null && i < run.abstractions.size(); i++) {
        ScenarioRun.Snapshot state = run.abstractions.get(i);
        String wrong = histories.checkAbstraction(state.moments(), state.value());
        finding =
            wrong == null
                ? null
                : Finding.of(
                    Violation.Kind.ABSTRACTION,
                    execution,
                    events.subList(0, state.events()),
                    state.moments(),
                    wrong);
      }
      if (finding == null && execution.hasEnded()) {
        requireSomeCallIsStuck(run, execution);
        finding = histories.check(execution, run.calls, asRun);
      }
      if (finding == null && run.brokenAtRest != null) {
        finding =
            Finding.of(
                Violation.Kind.LEAK, execution, events, run.calls.moments(), run.brokenAtRest);
      }
      return finding == null && settings.lockFree() && !settings.isWeak()
          ? LockFreedom.check(
              execution, run.calls, histories, asRun, lasso -> isEndless(lasso, execution))
          : finding;
    }

    private boolean isEndless(Lasso lasso, Execution execution) {
      try {
        return lassos.isEndless(lasso, execution, new ScenarioRun(copy, scenario, true));
      } catch (GaveUp e) {
        doubt = "threads were still undoing each other's work when the time ran out";
        throw e;
      }
    }

    private void requireSomeCallIsStuck(ScenarioRun run, Execution execution) {
      if (execution.isStuck() && run.calls.begun().stream().allMatch(CallSpan::returned)) {
        Stall stall = execution.stuck().get(0);
        throw new BadSubjectException(
            "its constructor or one of its checks never returns, at " + stall.step().site());
      }
    }

    /**
     * The specification is learnt with the clock standing still, so says nothing of such results.
     */
    private boolean dependsOnTime(ScenarioRun run) {
      List<Request> requests = scenario.calls();
      List<CallSpan> order = new ArrayList<>(new LinkedHashSet<>(run.calls.moments()));
      int parallel =
          scenario.start().size() + scenario.threads().stream().mapToInt(List::size).sum();
      Sequential runner = new Sequential(worker, copy);
      Random random = new Random(0);
      for (int i = 0; i < MAX_TIMED_ORDERS; i++) {
        if (runner.dependsOnTime(order.stream().map(call -> requests.get(call.id())).toList())) {
          return true;
        }
        Collections.shuffle(
            order.subList(scenario.start().size(), Math.min(parallel, order.size())), random);
      }
      return false;
    }
  }

  /** Runs a token as far as the code can follow it, and describes the violation that it shows. */
  @Nullable Violation confirm(ReplayToken token) {
    worker.precision().addAll(token.details());
    Scenario scenario = requireNonNull(token.scenario());
    Trial trial = new Trial(scenario, token.settings().traced());
    Failure failure = trial.once(ScheduleReplay.exactly(token.schedule()));
    return failure == null ? null : describe(failure, trial.history(failure.finding), token);
  }

  /** Whether the code can follow a token to the end of an execution. */
  boolean canFollow(ReplayToken token) {
    Trial trial = new Trial(requireNonNull(token.scenario()), token.settings());
    ScheduleReplay replay = ScheduleReplay.exactly(token.schedule());
    Played played = trial.play(replay);
    return trial.judge(played, true) == null && replay.hasFollowed() && played.execution.hasEnded();
  }

  private Violation describe(Failure failure, History history, ReplayToken token) {
    Finding finding = failure.finding;
    List<Request> requests = failure.scenario.calls();
    Tracer.CallText text =
        new Tracer.CallText() {
          @Override
          public String invocation(CallSpan call) {
            return subject.describe(requests.get(call.id()));
          }

          @Override
          public String result(CallSpan call) {
            return Trace.result(call.result(), subject.action(requests.get(call.id())).isVoid());
          }
        };

    Tracer tracer =
        new Tracer(
            finding.execution(),
            worker.sandbox().slots(),
            places(token.settings().own()),
            failure.run.instance,
            failure.run.calls.begun(),
            text);
    List<String> details = new ArrayList<>(finding.details());
    Trace trace = tracer.trace(finding, details);
    if (finding.kind() == Violation.Kind.EXCEPTION) {
      details.add(0, Uncaught.describe(worker, finding.execution(), tracer));
    }
    Explanation why =
        finding.kind() == Violation.Kind.NOT_LINEARIZABLE
                && finding.verdict() instanceof Verdict.Fail fail
            ? fail.explanation()
            : null;
    worker.precision().forgetEndlessLoops();
    sequential.forEach(runner -> runner.vary(new RandomWalk(new SplittableRandom(0), racy)));
    try {
      checker.confirm(history);
    } finally {
      sequential.forEach(runner -> runner.vary(null));
    }
    String setting = token.settings().memory().toString();
    return checker.withAdvice(
        new Violation(
            finding.kind(),
            failure.scenario,
            history,
            why,
            details,
            trace,
            token.encode(subject),
            setting,
            finding.headline(),
            AssumptionList.of(finding)));
  }
}
