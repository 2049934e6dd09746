package dev.lockfree.verify.catalog;

import static dev.lockfree.memory.NodePool.NONE;

import dev.lockfree.memory.NodePool;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * Broken: reference counts with no claim. A late reader raises the count of a free node and lowers
 * it again, and so frees the node a second time.
 */
@SpecifiedBy(SequenceModel.Unbounded.class)
public final class ValoisStack {
  private static final int NODES = 32;

  private final NodePool pool = new NodePool(NODES);
  private final AtomicInteger top = new AtomicInteger(NONE);
  private final AtomicIntegerArray counts = new AtomicIntegerArray(NODES);
  private final int[] items = new int[NODES];
  private final int[] links = new int[NODES];

  @Operation
  public boolean push(@Distinct int element) {
    int node = pool.acquire();
    counts.incrementAndGet(node);
    items[node] = element;
    do {
      links[node] = top.get();
    } while (!top.compareAndSet(links[node], node));
    return true;
  }

  @Operation
  public @Nullable Integer pop() {
    for (int node; (node = top.get()) != NONE; ) {
      counts.incrementAndGet(node);
      boolean popped = top.get() == node && top.compareAndSet(node, links[node]);
      int item = popped ? items[node] : 0;
      if (counts.addAndGet(node, popped ? -2 : -1) == 0) {
        pool.release(node);
      }
      if (popped) {
        return item;
      }
    }
    return null;
  }
}
