package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Site;
import dev.lockfree.verify.memory.MemoryModel;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * An iteration that left its strand and memory as they were. The strand will repeat it for ever,
 * unless another changes something that it touched.
 *
 * @param sure false if the strand's state did change, in a loop that was never seen to end
 */
record Spin(List<Event> events, boolean sure, Site site) {
  /** Whether it wrote nothing, so that no other strand can tell that it ran. */
  boolean isPure() {
    for (Event event : events) {
      if (event.writes
          && event.at().slot != Control.CLOCK
          && !event.at().slot.same(event.found, event.written)
          && !isFresh(event)) {
        return false;
      }
    }
    return true;
  }

  /** Whether it writes an object that this iteration made. */
  private static boolean isFresh(Event write) {
    return write.site.initializes(write.at().slot);
  }

  /** Whether some events leave memory as they found it. */
  static boolean changesNothing(List<Event> events) {
    Map<Location, Event> first = new IdentityHashMap<>();
    Map<Location, Event> last = new IdentityHashMap<>();
    for (Event event : events) {
      if (event.writes && event.at().slot != Control.CLOCK && !isFresh(event)) {
        first.putIfAbsent(event.at(), event);
        last.put(event.at(), event);
      }
    }
    return first.values().stream()
        .allMatch(
            write ->
                write.at().slot.same(write.found, requireNonNull(last.get(write.at())).written));
  }

  /** Whether another round could go differently. */
  boolean couldDiffer(Execution execution) {
    Map<Location, Event> own = new IdentityHashMap<>();
    boolean mayHoist = execution.memory == MemoryModel.JAVA && learnsNothing();
    for (Event event : events) {
      if (event.failsSpuriously()) {
        return true;
      }
      if (event.type != Event.Type.ACCESS || event.at().slot == Control.CLOCK) {
        continue;
      }
      Location location = event.at();
      Event earlier = own.get(location);
      boolean hoisted =
          mayHoist
              && event.reads
              && event.isPlain()
              && event.sourceRank()
                  >= requireNonNull(execution.weak).floor(event.strand, location, true);
      if (event.reads
          && !hoisted
          && !location.slot.same(
              event.found, earlier == null ? location.value() : earlier.written)) {
        return true;
      }
      if (event.writes) {
        own.put(location, event);
      }
    }
    return own.values().stream()
        .anyMatch(write -> !write.at().slot.same(write.written, write.at().value()));
  }

  /** Whether another round would bring no news, so that a plain read may stay stale for ever. */
  private boolean learnsNothing() {
    for (Event event : events) {
      boolean synchronizes = event.reads && !event.isPlain() && event.at().slot != Control.CLOCK;
      Event latest = synchronizes ? event.at().write(event.at().writes.size()) : null;
      boolean fence = event.fence != null && !event.site.method.equals("<init>");
      if (fence || (latest != null && latest != event.source && latest.strand != event.strand)) {
        return false;
      }
    }
    return true;
  }

  /** Whether it would repeat even if nothing but its own causes had happened. */
  boolean holdsAfter(int[] causes) {
    for (Event event : events) {
      if (event.failsSpuriously()) {
        return false;
      }
      for (int rank = event.sourceRank() + 1;
          event.reads && rank <= event.at().writes.size();
          rank++) {
        Event later = event.at().writes.get(rank - 1);
        if (later.strand != event.strand
            && event.at().slot != Control.CLOCK
            && Clocks.has(causes, later)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether a value that it writes for a moment could let a stuck strand go on. */
  boolean mayRelease(Strand other) {
    for (Event write : events) {
      if (!write.writes
          || write.at().slot == Control.CLOCK
          || write.at().slot.same(write.written, write.at().value())) {
        continue;
      }
      Event waiting = other.pending;
      if (waiting != null
          && waiting.location == write.location
          && waiting.guard != null
          && waiting.guard.test(write.written)) {
        return true;
      }
      List<Event> theirs =
          other.spin == null
              ? List.of()
              : other.spin.events.stream().filter(e -> e.location == write.location).toList();
      // One that toggles the variable too is merely taking turns at the same lock.
      if (!theirs.isEmpty()
          && theirs.stream().noneMatch(e -> e.writes && !e.at().slot.same(e.found, e.written))) {
        return true;
      }
    }
    return false;
  }
}
