package dev.lockfree.verify.explore.visibility;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.memory.MemoryAction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How each thread came by its references. That orders accesses where happens-before does not: under
 * {@code arm} by an address dependency, and under {@code java} by a final field (JLS 17.5).
 */
final class References {
  /** How one thread came by one reference. */
  static final class Route {
    /** What it is sure to see there, having come through a final field. */
    int[] floor = VectorClock.ZERO;

    // The first and the last read that gave it, as the graph numbers them.
    int firstRead = MemoryAction.NO_ADDRESS;
    int lastRead = MemoryAction.NO_ADDRESS;
  }

  /** How threads reach one object. */
  private static final class Reach {
    /** What happened before its constructor's end, unless it escaped earlier. */
    int[] frozen = VectorClock.ZERO;

    /** What it holds in final fields that cannot be seen. */
    List<Object> contents = List.of();

    @Nullable Route[] routes = new Route[4];

    Route of(int thread) {
      routes = thread < routes.length ? routes : Arrays.copyOf(routes, 2 * thread);
      Route route = routes[thread];
      return route != null ? route : (routes[thread] = new Route());
    }
  }

  private final Map<Object, Reach> reaches = new IdentityHashMap<>(8);

  private Reach reach(Object object) {
    Reach reach = reaches.get(object);
    if (reach == null) {
      reach = new Reach();
      reaches.put(object, reach);
    }
    return reach;
  }

  Route route(Object object, int thread) {
    return reach(object).of(thread);
  }

  /** The events that a thread's read of a variable is sure to see, whatever happens before it. */
  int[] guaranteed(int thread, Location location) {
    Reach reach = reach(location.holder.object);
    int[] floor = reach.of(thread).floor;
    return location.slot.isFinal() ? VectorClock.join(floor, reach.frozen) : floor;
  }

  /** A thread has got from one object to another, by a read that may have no number. */
  void followed(int thread, Object holder, boolean isFinal, Object value, int read) {
    if (Transfer.isShared(value)) {
      return;
    }
    Reach outer = reach(holder);
    Reach inner = reach(value);
    Route from = outer.of(thread);
    Route to = inner.of(thread);
    to.floor = VectorClock.join(to.floor, from.floor);
    to.floor = isFinal ? VectorClock.join(to.floor, outer.frozen) : to.floor;
    boolean recorded = read != MemoryAction.NO_ADDRESS;
    if (to.firstRead == MemoryAction.NO_ADDRESS) {
      to.firstRead = recorded ? read : from.firstRead;
    }
    to.lastRead = recorded ? read : from.lastRead;
    for (int i = 0; i < inner.contents.size(); i++) {
      followed(thread, value, true, inner.contents.get(i), MemoryAction.NO_ADDRESS);
    }
  }

  void freeze(Object object, int[] past) {
    reach(object).frozen = past;
  }

  void holds(Object holder, Object value) {
    Reach reach = reach(holder);
    reach.contents = new ArrayList<>(reach.contents);
    reach.contents.add(value);
  }
}
