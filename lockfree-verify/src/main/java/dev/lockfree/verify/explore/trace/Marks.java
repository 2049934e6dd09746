package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.scenario.Violation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The events that a finding is about. A trace shows these, whatever else it leaves out. */
final class Marks {
  private static final int MAX_STALE_READS = 3;

  private final Execution execution;
  private final Set<Event> marked = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Event[]> unordered = new ArrayList<>();
  private @Nullable Event cycleStart;

  Marks(Finding finding, Predicate<Event> matters) {
    this.execution = finding.execution();
    Races.Race race = finding.race();
    List<Event> events = execution.events();
    if (race != null) {
      marked.addAll(List.of(race.first(), race.second()));
    } else if (finding.kind() == Violation.Kind.INVARIANT
        || finding.kind() == Violation.Kind.ABSTRACTION) {
      marked.addAll(events.subList(Math.max(0, events.size() - 1), events.size()));
    } else if (finding.cycleStart() >= 0) {
      for (int i = finding.cycleStart(); i < events.size() && cycleStart == null; i++) {
        cycleStart = matters.test(events.get(i)) ? events.get(i) : null;
      }
    }
    if (execution.settings().isWeak()) {
      markStaleness();
    }
  }

  private void markStaleness() {
    Staleness staleness = new Staleness(execution);
    int found = 0;
    for (Event event : execution.events()) {
      Event missed = Staleness.missedBy(event);
      if (missed == null) {
        continue;
      }
      Event first = firstHalf(event);
      marked.addAll(List.of(first != null ? first : event, missed));
      if (found++ < MAX_STALE_READS) {
        staleness.unorderedPairs(event, missed).forEach(this::markUnordered);
      }
    }
  }

  private void markUnordered(Event[] pair) {
    for (Event[] old : unordered) {
      if (old[0].site() == pair[0].site()
          && Places.ofStep(old[1].step).equals(Places.ofStep(pair[1].step))) {
        return;
      }
    }
    if (pair[0].step != pair[1].step) {
      unordered.add(pair);
      marked.addAll(List.of(pair));
    }
  }

  boolean has(Event event) {
    return marked.contains(event) || event == cycleStart;
  }

  boolean beginsTheCycle(Event event) {
    return event == cycleStart;
  }

  /** Accesses of one thread, in program order, that took effect the other way round. */
  List<Event[]> unordered() {
    return unordered;
  }

  /** A plain {@code long} or {@code double} may be read in halves: two events of one step. */
  @Nullable Event secondHalf(Event event) {
    return half(event, event.index);
  }

  @Nullable Event firstHalf(Event event) {
    return half(event, event.index - 2);
  }

  private @Nullable Event half(Event event, int index) {
    List<Event> own = execution.log().of(event.thread());
    return event.isAccess()
            && event.at().slot.isWide()
            && index >= 0
            && index < own.size()
            && own.get(index).step == event.step
        ? own.get(index)
        : null;
  }
}
