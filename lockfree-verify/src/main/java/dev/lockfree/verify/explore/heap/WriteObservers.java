package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** The two that must hear of a write to shared memory: static initialisers, and invariants. */
public record WriteObservers(InitializerLog initializers, Watchpoints watchpoints) {
  void wrote(@Nullable Object target, Slot slot, int index) {
    initializers.overwritten(target, slot, index);
    watchpoints.wrote(slot);
  }

  Location.@Nullable Conflicts conflictsOf(Slot slot) {
    return watchpoints.conflictsOf(slot);
  }
}
