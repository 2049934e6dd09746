package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.MemoryModel;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A round of a loop that got nowhere.
 *
 * @param events its steps, if they were recorded
 * @param waits whether the thread waits until another round could go differently
 * @param spins how many exact rounds the loop has made
 * @param timeouts how many had expired in the execution by then
 */
public record Iteration(
    List<Event> events, Site site, Kind kind, boolean waits, int spins, int timeouts) {
  /** How little a round did. */
  public enum Kind {
    /** It left everything as it was and nobody saw it, so the execution without it is as good. */
    REDUNDANT,
    /** It left everything as it was, but another thread may have seen a value that it wrote. */
    VISIBLE,
    /** It changed only its thread's own state. */
    COUNTING,
    /** It changed shared memory, but learnt nothing. */
    BUSY
  }

  static Iteration spin(Execution run, List<Event> events, Site site, int spins) {
    return new Iteration(
        events,
        site,
        wasVisible(run, events) ? Kind.VISIBLE : Kind.REDUNDANT,
        true,
        spins,
        run.scheduler().timeouts());
  }

  static Iteration inexact(List<Event> events, Site site, boolean idle, boolean waits) {
    return new Iteration(events, site, idle ? Kind.COUNTING : Kind.BUSY, waits, 0, 0);
  }

  /** Whether the thread is in exactly the state that it was in before the round. */
  public boolean isExact() {
    return kind == Kind.REDUNDANT || kind == Kind.VISIBLE;
  }

  /**
   * Whether other executions cover the rest of this one. Not so if the thread let a timeout expire.
   */
  public boolean isRedundant(Execution run) {
    return kind == Kind.REDUNDANT && timeouts == run.scheduler().timeouts();
  }

  private static boolean counts(Event event) {
    return event.isAccess() && event.at().slot != Control.CLOCK;
  }

  private static boolean wasVisible(Execution run, List<Event> events) {
    List<Event> all = run.log.events();
    for (Event write : events) {
      if (!counts(write) || !write.changes()) {
        continue;
      } else if (run.weak != null && !write.at().isControl()) {
        return true; // It can still be read.
      }
      int last = requireNonNull(write.at().latestOf(write.thread())).position;
      for (Event other : all.subList(write.position, last)) {
        if (other.thread() != write.thread() && other.step.location() == write.at()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether some events leave memory as they found it. */
  static boolean changesNothing(List<Event> events) {
    Map<Location, Event[]> writes = null;
    for (Event event : events) {
      if (event.writes && counts(event)) {
        writes = writes == null ? new IdentityHashMap<>(4) : writes;
        writes.putIfAbsent(event.at(), new Event[] {event, event});
        requireNonNull(writes.get(event.at()))[1] = event;
      }
    }
    for (Event[] ends : writes == null ? List.<Event[]>of() : writes.values()) {
      if (!ends[0].at().slot.same(ends[0].found, ends[1].written)) {
        return false;
      }
    }
    return true;
  }

  /** Whether another round could go differently. */
  boolean couldDiffer(Execution run) {
    boolean mayHoist = run.settings.memory() == MemoryModel.JAVA && learnsNothing();
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      if (event.failsSpuriously() || (event.type() == Step.Type.CHOICE && event.choice > 0)) {
        return true;
      } else if (!counts(event)) {
        continue;
      }
      Location location = event.at();
      Event earlier = lastWrite(location, i);
      boolean hoisted =
          mayHoist
              && event.reads()
              && event.isPlain()
              && requireNonNull(run.weak).mayReadAgain(event);
      if ((event.reads()
              && !hoisted
              && !location.slot.same(
                  event.found, earlier == null ? location.value() : earlier.written))
          || (event == lastWrite(location, events.size())
              && !location.slot.same(event.written, location.value()))) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Event lastWrite(Location location, int before) {
    for (int i = before - 1; i >= 0; i--) {
      if (events.get(i).writes && events.get(i).at() == location) {
        return events.get(i);
      }
    }
    return null;
  }

  /** Whether another round would bring no news, so that a plain read may stay stale for ever. */
  private boolean learnsNothing() {
    for (Event event : events) {
      boolean synchronizes = event.reads() && !event.isPlain() && counts(event);
      Event latest = synchronizes ? event.at().write(event.at().lastRank()) : null;
      boolean fence = event.step.fence() != null && !event.site().method.equals("<init>");
      if (fence
          || (latest != null && latest != event.source && latest.thread() != event.thread())) {
        return false;
      }
    }
    return true;
  }

  /** Whether the thread would wait here even if nothing but its own causes had happened. */
  boolean holdsAfter(EventLog log) {
    Event last = events.isEmpty() ? null : log.last(events.get(0).thread());
    for (Event event : events) {
      if (event.choice > 0) {
        return false;
      }
      int rank =
          event.reads() && counts(event) ? event.at().rankOf(event.source) : Integer.MAX_VALUE - 1;
      for (rank++; event.isAccess() && rank <= event.at().lastRank(); rank++) {
        Event later = requireNonNull(event.at().write(rank));
        if (later.thread() != event.thread()
            && VectorClock.has(requireNonNull(last).causes, later)) {
          return false;
        }
      }
    }
    return waits;
  }

  /** Whether a value that it writes for a moment could let a stuck thread go on. */
  boolean mayRelease(ControlledThread other) {
    Step waiting = other.step;
    for (Event write : events) {
      if (waiting == null
          || !write.writes
          || !counts(write)
          || write.at().slot.same(write.written, write.at().value())) {
        continue;
      } else if (waiting.location() == write.at()
          && !waiting.isAllowed()
          && requireNonNull(waiting.transition()).allows(write.written)) {
        return true;
      }
      boolean looks = false;
      boolean toggles = false;
      for (Event theirs : other.iteration == null ? List.<Event>of() : other.iteration.events) {
        looks |= theirs.step.location() == write.at();
        toggles |= theirs.step.location() == write.at() && theirs.changes();
      }
      // One that toggles the variable too is merely taking turns at the same lock.
      if (looks && !toggles) {
        return true;
      }
    }
    return false;
  }
}
