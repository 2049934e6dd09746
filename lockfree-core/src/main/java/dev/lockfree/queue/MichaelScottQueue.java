package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.REFERENCE;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free queue of linked nodes, 24 bytes for each element. Any thread may call any
 * method, and {@code remove(Object)} is linearizable too. {@code size} walks the list.
 *
 * <p>{@link SegmentQueue} is faster and smaller. Pick this one for many queues that are mostly
 * empty, or for frequent removals from the middle.
 *
 * @param <E> the type of the elements
 */
public final class MichaelScottQueue<E> extends ConcurrentQueue<E> {
  // The elements are the items that are not null in the list after head. An element leaves by a CAS
  // of its item to null, so that poll and remove agree on who got it. Empty nodes are then dropped:
  // by moving head, or by linking around them. The last node always stays.
  //
  // A node that head has passed links to itself. Otherwise a dead node in the old generation would
  // keep all its successors alive. A thread that meets such a link goes on from head.
  //
  // NOT invariant: that tail is the last node, or even in the list.

  private static final VarHandle ITEM =
      Handles.field(MethodHandles.lookup(), Node.class, "item", Object.class);
  private static final VarHandle NEXT =
      Handles.field(MethodHandles.lookup(), Node.class, "next", Node.class);

  private static final class Node<E> {
    volatile @Nullable E item;
    volatile @Nullable Node<E> next;

    Node(@Nullable E item) {
      ITEM.set(this, item); // Plain: published by the CAS that links the node.
    }
  }

  private final Cell<Node<E>> head = new Cell<>(new Node<E>(null), 0);
  private final Cell<Node<E>> tail = new Cell<>(head.reference, 0);

  /** Makes an empty queue. */
  public MichaelScottQueue() {}

  @Override
  public boolean offer(E element) {
    Node<E> node = new Node<>(requireNonNull(element, "element"));
    for (int failures = 0; ; Backoff.pause(++failures)) {
      Node<E> last = tail.reference;
      Node<E> next = last.next;
      if (next != null) {
        REFERENCE.compareAndSet(tail, last, next == last ? head.reference : next); // Helps.
      } else if (NEXT.compareAndSet(last, null, node)) { // Linearization point.
        REFERENCE.compareAndSet(tail, last, node);
        return true;
      }
    }
  }

  @Override
  public @Nullable E poll() {
    for (int failures = 0; ; ) {
      Node<E> dummy = head.reference;
      Node<E> first = dummy.next;
      if (first == null) {
        return null; // Linearizes at the read of next.
      }
      E item = first.item;
      if (item != null && ITEM.compareAndSet(first, item, null)) { // Linearization point.
        moveHead(dummy, first);
        return item;
      }
      if (!moveHead(dummy, first) || item != null) {
        Backoff.pause(++failures);
      }
    }
  }

  private boolean moveHead(Node<E> dummy, Node<E> first) {
    if (first == dummy || !REFERENCE.compareAndSet(head, dummy, first)) {
      return false;
    }
    NEXT.setRelease(dummy, dummy); // Pairs with any read of next, which then sees the new head.
    return true;
  }

  @Override
  public @Nullable E peek() {
    while (true) {
      Node<E> dummy = head.reference;
      Node<E> first = dummy.next;
      E item = first == null ? null : first.item; // Linearizes at the last of these reads.
      if (first == null || item != null) {
        return item;
      }
      moveHead(dummy, first);
    }
  }

  /** Returns the next node that had an item, and unlinks the empty ones on the way. */
  private @Nullable Node<E> successor(Node<E> from) {
    Node<E> before = from;
    while (true) {
      Node<E> node = before.next;
      if (node == before) {
        before = head.reference;
      } else if (node == null || node.item != null) {
        return node;
      } else {
        Node<E> after = node.next;
        if (after == null || after == node || !NEXT.compareAndSet(before, node, after)) {
          before = node;
        }
      }
    }
  }

  @Override
  public boolean remove(@Nullable Object element) {
    Node<E> before = head.reference;
    for (Node<E> node; element != null && (node = successor(before)) != null; before = node) {
      E item = node.item;
      if (item != null && element.equals(item) && ITEM.compareAndSet(node, item, null)) {
        successor(before);
        return true; // Linearizes at the CAS.
      }
    }
    return false;
  }

  /** Counts the elements, in time proportional to their number. */
  @Override
  public int size() {
    int count = 0;
    Node<E> node = head.reference;
    while (count < Integer.MAX_VALUE && (node = successor(node)) != null) {
      count++;
    }
    return count;
  }

  @Override
  public Iterator<E> iterator() {
    return new Walk();
  }

  private final class Walk extends Lookahead<E> {
    private Node<E> before = head.reference;
    private Node<E> position = before;
    private @Nullable Node<E> returned;
    private Node<E> beforeReturned = before;

    @Override
    @Nullable E advance() {
      before = position.item == null ? before : position;
      for (Node<E> node; (node = successor(position)) != null; ) {
        position = node;
        E item = node.item;
        if (item != null) {
          return item;
        }
      }
      return null;
    }

    @Override
    void handOut() {
      returned = position;
      beforeReturned = before;
    }

    @Override
    public void remove() {
      if (returned == null) {
        throw new IllegalStateException("next has not been called since the last remove");
      }
      returned.item = null;
      returned = null;
      successor(beforeReturned);
    }
  }
}
