package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.INTS;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.memory.NodePool.NONE;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.CountedNodes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free queue that allocates nothing, and reuses no node that a thread still looks
 * at. Any thread may call any method. It costs 20 bytes a slot, and is slower than {@link
 * StampedQueue}. {@code size} takes constant time, and an iterator copies the elements. Elements
 * cannot be removed from the middle.
 *
 * <p>It holds exactly its capacity when no call is in flight. But each node keeps its successor, so
 * <em>one stalled thread can pin a chain</em> of all the nodes removed since it stalled. Offers may
 * then be refused even though the queue is empty. The nodes all return when that thread resumes.
 *
 * @param <E> the type of the elements
 */
public final class RefCountedQueue<E> extends PooledQueue<E> {
  // Michael and Scott's queue. A node starts with three references: its predecessor's link, and one
  // each for tail and head, which visit every node once. A pinned node keeps all later ones, so a
  // poll can clear its element after moving head, and tail may lag behind head.

  private static final int REFERENCES = 3;

  private final CountedNodes nodes;

  /** For each node, how many elements were added up to it. */
  private final int[] ranks;

  private final Cell<?> head;
  private final Cell<?> tail;

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public RefCountedQueue(int capacity) {
    super(capacity);
    nodes = new CountedNodes(capacity + 1, true);
    ranks = new int[capacity + 1];
    int dummy = nodes.acquire(REFERENCES - 1);
    head = Cell.of(dummy);
    tail = Cell.of(dummy);
  }

  @Override
  int reserve() {
    return nodes.acquire(REFERENCES);
  }

  @Override
  void cancel(int node) {
    nodes.release(node, REFERENCES);
  }

  @Override
  void link(int node, E element) {
    items[node] = element; // This and the rank are published by the CAS of the link.
    for (int failures = 0; ; Backoff.pause(++failures)) {
      int last = nodes.pin(tail);
      ranks[node] = ranks[last] + 1;
      int next = (int) INTS.compareAndExchange(nodes.links, last, NONE, node); // Linearizes here.
      boolean moved = NUMBER.compareAndSet(tail, (long) last, (long) (next == NONE ? node : next));
      nodes.release(last, moved ? 2 : 1);
      if (next == NONE) {
        return;
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E poll() {
    for (int failures = 0; ; Backoff.pause(++failures)) {
      int dummy = pinHead();
      int first = successor(dummy);
      if (first != NONE && NUMBER.compareAndSet(head, (long) dummy, (long) first)) {
        E element = (E) items[first];
        OBJECTS.setOpaque(items, first, null); // A reader that sees this skips the node.
        nodes.release(dummy, 2);
        return element; // Linearizes at the CAS.
      }
      unpin(dummy);
      if (first == NONE) {
        return null; // Linearizes at the read of the link.
      }
    }
  }

  @Override
  public @Nullable E peek() {
    while (true) {
      int dummy = pinHead();
      int first = successor(dummy);
      E element = first == NONE ? null : elementAt(first);
      unpin(dummy);
      if (first == NONE || element != null) {
        return element; // Linearizes at some moment when first followed the dummy.
      }
    }
  }

  @Override
  public int size() {
    int dummy = pinHead();
    int last = nodes.pin(tail);
    int size = clamp(ranks[last] - ranks[dummy]);
    unpin(last);
    unpin(dummy);
    return size;
  }

  @Override
  public Iterator<E> iterator() {
    List<E> copy = new ArrayList<>(); // An abandoned iterator must not keep a node pinned.
    int dummy = pinHead();
    try {
      for (int node = successor(dummy); node != NONE; node = successor(node)) {
        E element = elementAt(node);
        if (element != null) {
          copy.add(element);
        }
      }
    } finally {
      unpin(dummy);
    }
    return Collections.unmodifiableList(copy).iterator();
  }

  /** The first step of every call that reads the front. A test stalls here. */
  int pinHead() {
    return nodes.pin(head);
  }

  void unpin(int node) {
    nodes.release(node, 1);
  }

  private int successor(int node) {
    return (int) INTS.getVolatile(nodes.links, node);
  }

  @SuppressWarnings("unchecked")
  private @Nullable E elementAt(int node) {
    return (E) OBJECTS.getOpaque(items, node); // Ordered by the link that led here.
  }
}
