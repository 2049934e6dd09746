package dev.lockfree.verify.explore;

import org.jspecify.annotations.Nullable;

/** Decides which strand goes next, and what its event does. */
interface Strategy {
  /** An execution is about to start, perhaps the same one again. */
  void begin(Execution execution);

  /** Returns a strand, having set its event's choice; or null to end the execution. */
  @Nullable Strand next(Execution execution);

  /** Tells that an event could have come after one that has just been performed. */
  void race(Event earlier);

  /** Whether other executions cover what a spinning strand would do once its variables change. */
  default boolean isSystematic() {
    return false;
  }
}
