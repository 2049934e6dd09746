package dev.lockfree.verify.explore;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts some events of an execution in an equivalent order that has few switches of thread. */
final class Reordering {
  private static final int MAX_TRIES = 2000;

  private final Execution execution;
  private final int[] limit;
  private final Map<Event, int[]> extra = new IdentityHashMap<>();
  private final List<Event> order = new ArrayList<>();
  private final int[] done;
  private List<Event> best;
  private int fewest = Integer.MAX_VALUE;
  private int tries;

  private Reordering(Execution execution, List<Event> events, List<CallRecord> moments) {
    this.execution = execution;
    this.best = events;
    limit = new int[execution.strands.size()];
    done = new int[limit.length];
    events.forEach(event -> limit[event.strand.id] = event.index);
    int[] returned = Clocks.NONE;
    Set<CallRecord> open = new HashSet<>();
    for (CallRecord call : moments) {
      if (open.add(call)) {
        extra.put(call.begin, returned);
      } else if (call.end != null) {
        returned = Clocks.with(returned, call.end);
      }
    }
  }

  /** In the result, a call that returns before another begins in {@code moments} still does. */
  static List<Event> of(Execution execution, List<Event> events, List<CallRecord> moments) {
    Reordering search = new Reordering(execution, events, moments);
    search.extend(0, events.size());
    return search.best;
  }

  private void extend(int switches, int total) {
    if (order.size() == total) {
      best = List.copyOf(order);
      fewest = switches;
    }
    for (Strand strand : execution.strands) {
      if (switches + 1 >= fewest || (tries++ > MAX_TRIES && fewest < Integer.MAX_VALUE)) {
        return;
      }
      int size = order.size();
      while (done[strand.id] < limit[strand.id] && isReady(strand.events.get(done[strand.id]))) {
        order.add(strand.events.get(done[strand.id]++));
      }
      if (order.size() > size) {
        extend(switches + 1, total);
        done[strand.id] -= order.size() - size;
        order.subList(size, order.size()).clear();
      }
    }
  }

  private boolean isReady(Event event) {
    int[] needed = Clocks.join(event.causes, extra.getOrDefault(event, Clocks.NONE));
    for (int id = 0; id < needed.length; id++) {
      if (id != event.strand.id && needed[id] > done[id]) {
        return false;
      }
    }
    // The sequential start comes first, though no event says so.
    return event.strand.id == 0 || event.strand.identity.parent != null || done[0] == limit[0];
  }
}
