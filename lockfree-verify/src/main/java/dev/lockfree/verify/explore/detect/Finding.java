package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.scenario.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A violation in one execution.
 *
 * @param events those that lead to it
 * @param moments the order of invocations and returns in which it shows, each call coming twice
 * @param headline what to call it, if not what its kind is usually called
 * @param cycleStart the position from which its events could repeat for ever, or -1
 */
public record Finding(
    Violation.Kind kind,
    Execution execution,
    List<Event> events,
    List<CallSpan> moments,
    @Nullable Verdict verdict,
    List<String> details,
    Races.@Nullable Race race,
    @Nullable String headline,
    int cycleStart) {

  public static Finding of(
      Violation.Kind kind,
      Execution execution,
      List<Event> events,
      List<CallSpan> moments,
      String... details) {
    return new Finding(kind, execution, events, moments, null, List.of(details), null, null, -1);
  }

  Finding called(String name, int cycleFrom) {
    return new Finding(kind, execution, events, moments, verdict, details, race, name, cycleFrom);
  }

  /**
   * The events of a past. Under a weak model, choices count from the latest write, so all are kept.
   */
  public static List<Event> within(Execution execution, int[] past) {
    List<Event> events = new ArrayList<>(execution.events());
    events.removeIf(event -> !execution.settings().isWeak() && !VectorClock.has(past, event));
    return events;
  }

  /** Returns the exception that ended an execution, as a finding; or null if none did. */
  public static @Nullable Finding ofException(
      Execution execution, Supplier<List<CallSpan>> moments) {
    if (!(execution.ending() instanceof Ending.Uncaught uncaught)) {
      return null;
    }
    int[] past = VectorClock.after(VectorClock.ZERO, execution.log().last(uncaught.thread()));
    return of(Violation.Kind.EXCEPTION, execution, within(execution, past), moments.get());
  }
}
