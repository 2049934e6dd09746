package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Operation;

/** Broken: two threads can read the same count, and one increment is then lost. */
public final class RacyCounter {
  private int count;

  @Operation
  public int increment() {
    return ++count;
  }

  @Operation
  public int get() {
    return count;
  }
}
