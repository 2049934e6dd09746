package dev.lockfree.verify.explore;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one execution knows of an object. */
final class Shadow {
  final Object object;
  final long stamp;

  /** Whether the object outlives the execution, so that writes to it must be undone. */
  final boolean persistent;

  /** Its locations since recording last began: a list of fields, and a map of elements. */
  long epoch;

  @Nullable Location fields;
  @Nullable Map<Integer, Location> elements;

  /** How many times its monitor is held, and who waits on it. */
  int holds;

  List<Identity> waiters = List.of();

  /** For a {@link Thread}. */
  @Nullable Identity identity;

  /** What happened before its constructor's end, unless it escaped earlier. For {@code java}. */
  int @Nullable [] frozen;

  boolean escaped;

  private @Nullable Object @Nullable [] controls;
  private @Nullable Map<Strand, Route> routes;

  /** How one strand came by the reference. */
  static final class Route {
    /** What it is sure to see there, having come through a final field. */
    int[] floor = Clocks.NONE;

    @Nullable Event firstRead;
    @Nullable Event lastRead;
  }

  Shadow(Object object, long stamp, boolean persistent) {
    this.object = object;
    this.stamp = stamp;
    this.persistent = persistent;
  }

  @Nullable Object[] controls() {
    controls = controls == null ? new Object[Control.COUNT] : controls;
    return controls;
  }

  Route route(Strand strand) {
    routes = routes == null ? new IdentityHashMap<>(2) : routes;
    return routes.computeIfAbsent(strand, unused -> new Route());
  }
}
