package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.List;

/** Java's happens-before over the events of one execution, which are added in order. */
final class HappensBefore {
  private static final class View {
    int[] known = Clocks.NONE;

    /** What an acquire fence would add, and what the last release fence gave to later writes. */
    int[] acquirable = Clocks.NONE;

    int[] fenced = Clocks.NONE;
  }

  private final boolean cumulative;
  private final View[] views = new View[Execution.MAX_STRANDS];
  private final List<int[]> before = new ArrayList<>();
  private final List<int[]> released = new ArrayList<>();

  /**
   * Makes an empty order.
   *
   * @param cumulative whether a volatile read follows every earlier volatile write of its variable,
   *     as the language says, and not only the one that it reads
   */
  HappensBefore(boolean cumulative) {
    this.cumulative = cumulative;
  }

  static HappensBefore of(List<Event> events) {
    HappensBefore order = new HappensBefore(true);
    events.forEach(order::add);
    return order;
  }

  private View view(Strand strand) {
    views[strand.id] = views[strand.id] == null ? new View() : views[strand.id];
    return views[strand.id];
  }

  void add(Event event) {
    View view = view(event.strand);
    int[] carried =
        event.source == null || event.isPlain() ? Clocks.NONE : released.get(event.source.position);
    if (event.reads) {
      view.acquirable = Clocks.join(view.acquirable, carried);
      view.known = event.access.read().acquires() ? Clocks.join(view.known, carried) : view.known;
      if (cumulative && event.access.read() == Mode.VOLATILE) {
        followEarlierWrites(event, view);
      }
    }
    if (event.fence == Fence.FULL
        || event.fence == Fence.ACQUIRE
        || event.fence == Fence.LOAD_LOAD) {
      view.known = Clocks.join(view.known, view.acquirable);
    }
    if (event.fence == Fence.FULL
        || event.fence == Fence.RELEASE
        || event.fence == Fence.STORE_STORE) {
      view.fenced = Clocks.with(view.known, event);
    }
    before.add(view.known);
    if (!event.writes || event.isPlain()) {
      released.add(Clocks.NONE);
    } else {
      released.add(
          Clocks.join(
              event.access.write().releases() ? Clocks.with(view.known, event) : view.fenced,
              carried));
    }
  }

  private void followEarlierWrites(Event read, View view) {
    for (int rank = read.sourceRank(); rank > Math.max(0, read.sourceRank() - 64); rank--) {
      Event write = requireNonNull(read.at().write(rank));
      if (write.position < read.position && write.access.write() == Mode.VOLATILE) {
        view.known = Clocks.join(view.known, released.get(write.position));
      }
    }
  }

  /** The other strands' events that happen before whatever the strand does next. */
  int[] known(Strand strand) {
    return view(strand).known;
  }

  boolean orders(Event first, Event second) {
    return first.strand == second.strand
        ? first.index < second.index
        : Clocks.has(before.get(second.position), first);
  }
}
