package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.hooks.ForeignCall;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one execution knows of an object. Only the {@link Heap} changes it. */
public final class ObjectState extends SyncSlot.Holder {
  static final Location[] NO_LOCATIONS = {};

  /** A foreign object's operand, of which it may be a view. */
  public record Backing(ForeignCall call, int index, Object object) {}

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

  /** Whether a reference to it was stored in an older object, or in a static field. */
  boolean hasEscapedEarly;

  Location[] fields = NO_LOCATIONS;
  @Nullable Map<Integer, Location[]> elements;
  List<Backing> backings = List.of();

  ObjectState(Object object) {
    super(object);
  }

  public @Nullable Initialization origin() {
    return origin;
  }

  public @Nullable Integer lastingHash() {
    return lastingHash;
  }

  public boolean isShared() {
    return owner == null;
  }

  public List<Backing> backings() {
    return backings;
  }

  /** Forgets all that an earlier execution knew. */
  void renew(long next) {
    execution = next;
    birth = 0;
    hasEscapedEarly = false;
    backings = List.of();
    clearValues();
  }
}
