package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Access;
import dev.lockfree.verify.instrument.Site;
import dev.lockfree.verify.instrument.Slot;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the events by which the running strand asks for its next step, where it needs one. */
final class Requests {
  private static final int MAX_STALE_ROUNDS = 8;

  private final Engine engine;
  private final Function<Slot, Location.Conflicts> conflicts;

  /** Takes what gives a new location the accesses that it conflicts with. */
  Requests(Engine engine, Function<Slot, Location.Conflicts> conflicts) {
    this.engine = engine;
    this.conflicts = conflicts;
  }

  /** Whether a read needs no event: of a final field that is set, or again in a hurried loop. */
  boolean isSettled(Shadow shadow, @Nullable Object target, Slot slot, int index, Site site) {
    Execution run = engine.execution();
    Strand strand = run.current;
    boolean hurried = strand.hurriedSites != null && strand.hurriedSites.contains(site);
    if (!hurried && !slot.isFinal()) {
      return false;
    }
    Location location = engine.heap.locate(shadow, target, slot, index, null);
    Event latest = location == null ? null : location.latestOf(strand);
    if (slot.isFinal() && (location == null || (latest != null && latest.writes))) {
      Object value = slot.get(target, index);
      if (run.weak != null && value != null && !slot.isPrimitive()) {
        run.weak.followed(strand, shadow, slot, value, null);
      }
      if (!slot.isDefault(value)) {
        return true;
      }
    }
    if (hurried
        && location != null
        && latest != null
        && latest.index > strand.hurriedFrom
        && (latest.writes ? latest.rank : latest.sourceRank()) == location.writes.size()) {
      location.skimmed = true;
      strand.steps++;
      return true;
    }
    return false;
  }

  Event request(
      Shadow shadow,
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site) {
    Execution run = engine.execution();
    Event event = event(Event.Type.ACCESS, site);
    event.location = engine.heap.locate(shadow, target, slot, index, conflicts);
    event.access = access;
    event.expected = expected;
    event.operand = operand;
    Event latest = event.at().latestOf(run.current);
    event.staleRounds = latest != null && latest.choice >= 2 ? latest.staleRounds : 0;
    if (event.hurried
        && (latest == null
            || (latest.writes ? latest.rank : latest.sourceRank()) != event.at().writes.size())
        && !site.initializes(slot)) {
      if (mustCatchUp(run, event)) {
        run.truncated = true; // It stays hurried, and so reads the last write.
      } else {
        event.hurried = false;
        event.staleRounds++;
        run.current.hurriedSites = null;
      }
    }
    if (run.weak != null) {
      run.weak.requested(event);
    }
    return event;
  }

  /**
   * A loop that counts never repeats its state, so it could choose a stale value for ever. Only a
   * plain read under Java's model may really do that.
   */
  private static boolean mustCatchUp(Execution run, Event event) {
    return event.staleRounds >= MAX_STALE_ROUNDS
        && !(run.memory == MemoryModel.JAVA
            && event.mayRead()
            && event.access.read() == Mode.PLAIN);
  }

  Event event(Event.Type type, Site site) {
    Strand strand = engine.execution().current;
    Event event = new Event(strand, type, site);
    event.hurried = strand.hurriedSites != null && strand.hurriedSites.contains(site);
    strand.hurriedSites = event.hurried ? strand.hurriedSites : null;
    event.place = engine.tracing && !event.hurried ? Places.ofCaller(site) : null;
    return event;
  }

  /**
   * Accesses a {@link Control} variable, once its value passes the guard, and returns that value.
   */
  @Nullable Object control(
      Object object,
      Control slot,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      @Nullable Predicate<@Nullable Object> guard,
      Site site) {
    Execution run = engine.execution();
    Shadow shadow = engine.heap.shadow(object);
    if (!run.recording && (guard == null || guard.test(slot.get(shadow, 0)))) {
      Object found = slot.get(shadow, 0);
      if (access.kind().compares()
          ? slot.same(found, expected)
          : access.kind() != Access.Kind.GET) {
        slot.set(shadow, 0, access.apply(found, operand));
      }
      return found;
    }
    run.recording = true;
    Event event = request(shadow, shadow, slot, 0, access, expected, operand, site);
    event.guard = guard;
    return run.step(event).found;
  }
}
