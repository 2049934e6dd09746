package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.hooks.ForeignCall;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one execution knows of an object. */
final class Shadow extends Control.Holder {
  /** A foreign object's operand, of which it may be a view. */
  record Backing(ForeignCall call, int index, Object object) {}

  // Kept by the heap.
  /** The initialiser that made the object, if it outlives the execution. */
  @Nullable Initialization origin;

  /** Its identity hash, if an initialiser asked for it. */
  @Nullable Integer lastingHash;

  long execution;
  long epoch;

  /** The only thread that can reach it, if that is known. */
  @Nullable ControlledThread owner;

  /** When it was made, by {@link Heap#births}; 0 if that was not seen. */
  long birth;

  Location[] fields = Heap.NO_LOCATIONS;
  @Nullable Map<Integer, Location[]> elements;

  // Kept by Locks, Threads, ForeignObjects and WeakMemory, one each.
  List<Identity> waiters = List.of();
  @Nullable Identity identity;
  List<Backing> backings = List.of();
  WeakMemory.@Nullable Reach reach;

  Shadow(Object object) {
    super(object);
  }

  /** Forgets all that an earlier execution knew. */
  void renew(long next) {
    execution = next;
    birth = 0;
    waiters = List.of();
    identity = null;
    backings = List.of();
    reach = null;
    clearControls();
  }
}
