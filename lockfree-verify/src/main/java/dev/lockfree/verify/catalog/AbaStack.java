package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Broken: a node can be popped and reused while another pop still holds its old successor. */
@SpecifiedBy(SequenceModel.Unbounded.class)
public final class AbaStack {
  private static final class Node {
    volatile int item;
    volatile @Nullable Node next;
  }

  private final AtomicReference<@Nullable Node> top = new AtomicReference<>();
  private final AtomicReference<@Nullable Node> spare = new AtomicReference<>();

  @Operation
  public boolean push(@Distinct int element) {
    Node node = Objects.requireNonNullElseGet(spare.getAndSet(null), Node::new);
    node.item = element;
    while (true) {
      Node first = top.get();
      node.next = first;
      if (top.compareAndSet(first, node)) {
        return true;
      }
    }
  }

  @Operation
  public @Nullable Integer pop() {
    while (true) {
      Node first = top.get();
      if (first == null) {
        return null;
      }
      if (top.compareAndSet(first, first.next)) {
        int item = first.item;
        spare.compareAndSet(null, first);
        return item;
      }
    }
  }
}
