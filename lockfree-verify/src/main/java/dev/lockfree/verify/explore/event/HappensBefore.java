package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Java's happens-before over the events of one execution, which are added in order. */
public final class HappensBefore {
  private static final class View {
    int[] known = VectorClock.ZERO;

    /** What an acquire fence would add, and what the last release fence gave to later writes. */
    int[] acquirable = VectorClock.ZERO;

    int[] fenced = VectorClock.ZERO;
  }

  private final boolean cumulative;
  private final List<View> views = new ArrayList<>();
  private final List<int[]> before = new ArrayList<>();
  private final List<int[]> released = new ArrayList<>();

  /** If cumulative: for each volatile write, by rank, what it and those before it released. */
  private final Map<Location, NavigableMap<Integer, int[]>> releasedUpTo = new IdentityHashMap<>(0);

  /** Makes an empty order, in which a read follows only the write that it reads. */
  public HappensBefore() {
    this(false);
  }

  private HappensBefore(boolean cumulative) {
    this.cumulative = cumulative;
  }

  /**
   * The order of a finished execution as the language has it: a volatile read follows every earlier
   * volatile write of its variable, and not only the one that it reads.
   */
  public static HappensBefore of(List<Event> events) {
    HappensBefore order = new HappensBefore(true);
    for (Event event : events) {
      order.add(event);
    }
    return order;
  }

  private View view(int thread) {
    while (views.size() <= thread) {
      views.add(new View());
    }
    return views.get(thread);
  }

  public void add(Event event) {
    View view = view(event.thread());
    int[] carried =
        event.source == null || event.isPlain()
            ? VectorClock.ZERO
            : released.get(event.source.position);
    if (event.reads()) {
      view.acquirable = VectorClock.join(view.acquirable, carried);
      view.known = event.mode().acquires() ? VectorClock.join(view.known, carried) : view.known;
      if (cumulative && event.mode() == Mode.VOLATILE) {
        view.known = VectorClock.join(view.known, releasedUpTo(event.at(), event.source));
      }
    }
    Fence fence = event.step.fence();
    if (fence == Fence.FULL || fence == Fence.ACQUIRE || fence == Fence.LOAD_LOAD) {
      view.known = VectorClock.join(view.known, view.acquirable);
    }
    if (fence == Fence.FULL || fence == Fence.RELEASE || fence == Fence.STORE_STORE) {
      view.fenced = VectorClock.with(view.known, event);
    }
    before.add(view.known);
    if (!event.writes || event.isPlain()) {
      released.add(VectorClock.ZERO);
    } else {
      boolean releases = event.step.access().write().releases();
      released.add(
          VectorClock.join(releases ? VectorClock.with(view.known, event) : view.fenced, carried));
      if (cumulative && event.step.access().write() == Mode.VOLATILE) {
        accumulate(event);
      }
    }
  }

  private int[] releasedUpTo(Location location, @Nullable Event write) {
    NavigableMap<Integer, int[]> byRank = releasedUpTo.get(location);
    Map.Entry<Integer, int[]> last =
        byRank == null ? null : byRank.floorEntry(location.rankOf(write));
    return last == null ? VectorClock.ZERO : last.getValue();
  }

  private void accumulate(Event write) {
    int[] own = released.get(write.position);
    int[] all = VectorClock.join(releasedUpTo(write.at(), write), own);
    NavigableMap<Integer, int[]> byRank =
        releasedUpTo.computeIfAbsent(write.at(), unused -> new TreeMap<>());
    byRank.put(write.rank, all);
    // It may have landed before writes that were made earlier.
    byRank.tailMap(write.rank, false).replaceAll((rank, later) -> VectorClock.join(later, own));
  }

  /** The other threads' events that happen before whatever the thread does next. */
  public int[] known(int thread) {
    return view(thread).known;
  }

  public boolean orders(Event first, Event second) {
    return first.thread() == second.thread()
        ? first.index < second.index
        : VectorClock.has(before.get(second.position), first);
  }
}
