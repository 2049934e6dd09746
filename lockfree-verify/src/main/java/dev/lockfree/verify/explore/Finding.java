package dev.lockfree.verify.explore;

import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.scenario.Violation.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A violation in one execution.
 *
 * @param events those that lead to it
 * @param moments the order of invocations and returns in which it shows
 */
record Finding(
    Kind kind,
    Performance performance,
    List<Event> events,
    List<CallRecord> moments,
    History history,
    @Nullable Explanation explanation,
    List<String> details,
    Races.@Nullable Race race) {
  Schedule schedule() {
    Execution execution = performance.execution;
    return Schedule.of(execution.weak == null ? Reordering.of(execution, events, moments) : events);
  }
}
