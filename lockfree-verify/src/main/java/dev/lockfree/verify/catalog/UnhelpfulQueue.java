package dev.lockfree.verify.catalog;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Linearizable but blocking: an offer waits for the previous one to move the tail. */
@SpecifiedBy(SequenceModel.Unbounded.class)
public final class UnhelpfulQueue {
  private record Node(int item, AtomicReference<@Nullable Node> next) {
    Node(int item) {
      this(item, new AtomicReference<>());
    }
  }

  private final AtomicReference<Node> head = new AtomicReference<>(new Node(0));
  private volatile Node tail = requireNonNull(head.get());

  @Operation
  public boolean offer(@Distinct int element) {
    Node node = new Node(element);
    while (!tail.next.compareAndSet(null, node)) {
      Thread.onSpinWait();
    }
    tail = node;
    return true;
  }

  @Operation
  public @Nullable Integer poll() {
    while (true) {
      Node dummy = requireNonNull(head.get());
      Node first = dummy.next.get();
      if (first == null || head.compareAndSet(dummy, first)) {
        return first == null ? null : first.item;
      }
    }
  }
}
