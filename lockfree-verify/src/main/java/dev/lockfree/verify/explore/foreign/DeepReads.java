package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads all that an object holds, for code that will look at it where no hook is. */
final class DeepReads {
  private static final int MAX_OBJECTS = 200;
  private static final Site RESULT = ForeignArrays.RESULT;

  private final ForeignParts parts;
  private final Heap heap;
  private final Machine.Memory memory;
  private final ForeignArrays arrays;
  private final ForeignObjects objects;

  DeepReads(
      ForeignParts parts, Machine.Memory memory, ForeignArrays arrays, ForeignObjects objects) {
    this.parts = parts;
    this.heap = parts.heap();
    this.memory = memory;
    this.arrays = arrays;
    this.objects = objects;
  }

  /** Reads what a result holds, and leaves in real memory the values that were read. */
  void read(Object result) {

    List<SlotValue> seen = new ArrayList<>();
    Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
    int next = 0;
    for (Object object = result; ; object = seen.get(next++).value()) {
      if (object != null
          && !Transfer.isShared(object)
          && !(object instanceof Enum)
          && visited.add(object)) {
        readOnce(object, seen);
      }
      if (next == seen.size()) {
        break;
      } else if (visited.size() == MAX_OBJECTS) {
        parts.assumptions().assumeAt(Assumption.Kind.LARGE_RESULTS, RESULT);
        break;
      }
    }
    SlotValue.show(seen, heap);
  }

  private void readOnce(Object object, List<SlotValue> seen) {
    if (object.getClass().isArray()) {
      arrays.read(object, RESULT, seen);
    } else if (object instanceof Optional<?> optional && optional.isPresent()) {
      Object[] holder = {optional.get()};
      seen.add(new SlotValue(holder, Slots.ofArray(holder), 0, holder[0]));
    } else if (object instanceof Shadowed) {
      Slot[] fields = heap.fieldsOf(object);
      for (int i = 0; fields != null && i < fields.length; i++) {
        Object value = memory.access(object, fields[i], 0, fields[i].reading(), null, null, RESULT);
        seen.add(new SlotValue(object, fields[i], 0, value));
      }
    } else if (ForeignObjects.holdsState(object) && !ForeignObjects.locksItself(object)) {
      objects.touch(object, false, RESULT);
    }
  }
}
