package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.Frames;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds two accesses that conflict, are not ordered by happens-before, and are not both atomic. */
public final class Races {
  /** A race. The second access came later. */
  public record Race(Event first, Event second) {}

  private Races() {}

  /**
   * Returns the first race of an execution. One on an object that is not instrumented always
   * counts, since nothing is known of what it leads to; others only if race-freedom is required. If
   * the user has named their packages, one of its accesses must be theirs.
   */
  public static @Nullable Finding find(Execution execution, Supplier<List<CallSpan>> moments) {
    OwnPackages own = execution.settings().own();
    Predicate<Event> theirs = event -> !own.isGiven() || isMadeFor(own, event);
    Race race = first(execution, theirs, (one, other) -> theirs.test(one) || theirs.test(other));
    if (race == null) {
      return null;
    }
    int[] past = VectorClock.after(VectorClock.after(VectorClock.ZERO, race.first), race.second);
    List<Event> causes = Finding.within(execution, past);
    return new Finding(
        Violation.Kind.DATA_RACE,
        execution,
        causes,
        moments.get(),
        null,
        List.of(),
        race,
        null,
        -1);
  }

  /** Whether the packages make an access, or the JDK does for them or for nobody that is known. */
  private static boolean isMadeFor(OwnPackages own, Event event) {
    if (!event.site().isJdk || own.contain(event.site().className)) {
      return own.contain(event.site().className);
    }
    for (StackTraceElement frame : event.step.stack()) {
      if (!Names.isJdk(frame.getClassName())) {
        return own.contain(frame.getClassName()) || Frames.isOneLineCheck(frame.getClassName());
      }
    }
    return true;
  }

  /**
   * Returns the first race that is wanted.
   *
   * @param theirs the accesses that a later one of their thread must not hide, unless it is one too
   */
  public static @Nullable Race first(
      Execution execution, Predicate<Event> theirs, BiPredicate<Event, Event> wanted) {
    List<Event> events = execution.events();
    HappensBefore order = null;
    // For each location: every thread's last read and write, plain and not, theirs and not.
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
            && !order.orders(other, event)
            && wanted.test(other, event)) {
          return new Race(other, event);
        }
      }
      int kind = (theirs.test(event) ? 4 : 0) + (event.writes ? 2 : 0) + (event.isPlain() ? 1 : 0);
      earlier.put(8 * event.thread() + kind, event);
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
