package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.instrument.Transfer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads all that an object holds, for code that will look at it where no hook is. */
final class DeepReads {
  private static final int MAX_OBJECTS = 200;
  private static final Site RESULT = ForeignObjects.RESULT;

  private final Engine engine;

  DeepReads(Engine engine) {
    this.engine = engine;
  }

  /** Reads what a result holds, and leaves in real memory the values that were read. */
  void read(Object result) {
    if (!engine.execution().isRecording()) {
      return;
    }
    List<SlotValue> seen = new ArrayList<>();
    Set<Object> visited = Collections.newSetFromMap(new IdentityHashMap<>());
    int next = 0;
    for (Object object = result; visited.size() < MAX_OBJECTS; object = seen.get(next++).value()) {
      if (object != null
          && !Transfer.isShared(object)
          && !(object instanceof Enum)
          && visited.add(object)) {
        readOnce(object, seen);
      }
      if (next == seen.size()) {
        break;
      }
    }
    SlotValue.show(seen, engine.heap);
  }

  private void readOnce(Object object, List<SlotValue> seen) {
    if (object.getClass().isArray()) {
      engine.foreignArrays.read(object, RESULT, seen);
    } else if (object instanceof Optional<?> optional && optional.isPresent()) {
      Object[] holder = {optional.get()};
      seen.add(new SlotValue(holder, Slots.ofArray(holder), 0, holder[0]));
    } else if (object instanceof Shadowed) {
      Slot[] fields = engine.heap.sandbox.slots().instanceFields(object.getClass());
      for (int i = 0; fields != null && i < fields.length; i++) {
        Object value =
            engine.accesses.access(object, fields[i], 0, fields[i].reading(), null, null, RESULT);
        seen.add(new SlotValue(object, fields[i], 0, value));
      }
    } else if (ForeignObjects.holdsState(object) && !ForeignObjects.locksItself(object)) {
      engine.foreign.touch(object, false, RESULT);
    }
  }
}
