package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ForeignCall;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;

/**
 * Accounts for what code that is not rewritten does to arrays: each is read element by element
 * before the call, and what the call changed is written after it.
 */
final class ForeignArrays {
  /** Of a longer array, only the first elements are read, and those that already have events. */
  private static final int MAX_ELEMENTS = 256;

  private final Engine engine;

  ForeignArrays(Engine engine) {
    this.engine = engine;
  }

  boolean isWatched(Object array) {
    Execution run = engine.execution();
    if (!run.isRecording()) {
      return run.current().progress.isJournaling() || engine.heap.isPersistent(array);
    } else if (!engine.accesses.isPrivate(engine.heap.shadow(array))
        || Accesses.recordsPrivate(run, array, true)) {
      return true;
    }
    run.current().progress.journal(engine.heap, array, null, 0);
    return false;
  }

  /**
   * With {@code partly}, the call may look at only some elements, so reading one is no data race.
   */
  void pass(ForeignCall call, Object array, boolean writes, boolean partly) {
    PendingCall pending = PendingCall.of(call);
    read(array, partly ? ForeignObjects.RESULT : call.site, pending.seen);
    if (writes && pending.arrays.stream().noneMatch(other -> other == array)) {
      pending.arrays.add(array);
    }
  }

  void read(Object array, Site site, List<SlotValue> seen) {
    Execution run = engine.execution();
    run.current().progress.looked();
    if (!run.isRecording()) {
      return;
    }
    Slot slot = Slots.ofArray(array);
    Shadow shadow = engine.heap.shadow(array);
    for (int i = 0; i < Array.getLength(array); i++) {
      if (i < MAX_ELEMENTS || engine.heap.located(shadow, slot, i) != null) {
        seen.add(
            new SlotValue(
                array,
                slot,
                i,
                engine.accesses.access(array, slot, i, Access.READ, null, null, site)));
      } else if (shadow.owner == null) {
        run.markIncomplete();
      }
    }
  }

  /** Shows the call what was read, and keeps what it may overwrite. */
  void prepare(PendingCall pending) {
    SlotValue.show(pending.seen, engine.heap);
    for (Object array : pending.arrays) {
      pending.copies.add(copy(array));
    }
    pending.events = engine.execution().log.events().size();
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
    boolean undisturbed = engine.execution().log.events().size() == pending.events;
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
    engine.heap.restore();
    for (SlotValue change : changes) {
      engine.accesses.access(
          change.target(), change.slot(), change.index(), Access.WRITE, null, change.value(), site);
    }
  }
}
