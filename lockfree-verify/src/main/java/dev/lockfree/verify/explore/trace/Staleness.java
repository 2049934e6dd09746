package dev.lockfree.verify.explore.trace;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Explains why an access of a weak execution could miss a write. */
public final class Staleness {
  private final Execution execution;

  Staleness(Execution execution) {
    this.execution = execution;
  }

  /** The write that an access missed, or landed before; null if it missed none. */
  public static @Nullable Event missedBy(Event event) {
    if (!event.isAccess()) {
      return null;
    }
    for (int rank = rank(event) + 1; rank <= event.at().lastRank(); rank++) {
      Event write = requireNonNull(event.at().write(rank));
      if (write.position < event.position) {
        return write;
      }
    }
    return null;
  }

  private static int rank(Event event) {
    return event.at().rankOf(event.writes ? event : event.source);
  }

  /**
   * Finds a chain of causes from the missed write to the access, and returns the pairs of one
   * thread's accesses on it that nothing keeps in order.
   */
  List<Event[]> unorderedPairs(Event access, Event missed) {
    Map<Event, Event> from = new IdentityHashMap<>(Map.of(missed, missed));
    Deque<Event> open = new ArrayDeque<>(List.of(missed));
    List<Event> shared =
        execution.events().stream().filter(e -> e.isAccess() && e.at().isShared()).toList();
    while (!open.isEmpty() && !from.containsKey(access)) {
      Event event = open.remove();
      for (Event next : shared) {
        if (leadsTo(event, next) && from.putIfAbsent(next, event) == null) {
          open.add(next);
        }
      }
    }
    List<Event[]> pairs = new ArrayList<>();
    for (Event event = access;
        event != missed && from.containsKey(event);
        event = requireNonNull(from.get(event))) {
      Event before = requireNonNull(from.get(event));
      if (before.thread() == event.thread() && !isOrdered(before, event)) {
        pairs.add(0, new Event[] {before, event});
      }
    }
    return pairs;
  }

  private static boolean leadsTo(Event first, Event second) {
    if (first.thread() == second.thread() || first.at() != second.at()) {
      return first.thread() == second.thread() && first.index < second.index;
    }
    return second.source == first || (second.writes && rank(second) > rank(first));
  }

  private boolean isOrdered(Event first, Event second) {
    Set<Fence> fences = EnumSet.noneOf(Fence.class);
    execution.log().of(first.thread()).subList(first.index, second.index - 1).stream()
        .filter(e -> !e.site().method.equals("<init>"))
        .map(e -> e.step.fence())
        .filter(Objects::nonNull)
        .forEach(fences::add);
    boolean x86 = execution.settings().memory() == MemoryModel.X86;
    if (fences.contains(Fence.FULL)
        || (first.reads() && first.step.access().read().acquires())
        || (second.writes && second.step.access().write().releases())) {
      return true;
    } else if (first.writes && !second.writes) {
      return (first.step.access().write() == Mode.VOLATILE
              && (x86 || second.step.access().read() == Mode.VOLATILE))
          || (x86 && first.reads());
    } else if (first.writes) {
      return x86 || fences.contains(Fence.RELEASE) || fences.contains(Fence.STORE_STORE);
    }
    boolean dependent =
        execution.settings().memory() == MemoryModel.ARM && second.at().target == first.found;
    return x86
        || dependent
        || second.writes
        || fences.contains(Fence.ACQUIRE)
        || fences.contains(Fence.LOAD_LOAD);
  }
}
