package dev.lockfree.verify.explore;

import java.util.Arrays;

/** Vector clocks as arrays that never change: for each strand, how many of its events are known. */
final class Clocks {
  static final int[] NONE = {};

  private Clocks() {}

  static int at(int[] clock, int strand) {
    return strand < clock.length ? clock[strand] : 0;
  }

  static boolean has(int[] clock, Event event) {
    return at(clock, event.strand.id) >= event.index;
  }

  static int[] join(int[] a, int[] b) {
    int[] joined = a;
    for (int i = b.length - 1; i >= 0; i--) {
      if (b[i] > at(joined, i)) {
        joined = joined == a ? Arrays.copyOf(a, Math.max(a.length, i + 1)) : joined;
        joined[i] = b[i];
      }
    }
    return joined;
  }

  /** Adds one event, and so its strand's earlier ones. */
  static int[] with(int[] clock, Event event) {
    if (has(clock, event)) {
      return clock;
    }
    int[] more = Arrays.copyOf(clock, Math.max(clock.length, event.strand.id + 1));
    more[event.strand.id] = event.index;
    return more;
  }

  /** Adds an event and all its causes. */
  static int[] after(int[] clock, Event event) {
    return has(clock, event) ? clock : with(join(clock, event.causes), event);
  }
}
