package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.hooks.Slot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A variable, with the value that the running thread has read from it or is to write. */
record SlotValue(Object target, Slot slot, int index, @Nullable Object value) {
  /** Puts values that were read into real memory, where code that is not rewritten sees them. */
  static void show(List<SlotValue> seen, Heap heap) {
    for (SlotValue each : seen) {
      if (!each.slot.same(each.value, each.slot.get(each.target, each.index))) {
        heap.showToForeignCode(each.target, each.slot, each.index, each.value);
      }
    }
  }
}
