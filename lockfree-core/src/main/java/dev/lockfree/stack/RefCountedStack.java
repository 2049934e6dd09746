package dev.lockfree.stack;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.memory.NodePool.NONE;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.CountedNodes;
import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free stack that allocates nothing, and reuses no node that a thread still looks
 * at. Any thread may call any method. It costs 16 bytes a slot, and is slower than {@link
 * StampedStack}.
 *
 * <p>It holds exactly its capacity. A push may be refused early, by one element for each other call
 * in flight. A popped node hands its reference to its successor over to the stack, so here, unlike
 * in {@link dev.lockfree.queue.RefCountedQueue}, a stalled thread pins one node and not a chain.
 *
 * @param <E> the type of the elements
 */
public final class RefCountedStack<E> implements ConcurrentStack<E> {
  // A node in the list has one reference, from top or from the node above, and one for each thread
  // that pinned it. A pinned node cannot be pushed again, so finding it on top a second time means
  // that it never left, and that its link is unchanged.

  private final Cell<?> top = Cell.of(NONE);
  private final CountedNodes nodes;
  private final @Nullable Object[] items;

  /**
   * Makes an empty stack.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public RefCountedStack(int capacity) {
    nodes = new CountedNodes(Capacity.check(capacity), false);
    items = new Object[capacity];
  }

  /** Returns the most elements that it holds. */
  public int capacity() {
    return items.length;
  }

  @Override
  public boolean push(E element) {
    requireNonNull(element, "element");
    int node = nodes.acquire(1);
    if (node == NONE) {
      return false;
    }
    items[node] = element; // This and the link are published by the CAS.
    for (int failures = 0; ; Backoff.pause(++failures)) {
      long first = top.number;
      nodes.links[node] = (int) first;
      if (NUMBER.compareAndSet(top, first, (long) node)) { // Linearization point.
        return true;
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E pop() {
    for (int failures = 0; ; Backoff.pause(++failures)) {
      int node = nodes.pin(top);
      if (node == NONE) {
        return null; // Linearizes at the read of top.
      }
      if (NUMBER.compareAndSet(top, (long) node, (long) nodes.links[node])) { // Linearizes here.
        E element = (E) items[node];
        OBJECTS.setOpaque(items, node, null); // A peek that sees this only tries again.
        nodes.release(node, 2);
        return element;
      }
      nodes.release(node, 1);
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E peek() {
    while (true) {
      int node = nodes.pin(top); // Linearization point.
      if (node == NONE) {
        return null;
      }
      E element = (E) OBJECTS.getOpaque(items, node); // Ordered by top.
      nodes.release(node, 1);
      if (element != null) {
        return element;
      }
    }
  }

  @Override
  public boolean isEmpty() {
    return top.number == NONE;
  }
}
