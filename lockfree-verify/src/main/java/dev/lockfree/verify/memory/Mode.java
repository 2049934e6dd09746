package dev.lockfree.verify.memory;

/** How strongly one read or write is ordered: the access modes of {@code VarHandle}. */
public enum Mode {
  /** An ordinary access. */
  PLAIN,
  /** Coherent and eventually visible, but ordering nothing else. */
  OPAQUE,
  /** A read that later accesses stay behind. */
  ACQUIRE,
  /** A write that earlier accesses stay ahead of. */
  RELEASE,
  /** Acquire or release, and in one total order with all other volatile accesses. */
  VOLATILE;

  /** Returns whether a read in this mode acquires. */
  public boolean acquires() {
    return this == ACQUIRE || this == VOLATILE;
  }

  /** Returns whether a write in this mode releases. */
  public boolean releases() {
    return this == RELEASE || this == VOLATILE;
  }
}
