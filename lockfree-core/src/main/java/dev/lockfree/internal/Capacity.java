package dev.lockfree.internal;

/** Checks the capacity of a bounded structure. */
public final class Capacity {
  /** The greatest capacity. It leaves room for a dummy node, and for rounding an array's length. */
  public static final int MAX = 1 << 30;

  private Capacity() {}

  /** Returns {@code capacity}, or throws if it is below 1 or above {@link #MAX}. */
  public static int check(int capacity) {
    if (capacity < 1 || capacity > MAX) {
      throw new IllegalArgumentException("capacity must be from 1 to 2^30, not " + capacity);
    }
    return capacity;
  }
}
