package dev.lockfree.verify.catalog;

import dev.lockfree.memory.NodePool;
import dev.lockfree.memory.StampedIndex;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Broken: a stamped stack whose stamp has one bit, so that two changes look like none. */
@SpecifiedBy(SequenceModel.Unbounded.class)
public final class WrappingStack {
  private static final int NODES = 32;

  private final NodePool pool = new NodePool(NODES);
  private final AtomicLong top = new AtomicLong(StampedIndex.of(NodePool.NONE, 0));
  private final AtomicIntegerArray items = new AtomicIntegerArray(NODES);
  private final AtomicIntegerArray links = new AtomicIntegerArray(NODES);

  @Operation
  public boolean push(@Distinct int element) {
    int node = pool.acquire();
    items.set(node, element);
    long first;
    do {
      first = top.get();
      links.set(node, StampedIndex.index(first));
    } while (!replace(first, node));
    return true;
  }

  @Operation
  public @Nullable Integer pop() {
    while (true) {
      long first = top.get();
      int node = StampedIndex.index(first);
      if (node == NodePool.NONE) {
        return null;
      }
      int item = items.get(node);
      if (replace(first, links.get(node))) {
        pool.release(node);
        return item;
      }
    }
  }

  private boolean replace(long first, int node) {
    return top.compareAndSet(first, StampedIndex.of(node, StampedIndex.stamp(first) ^ 1));
  }
}
