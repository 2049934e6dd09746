package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** A field of an object or a class, or an element of an array. Targets are compared by identity. */
public record Variable(@Nullable Object target, Slot slot, int index) {
  @Override
  public boolean equals(Object other) {
    return other instanceof Variable it
        && it.target == target
        && it.slot.equals(slot)
        && it.index == index;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(target) + 31 * slot.hashCode() + index;
  }

  public @Nullable Object get() {
    return slot.get(target, index);
  }
}
