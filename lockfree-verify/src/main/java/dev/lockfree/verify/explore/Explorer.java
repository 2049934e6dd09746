package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.ScenarioChecker.Failure;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Explores a subject: small scenarios exhaustively, and in turn with those, larger ones by
 * sampling.
 */
public final class Explorer {
  /** The executions in one turn of a given scenario. */
  private static final int TURN = 60;

  /** Fewer executions than this that ran to their end mean nothing, unless they exhaust a size. */
  private static final int FEWEST_EXECUTIONS = 20;

  private static final Duration TOKEN_SEARCH = Duration.ofSeconds(20);

  /**
   * What to look for, and for how long.
   *
   * @param scenario the only scenario to run, or null to make them up
   */
  public record Options(
      MemoryModel memory,
      boolean lockFree,
      boolean raceFree,
      Duration time,
      long seed,
      @Nullable Scenario scenario,
      OwnPackages own) {
    /** Options for a user who has not named their packages. */
    public Options(
        MemoryModel memory,
        boolean lockFree,
        boolean raceFree,
        Duration time,
        long seed,
        @Nullable Scenario scenario) {
      this(memory, lockFree, raceFree, time, seed, scenario, OwnPackages.NOT_GIVEN);
    }

    /** Options for scenarios that the explorer makes up. */
    public Options(
        MemoryModel memory, boolean lockFree, boolean raceFree, Duration time, long seed) {
      this(memory, lockFree, raceFree, time, seed, null);
    }
  }

  private final ScenarioChecker checker;
  private final Options options;
  private final long start;
  private final SplittableRandom random;
  private final Agenda agenda;

  /** Whether the given scenario was exhausted. */
  private boolean whole;

  private Explorer(ScenarioChecker checker, Options options, long start) {
    this.checker = checker;
    this.options = options;
    this.start = start;
    this.random = new SplittableRandom(options.seed);
    this.agenda = new Agenda(checker, this::settings, () -> elapsed() < 1, options.seed);
  }

  /**
   * Explores a subject.
   *
   * @throws BadSubjectException if it cannot be explored
   */
  public static Outcome explore(Subject subject, Options options) {
    long start = System.nanoTime();
    return run(
        subject,
        options.time.plus(Watchdog.SLACK),
        checker -> new Explorer(checker, options, start).run());
  }

  private static Outcome run(
      Subject subject, Duration limit, Function<ScenarioChecker, Outcome> task) {
    AtomicReference<@Nullable ScenarioChecker> used = new AtomicReference<>();
    try {
      return WorkerLauncher.run(
          subject.loader(),
          false,
          limit,
          worker -> {
            ScenarioChecker checker = new ScenarioChecker(worker, subject);
            used.set(checker);
            return task.apply(checker);
          });
    } catch (GaveUp e) {
      ScenarioChecker checker = used.get();
      return new Outcome.Unknown(
          checker == null ? 0 : checker.executions(), String.valueOf(e.getMessage()));
    }
  }

  /**
   * Runs the one execution that a token names, with no time limit, so that it can be debugged. If
   * the code no longer takes those very steps, or the token counts them otherwise, its scenario is
   * searched.
   *
   * @throws BadSubjectException if the token is not one of this subject
   */
  public static Outcome replay(Subject subject, String text, OwnPackages own) {
    ReplayToken token = ReplayToken.decode(subject, text).owning(own);
    Settings settings = token.settings();
    return run(
        subject,
        Watchdog.FOREVER,
        checker -> {
          Violation violation = token.version() == 1 ? null : checker.confirm(token);
          if (violation != null) {
            return new Outcome.Fail(1, violation);
          } else if (token.version() > 1 && checker.canFollow(token)) {
            return new Outcome.Pass(
                1, new Coverage(List.of(), 1, List.of("Only the token's one execution was run.")));
          }
          checker.worker.watchdog().allow(TOKEN_SEARCH.plus(Watchdog.SLACK));
          Options options =
              new Options(
                  settings.memory(),
                  settings.lockFree(),
                  settings.raceFree(),
                  TOKEN_SEARCH,
                  0,
                  token.scenario(),
                  own);
          return new Explorer(checker, options, System.nanoTime()).run();
        });
  }

  private double elapsed() {
    return (double) (System.nanoTime() - start) / options.time.toNanos();
  }

  /** A weak model has no real time, so the check that does is part of every run. */
  private List<Settings> settings() {
    Settings plain =
        Settings.ofScenarios(MemoryModel.SC, options.lockFree, options.raceFree)
            .owning(options.own);
    List<Settings> all = new ArrayList<>(List.of(plain));
    if (checker.worker.precision().has(Detail.CLOCK)) {
      all.add(plain.with(MemoryModel.SC, true));
    }
    if (options.memory != MemoryModel.SC) {
      all.add(plain.with(options.memory, false));
    }
    return all;
  }

  private Outcome run() {
    Failure failure = null;
    try {
      failure = options.scenario == null ? madeUp() : given(options.scenario);
    } catch (GaveUp e) {
      whole = false;
      if (!e.isOutOfTime()) {
        throw e;
      }
    }
    long executions = checker.executions();
    if (failure != null) {
      Violation violation =
          new Minimizer(checker, random).explain(failure, options.scenario != null);
      return violation == null
          ? new Outcome.Unknown(executions, "a violation did not show again when it was replayed")
          : new Outcome.Fail(executions, violation);
    }
    checker.worker.watchdog().allow(Watchdog.SLACK);
    checker.checker.requireProgress();
    boolean exhaustive = options.scenario == null ? !agenda.exhausted().isEmpty() : whole;
    if (checker.doubt() != null || (!exhaustive && checker.ended() < FEWEST_EXECUTIONS)) {
      return new Outcome.Unknown(
          executions,
          Objects.toString(
              checker.doubt(), "too few executions ended in time: " + checker.ended()));
    }
    List<String> notes = checker.checker.notes();
    Coverage coverage =
        options.scenario == null
            ? new Coverage(agenda.exhausted(), agenda.sampled(), notes)
            : Coverage.ofGiven(whole, notes);
    coverage =
        coverage.assuming(checker.assumptions(Settings.of(options.memory).owning(options.own)));
    return new Outcome.Pass(executions, coverage.warning(checker.warnings()));
  }

  /** The settings take turns, each with a slice of its search and then some samples. */
  private @Nullable Failure given(Scenario scenario) {
    Map<Settings, ScenarioChecker.Trial> trials = new HashMap<>();
    LongPredicate more = done -> done == 0 || (done < TURN && elapsed() < 1);
    for (long round = 1; !whole && (round == 1 || elapsed() < 1); round++) {
      whole = true;
      for (int i = 0; i < settings().size(); i++) {
        ScenarioChecker.Trial trial =
            trials.computeIfAbsent(settings().get(i), each -> checker.new Trial(scenario, each));
        Failure failure = trial.search(more);
        if (failure == null && !trial.isExhaustive() && (trial.isFinished() || round % 3 == 0)) {
          failure = trial.follow(new RandomWalk(random, checker.racy), more);
        }
        if (failure != null) {
          return failure;
        }
        whole &= trial.isExhaustive();
      }
    }
    return null;
  }

  private @Nullable Failure madeUp() {
    Failure failure = null;
    while (failure == null && elapsed() < 1) {
      failure = agenda.next();
    }
    return failure;
  }
}
