package dev.lockfree.verify.explore.search;

import java.util.Arrays;

/** A count for each thread, by its id. */
final class ThreadCounts {
  private int[] counts = new int[8];

  int of(int thread) {
    return thread < counts.length ? counts[thread] : 0;
  }

  /** Returns the count before. */
  int increment(int thread) {
    counts = thread < counts.length ? counts : Arrays.copyOf(counts, 2 * thread);
    return counts[thread]++;
  }

  void clear() {
    Arrays.fill(counts, 0);
  }
}
