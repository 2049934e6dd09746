package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** Runs a subject's invariants after each write to a field that they were seen to read. */
public final class Watchpoints {
  private final Precision precision;

  /** All accesses to those fields conflict. */
  private Location.@Nullable Conflicts conflicts;

  private @Nullable Runnable check;
  private boolean watchesCalls;

  public Watchpoints(Precision precision) {
    this.precision = precision;
  }

  /**
   * Sets the check, or with null removes it.
   *
   * @param calls whether it also depends on which calls have begun and returned
   */
  public void watch(@Nullable Runnable next, boolean calls) {
    check = next;
    watchesCalls = calls;
    forgetConflicts();
  }

  /** What the beginning and the end of a call conflict with, if anything. */
  public Location.@Nullable Conflicts conflictsOfCalls() {
    return watchesCalls ? conflicts : null;
  }

  boolean isWatching() {
    return check != null;
  }

  void forgetConflicts() {
    conflicts = check == null ? null : new Location.Conflicts();
  }

  Location.@Nullable Conflicts conflictsOf(Slot slot) {
    return check != null && precision.isWatched(slot) ? conflicts : null;
  }

  void wrote(Slot slot) {
    if (check != null && precision.isWatched(slot)) {
      check.run();
    }
  }
}
