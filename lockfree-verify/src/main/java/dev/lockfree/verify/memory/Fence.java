package dev.lockfree.verify.memory;

/** The fences of {@code VarHandle}. */
public enum Fence {
  /** Orders earlier reads before later reads. */
  LOAD_LOAD,
  /** Orders earlier writes before later writes. */
  STORE_STORE,
  /** Orders earlier reads before all later accesses. */
  ACQUIRE,
  /** Orders all earlier accesses before later writes. */
  RELEASE,
  /** Orders everything. */
  FULL
}
