package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Abstraction;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Invariant;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The array queue of Herlihy and Wing (TOPLAS 1990). It is linearizable, although where an add
 * takes effect depends on what happens later, and its removal waits while it is empty.
 */
@SpecifiedBy(SequenceModel.Unbounded.class)
public final class HerlihyWingQueue {
  private final AtomicInteger back = new AtomicInteger();
  private final AtomicReferenceArray<@Nullable Integer> items = new AtomicReferenceArray<>(24);

  @Operation
  public void put(@Distinct int element) {
    items.set(back.getAndIncrement(), element);
  }

  @Operation
  public int take() {
    while (true) {
      for (int i = 0, range = back.get(); i < range; i++) {
        Integer element = items.getAndSet(i, null);
        if (element != null) {
          return element;
        }
      }
    }
  }

  @Invariant
  boolean isEmptyPastTheBack() {
    return items.get(back.get()) == null;
  }

  /** The order of the slots is always one of the orders that the history allows. */
  @Abstraction
  List<Integer> contents() {
    List<Integer> contents = new ArrayList<>();
    for (int i = 0; i < back.get(); i++) {
      Integer element = items.get(i);
      if (element != null) {
        contents.add(element);
      }
    }
    return contents;
  }
}
