package dev.lockfree.verify.memory;

import java.util.Arrays;

/** A vector clock, which never changes: for each thread, how many of its events are known. */
final class EventClock {
  static final EventClock ZERO = new EventClock(new int[0]);

  private final int[] counts;

  private EventClock(int[] counts) {
    this.counts = counts;
  }

  /** No thread from this number on has an event in it. */
  int threads() {
    return counts.length;
  }

  int at(int thread) {
    return thread < counts.length ? counts[thread] : 0;
  }

  /** Adds the latest event of a thread. */
  EventClock with(int thread, int index) {
    int[] more = Arrays.copyOf(counts, Math.max(counts.length, thread + 1));
    more[thread] = index;
    return new EventClock(more);
  }

  EventClock join(EventClock other) {
    if (includes(other)) {
      return this;
    } else if (other.includes(this)) {
      return other;
    }
    int[] joined = new int[Math.max(counts.length, other.counts.length)];
    Arrays.setAll(joined, thread -> Math.max(at(thread), other.at(thread)));
    return new EventClock(joined);
  }

  private boolean includes(EventClock other) {
    for (int thread = 0; thread < other.counts.length; thread++) {
      if (at(thread) < other.counts[thread]) {
        return false;
      }
    }
    return true;
  }
}
