package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.ScenarioChecker.Failure;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.search.GuidedReplay;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.trace.Reordering;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Shrinker;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the first failure that a search met into the simplest one that it can find. */
final class Minimizer {
  /** A smaller scenario gets few executions at first, and more only when none of them fails. */
  private static final int[] SHRINK_EFFORTS = {4, 40, 400};

  /**
   * Searching smaller scenarios may take this many executions, or a third of what the search took.
   */
  private static final int LEAST_BUDGET = 400;

  /** The executions spent on finding a schedule with fewer switches. */
  private static final int SCHEDULE_EFFORT = 40;

  private static final Duration SHRINK_TIME = Duration.ofSeconds(3);

  private final ScenarioChecker checker;
  private final SplittableRandom random;
  private long budget;
  private final long end = System.nanoTime() + SHRINK_TIME.toNanos();

  Minimizer(ScenarioChecker checker, SplittableRandom random) {
    this.checker = checker;
    this.random = random;
    this.budget = Math.max(LEAST_BUDGET, checker.executions() / 3);
  }

  /**
   * Shrinks to the fewest calls, unless the scenario is to be kept, and then to the fewest
   * switches.
   */
  @Nullable Violation explain(Failure first, boolean keepScenario) {
    Watchdog watchdog = checker.worker.watchdog();
    watchdog.allow(SHRINK_TIME.multipliedBy(3));
    Failure failure = first;
    List<Schedule> schedules = new ArrayList<>();
    try {
      for (Failure smaller; !keepScenario && (smaller = smaller(failure)) != null; ) {
        failure = smaller;
      }
      ScenarioChecker.Trial trial = checker.new Trial(failure.scenario(), failure.settings());
      long limit = checker.executions() + SCHEDULE_EFFORT;
      for (Failure other;
          (other = trial.search(done -> checker.executions() < limit && hasTime())) != null; ) {
        if (isAlike(other, failure)) {
          schedules.add(Reordering.of(other.finding()));
        }
      }
    } catch (GaveUp ignored) {
      // What has been found still stands.
    }
    schedules.add(Reordering.of(failure.finding()));
    schedules.sort(Comparator.comparingInt(schedule -> schedule.runs().size()));
    watchdog.allow(SHRINK_TIME.multipliedBy(3));
    Violation violation = confirm(failure, schedules.get(0));
    violation =
        violation != null ? violation : confirm(failure, Schedule.of(failure.finding().events()));
    return violation != null ? violation : confirm(first, Reordering.of(first.finding()));
  }

  private boolean hasTime() {
    return System.nanoTime() < end;
  }

  private static boolean isAlike(@Nullable Failure one, Failure other) {
    return one != null && one.finding().kind() == other.finding().kind();
  }

  private @Nullable Violation confirm(Failure failure, Schedule schedule) {
    return checker.confirm(
        ReplayToken.of(checker.worker, failure.settings(), failure.scenario(), schedule));
  }

  private @Nullable Failure smaller(Failure failure) {
    List<Shrinker.Candidate> candidates = Shrinker.withOrigins(checker.subject, failure.scenario());
    for (Shrinker.Candidate candidate : candidates) {
      Failure smaller =
          checker.new Trial(candidate.scenario(), failure.settings())
              .follow(guide(failure, candidate), done -> done == 0 && hasTime());
      if (isAlike(smaller, failure)) {
        return smaller;
      }
    }
    List<Scenario> simpler = Shrinker.candidates(checker.subject, failure.scenario());
    Strategy walk = new RandomWalk(random, checker.racy);
    BooleanSupplier affordable = () -> budget-- > 0 && hasTime();
    for (int effort : SHRINK_EFFORTS) {
      for (int i = 0; i < simpler.size() && budget > 0; i++) {
        ScenarioChecker.Trial trial = checker.new Trial(simpler.get(i), failure.settings());
        Failure smaller = trial.search(done -> done < effort && affordable.getAsBoolean());
        smaller =
            smaller == null && !trial.isFinished()
                ? trial.sample(walk, effort / 2, affordable)
                : smaller;
        if (isAlike(smaller, failure)) {
          return smaller;
        }
      }
    }
    return null;
  }

  static Strategy guide(Failure failure, Shrinker.Candidate candidate) {
    return new GuidedReplay(
        failure.finding().execution(),
        names(failure.scenario(), id -> id),
        names(candidate.scenario(), candidate.origins()::get));
  }

  /** The steps outside the parallel calls all count as those of one call, -1. */
  private static GuidedReplay.CallNames names(Scenario scenario, IntUnaryOperator origin) {
    return (thread, begun) -> {
      if (begun == 0 || thread == 0) {
        return -1;
      }
      int earlier = scenario.start().size();
      for (List<Request> calls : scenario.threads().subList(0, thread - 1)) {
        earlier += calls.size();
      }
      return origin.applyAsInt(earlier + begun - 1);
    };
  }
}
