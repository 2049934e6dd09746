package dev.lockfree.verify.check.collection;

import java.util.Arrays;

/** Points that can be blocked but never freed: a union-find that leads to the next free one. */
public final class FreePoints {
  private final int[] next;

  /** Makes the points 0 to {@code end}, the last of which is never blocked. */
  public FreePoints(int end) {
    next = new int[end + 1];
    Arrays.setAll(next, point -> point);
  }

  public int firstFrom(int from) {
    int point = from;
    while (next[point] != point) {
      next[point] = next[next[point]];
      point = next[point];
    }
    return point;
  }

  /** Blocks the points strictly between {@code low} and {@code high}. */
  public void block(int low, int high) {
    for (int point = low + 1; point < high && (point = firstFrom(point)) < high; ) {
      next[point] = point + 1;
    }
  }
}
