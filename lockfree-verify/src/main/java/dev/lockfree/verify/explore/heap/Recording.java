package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.explore.visibility.WeakMemory;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops the recording of events. Either may be done only while one thread is alone, and
 * makes the present values the initial ones.
 */
public final class Recording {
  private final Heap heap;
  private final Watchpoints watchpoints;
  private final @Nullable WeakMemory weak;
  private final Modes modes;

  public Recording(Heap heap, Watchpoints watchpoints, @Nullable WeakMemory weak, Modes modes) {
    this.heap = heap;
    this.watchpoints = watchpoints;
    this.weak = weak;
    this.modes = modes;
  }

  public void start() {
    restart(Modes.Mode.RECORDING);
  }

  public void stop() {
    restart(Modes.Mode.ALONE);
  }

  private void restart(Modes.Mode mode) {
    heap.forgetLocations();
    watchpoints.forgetConflicts();
    if (weak != null) {
      weak.forgetEvents();
    }
    modes.enter(mode);
  }
}
