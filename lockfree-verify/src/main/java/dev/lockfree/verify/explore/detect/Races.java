package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.scenario.Violation;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds two accesses that conflict, are not ordered by happens-before, and are not both atomic. */
public final class Races {
  /** A race. The second access came later. */
  public record Race(Event first, Event second) {}

  private Races() {}

  /**
   * Returns the first race of an execution. One on an object that is not instrumented always
   * counts, since nothing is known of what it leads to; others only if race-freedom is required.
   */
  public static @Nullable Finding find(Execution execution, Supplier<List<CallSpan>> moments) {
    List<Event> events = execution.events();
    HappensBefore order = null;
    // For each location: every thread's last read and write, plain and not.
    Map<Location, Map<Integer, Event>> latest = Map.of();
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      if (!event.isAccess()
          || !counts(event, execution.settings().raceFree())
          || !event.at().isShared()) {
        continue;
      } else if (order == null) {
        order = HappensBefore.of(events);
        latest = new IdentityHashMap<>();
      }
      Map<Integer, Event> earlier = latest.computeIfAbsent(event.at(), unused -> new TreeMap<>());
      for (Event other : earlier.values()) {
        if ((other.writes || event.writes)
            && (other.isPlain() || event.isPlain())
            && !order.orders(other, event)) {
          int[] past = VectorClock.after(VectorClock.after(VectorClock.ZERO, other), event);
          List<Event> causes = Finding.within(execution, past);
          return new Finding(
              Violation.Kind.DATA_RACE,
              execution,
              causes,
              moments.get(),
              null,
              List.of(),
              new Race(other, event),
              null,
              -1);
        }
      }
      earlier.put(4 * event.thread() + (event.writes ? 2 : 0) + (event.isPlain() ? 1 : 0), event);
    }
    return null;
  }

  private static boolean counts(Event event, boolean raceFree) {
    Slot slot = event.at().slot;
    if (slot == SyncSlot.FOREIGN) {
      return event.isPlain();
    } else if (!raceFree || event.at().isSync() || slot.isFinal() || event.site().isSynthetic()) {
      return false;
    }
    return !event.step.isInsideConcurrentJdk();
  }
}
