package dev.lockfree.verify.explore;

import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Shrinker;
import dev.lockfree.verify.scenario.Violation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Turns the first failure that a search met into the simplest one that it can find. */
final class Minimizer {
  /** A smaller scenario gets few executions at first, and more only when none of them fails. */
  private static final int[] SHRINK_EFFORTS = {24, 120, 600, 3000};

  /** The executions spent on finding a schedule with fewer switches. */
  private static final int SCHEDULE_EFFORT = 300;

  private static final Duration SHRINK_TIME = Duration.ofSeconds(3);

  private final Examiner examiner;
  private final Explorer.Options options;
  private final Lab lab;
  private final SplittableRandom random;

  Minimizer(Examiner examiner, Explorer.Options options, Lab lab, SplittableRandom random) {
    this.examiner = examiner;
    this.options = options;
    this.lab = lab;
    this.random = random;
  }

  /** Shrinks to the fewest calls and then the fewest switches, and runs the result again. */
  @Nullable Violation explain(Failure first) {
    lab.allow(SHRINK_TIME.multipliedBy(3));
    long end = System.nanoTime() + SHRINK_TIME.toNanos();

    Failure failure = first;
    List<Schedule> schedules = new ArrayList<>();
    try {
      for (Failure smaller; (smaller = smaller(failure, end)) != null; ) {
        failure = smaller;
      }
      Violation.Kind kind = failure.finding().kind();
      examiner.search(
          failure.scenario(),
          failure.memory(),
          done -> done < SCHEDULE_EFFORT && System.nanoTime() < end,
          finding -> finding.kind() == kind && !schedules.add(finding.schedule()));
    } catch (GaveUp ignored) {
      // What has been found still stands.
    }
    schedules.add(failure.finding().schedule());
    schedules.sort(Comparator.comparingInt(schedule -> schedule.runs().size()));
    lab.allow(SHRINK_TIME.multipliedBy(3));
    Violation violation = confirm(failure, schedules.get(0));
    return violation != null ? violation : confirm(first, Schedule.of(first.finding().events()));
  }

  private @Nullable Violation confirm(Failure failure, Schedule schedule) {
    return examiner.confirm(
        new Token(
            failure.memory(),
            options.lockFree(),
            options.raceFree(),
            failure.scenario(),
            schedule));
  }

  private @Nullable Failure smaller(Failure failure, long end) {
    Failure alike = imitated(failure, end);
    return alike != null ? alike : searched(failure, end);
  }

  private @Nullable Failure imitated(Failure failure, long end) {
    List<Event> events = failure.finding().performance().execution.events;
    for (Shrinker.Candidate candidate :
        Shrinker.withOrigins(examiner.subject, failure.scenario())) {
      Finding finding =
          examiner.follow(
              candidate.scenario(),
              failure.memory(),
              new Imitation(failure.scenario(), events, candidate),
              done -> done == 0 && System.nanoTime() < end);
      if (finding != null && finding.kind() == failure.finding().kind()) {
        return new Failure(candidate.scenario(), failure.memory(), finding);
      }
    }
    return null;
  }

  private @Nullable Failure searched(Failure failure, long end) {
    List<Scenario> open = Shrinker.candidates(examiner.subject, failure.scenario());
    for (int effort : SHRINK_EFFORTS) {
      LongPredicate more = done -> done < effort && System.nanoTime() < end;
      List<Scenario> unfinished = new ArrayList<>();
      for (Scenario candidate : open) {
        Finding finding = examiner.search(candidate, failure.memory(), more);
        if (finding == null && !examiner.finished) {
          unfinished.add(candidate);
          finding = examiner.sample(candidate, failure.memory(), random, more);
        }
        if (finding != null && finding.kind() == failure.finding().kind()) {
          return new Failure(candidate, failure.memory(), finding);
        }
      }
      open = unfinished;
    }
    return null;
  }
}
