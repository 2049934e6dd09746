package dev.lockfree.verify.explore.foreign;

import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.ObjectState;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ForeignCall;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.scenario.Assumption;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/**
 * Accounts for what code that is not rewritten does to arrays: each is read element by element
 * before the call, and what the call changed is written after it.
 */
final class ForeignArrays {
  /** Where a read is placed that the code did not ask for. */
  static final Site RESULT = Site.synthetic("result");

  /** Of a longer array, only the first elements are read, and those that already have events. */
  private static final int MAX_ELEMENTS = 256;

  private final ForeignParts parts;
  private final Heap heap;
  private final Machine.Memory memory;
  private final boolean recorded;

  ForeignArrays(ForeignParts parts, Machine.Memory memory, boolean recorded) {
    this.parts = parts;
    this.heap = parts.heap();
    this.memory = memory;
    this.recorded = recorded;
  }

  private ControlledThread self() {
    return parts.threads().current();
  }

  boolean isWatched(Object array, Site site) {
    if (!recorded) {
      return self().journal.isOpen() || heap.isPersistent(array);
    } else if (!parts.escape().isPrivate(heap.state(array))
        || parts.escape().recordsPrivate(array, true, site)) {
      return true;
    }
    heap.journal(self(), array, null, 0);
    return false;
  }

  /**
   * With {@code partly}, the call may look at only some elements, so reading one is no data race.
   */
  void pass(ForeignCall call, Object array, boolean writes, boolean partly) {
    PendingCall pending = PendingCall.of(call);
    read(array, partly ? RESULT : call.site, pending.seen);
    if (writes && pending.arrays.stream().noneMatch(other -> other == array)) {
      pending.arrays.add(array);
    }
  }

  void read(Object array, Site site, List<SlotValue> seen) {
    self().activity.accessed();
    if (!recorded) {
      return;
    }
    Slot slot = Slots.ofArray(array);
    ObjectState state = heap.state(array);
    for (int i = 0; i < Array.getLength(array); i++) {
      if (i < MAX_ELEMENTS || heap.located(state, slot, i) != null) {
        seen.add(
            new SlotValue(
                array, slot, i, memory.access(array, slot, i, Access.READ, null, null, site)));
      } else if (state.isShared()) {
        parts.assumptions().assume(Assumption.Kind.LONG_ARRAYS, site);
      }
    }
  }

  /** Shows the call what was read, and keeps what it may overwrite. */
  void prepare(PendingCall pending) {
    SlotValue.show(pending.seen, heap);
    for (Object array : pending.arrays) {
      pending.copies.add(copy(array));
    }
    pending.events = parts.log().events().size();
  }

  private static Object copy(Object array) {
    int length = Array.getLength(array);
    Object copy = Array.newInstance(array.getClass().getComponentType(), length);
    System.arraycopy(array, 0, copy, 0, length);
    return copy;
  }

  /** Takes back what the call stored into arrays, and stores it again by steps. */
  void writeBack(PendingCall pending, Site site) {
    List<SlotValue> changes = new ArrayList<>();
    boolean undisturbed = parts.log().events().size() == pending.events;
    for (int n = 0; n < pending.arrays.size(); n++) {
      Object array = pending.arrays.get(n);
      Slot slot = Slots.ofArray(array);
      for (int i = 0; i < Array.getLength(array); i++) {
        Object old = slot.get(pending.copies.get(n), i);
        if (!slot.same(old, slot.get(array, i))) {
          changes.add(new SlotValue(array, slot, i, slot.get(array, i)));
          slot.set(array, i, undisturbed ? old : slot.get(array, i));
        }
      }
    }
    heap.endForeignView();
    for (SlotValue change : changes) {
      memory.access(
          change.target(), change.slot(), change.index(), Access.WRITE, null, change.value(), site);
    }
  }
}
