package dev.lockfree.verify.catalog;

import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Broken on Arm: nothing keeps a node's contents ahead of the opaque store that publishes it. */
public final class OpaqueStack {
  private static final class Node {
    int item;
    @Nullable Node next;
  }

  private final AtomicReference<@Nullable Node> top = new AtomicReference<>();

  @Operation(thread = "writer")
  public void push(@Distinct int element) {
    Node node = new Node();
    node.item = element;
    node.next = top.getPlain();
    top.setOpaque(node);
  }

  @Operation
  public @Nullable Integer peek() {
    Node first = top.getAcquire();
    return first == null ? null : first.item;
  }

  @Operation(thread = "writer")
  public @Nullable Integer pop() {
    Node first = top.getPlain();
    top.setOpaque(first == null ? null : first.next);
    return first == null ? null : first.item;
  }
}
