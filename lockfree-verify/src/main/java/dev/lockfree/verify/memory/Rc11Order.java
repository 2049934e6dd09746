package dev.lockfree.verify.memory;

import java.util.ArrayList;
import java.util.List;

/**
 * Happens-before in {@link Rc11}, as vector clocks: program order and synchronizes-with.
 *
 * <ul>
 *   <li>A release write heads a release sequence: itself, its thread's later writes to the
 *       variable, and the updates that read any of those, one after another. A release fence heads
 *       those of all its thread's later writes.
 *   <li>The head synchronizes with an acquire read of any write in the sequence, and with an
 *       acquire fence after any read of one.
 * </ul>
 *
 * <p>A store-store fence counts as a release fence, and a load-load fence as an acquire fence.
 * Fences order plain accesses as they do opaque ones.
 */
final class Rc11Order {
  private static final class View {
    final List<GraphEvent> events = new ArrayList<>();

    /** The other threads' events that happen before this one's next. */
    EventClock known = EventClock.ZERO;

    /** What an acquire fence would add. */
    EventClock acquirable = EventClock.ZERO;

    /** What the last release fence gives to later writes. */
    EventClock fenced = EventClock.ZERO;
  }

  private final Table<View> views = new Table<>();

  /** For each access, what its thread's last release write to the variable released. */
  private final Table<EventClock> heads = new Table<>();

  /** For each write, what a read of it can acquire. */
  private final Table<EventClock> released = new Table<>();

  static boolean releases(GraphEvent event) {
    return event.fence == null
        ? event.write && event.mode.releases()
        : event.fence != Fence.ACQUIRE && event.fence != Fence.LOAD_LOAD;
  }

  private static boolean acquires(GraphEvent event) {
    return event.fence == null
        ? !event.write && event.mode.acquires()
        : event.fence != Fence.RELEASE && event.fence != Fence.STORE_STORE;
  }

  /**
   * Adds an event. Returns, of each other thread, the last event that happens before it but not
   * before its predecessor. Each of those releases.
   */
  List<GraphEvent> add(GraphEvent event) {
    View view = views.getOrPut(event.thread, View::new);
    view.events.add(event);
    EventClock before = view.known;
    EventClock carried = event.source == null ? EventClock.ZERO : released.get(event.source.id);
    if (event.isRead()) {
      view.acquirable = view.acquirable.join(carried);
    }
    if (acquires(event)) {
      view.known = before.join(event.fence == null ? carried : view.acquirable);
    }
    if (event.fence == null) {
      EventClock head = heads.put(event.id, head(event, view));
      if (event.write) {
        released.put(
            event.id, head.join(view.fenced).join(event.atomic ? carried : EventClock.ZERO));
      }
    } else if (releases(event)) {
      view.fenced = view.known.with(event.thread, event.index);
    }
    return view.known == before ? List.of() : learnt(event.thread, before, view.known);
  }

  private EventClock head(GraphEvent access, View view) {
    if (releases(access)) {
      return view.known.with(access.thread, access.index);
    }
    GraphEvent last = access.variable().lastBefore(access);
    return last == null ? EventClock.ZERO : heads.get(last.id);
  }

  private List<GraphEvent> learnt(int self, EventClock before, EventClock after) {
    List<GraphEvent> learnt = new ArrayList<>(2);
    for (int thread = 0; thread < after.threads(); thread++) {
      if (thread != self && after.at(thread) > before.at(thread)) {
        learnt.add(views.get(thread).events.get(after.at(thread) - 1));
      }
    }
    return learnt;
  }

  /**
   * Of each thread, the last access to the same variable that happens before an access. That one is
   * its thread's latest event, or would be the next.
   */
  List<GraphEvent> lastAccessesBefore(GraphEvent access) {
    return access.variable().lastBefore(access, views.getOrPut(access.thread, View::new).known);
  }
}
