package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.trace.Reordering;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Looks for a schedule that shows the same fault of a program with fewer threads and switches. */
final class ScheduleShrinker {
  /** The search ends after so many executions, or so many events. */
  private static final int MAX_EXECUTIONS = 400;

  private static final int MAX_EVENTS = 100_000;

  private final Finding first;
  private final Function<Schedule, @Nullable Finding> run;
  private Finding best;
  private Schedule schedule;
  private int executions;

  private ScheduleShrinker(Finding first, Function<Schedule, @Nullable Finding> run) {
    this.first = first;
    this.run = run;
    this.best = first;
    this.schedule = Reordering.of(first);
  }

  /**
   * Returns schedules that should show the fault. The first is the plainest, and the last the
   * surest.
   *
   * @param run follows a schedule as far as it can be followed, and then runs to the end
   */
  static List<Schedule> shrink(Finding first, Function<Schedule, @Nullable Finding> run) {
    ScheduleShrinker shrinker = new ScheduleShrinker(first, run);
    try {
      int before;
      do {
        before = shrinker.schedule.runs().size();
        shrinker.dropThreads();
        shrinker.dropSwitches();
      } while (shrinker.schedule.runs().size() < before);
    } catch (GaveUp ignored) {
      // What has been found still stands.
    }
    return List.of(
        shrinker.schedule,
        Schedule.of(shrinker.best.events()),
        Schedule.of(shrinker.best.execution().events()),
        Schedule.of(first.execution().events()));
  }

  /** Leaves out threads, many at a time and then fewer, as delta debugging does. */
  private void dropThreads() {
    for (int count = Integer.highestOneBit(threads().size()); count > 0; count /= 2) {
      for (int from = 0; from < threads().size(); ) {
        List<Integer> threads = threads();
        List<Integer> some = threads.subList(from, Math.min(threads.size(), from + count));
        from += improves(schedule.without(some)) ? 0 : count;
      }
    }
  }

  private List<Integer> threads() {
    return schedule.runs().stream()
        .map(Schedule.Run::thread)
        .filter(id -> id > 0)
        .distinct()
        .toList();
  }

  private void dropSwitches() {
    for (int index = 0; index < schedule.runs().size() && hasEffortLeft(); ) {
      index += schedule.simplifications(index).stream().anyMatch(this::improves) ? 0 : 1;
    }
  }

  private boolean hasEffortLeft() {
    return executions < MAX_EXECUTIONS
        && (long) executions * first.execution().events().size() < MAX_EVENTS;
  }

  private boolean improves(Schedule simpler) {
    if (!hasEffortLeft()) {
      return false;
    }
    executions++;
    Finding again = run.apply(simpler);
    if (again == null || !isAlike(again)) {
      return false;
    }
    Schedule shorter = Reordering.of(again);
    if (shorter.runs().size() >= schedule.runs().size()) {
      return false;
    }
    best = again;
    schedule = shorter;
    return true;
  }

  private boolean isAlike(Finding other) {
    Throwable thrown = first.execution().uncaught();
    return other.kind() == first.kind()
        && (thrown == null || thrown.getClass().isInstance(other.execution().uncaught()));
  }
}
