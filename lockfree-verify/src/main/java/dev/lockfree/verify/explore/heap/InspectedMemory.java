package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** Memory while an invariant or a result is looked at. It sees the latest values. */
public final class InspectedMemory extends UnrecordedMemory {
  private final Heap heap;
  private final Precision precision;
  private boolean watching;

  public InspectedMemory(Heap heap, Precision precision) {
    this.heap = heap;
    this.precision = precision;
  }

  /** Sets whether the fields that are read become watchpoints. */
  public void watchFields(boolean watches) {
    watching = watches;
  }

  @Override
  protected void accessing(
      @Nullable Object target, Slot slot, int index, Access access, Site site) {
    if (watching && !slot.isFinal()) {
      precision.watch(slot);
    }
  }

  @Override
  protected void store(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    heap.write(target, slot, index, value);
  }
}
