package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.CountedNodes.ONE;
import static dev.lockfree.internal.Handles.INTS;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.memory.NodePool.NONE;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.CountedNodes;
import dev.lockfree.internal.Handles;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free queue that allocates nothing, and reuses no node that a thread still looks
 * at. Any thread may call any method. It costs 22 bytes a slot, and is slower than {@link
 * StampedQueue}. {@code size} takes constant time, and an iterator copies the elements. Elements
 * cannot be removed from the middle.
 *
 * <p>It holds exactly its capacity when no call is in flight. But each node keeps its successor, so
 * <em>one stalled thread can pin a chain</em> of all the nodes removed since it stalled. Offers
 * <em>may then be refused even though the queue is empty</em>. The nodes all return when that
 * thread resumes. Where a refusal loses something, as in a pool of tokens or an executor, use
 * {@link BoundedQueue}.
 *
 * @param <E> the type of the elements
 */
public final class RefCountedQueue<E> extends PooledQueue<E> {
  // Michael and Scott's queue. A node starts with three references: its predecessor's link, and one
  // each for tail and head, which visit every node once. A pinned node keeps all later ones, so a
  // poll can clear its element after moving head, and tail may lag behind head.

  private static final int REFERENCES = 3;

  static {
    Handles.initialize(Copy.class);
  }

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
    this(new CountedNodes(Capacity.check(capacity) + 1, true));
  }

  private RefCountedQueue(CountedNodes nodes) {
    super(nodes, REFERENCES * ONE);
    this.nodes = nodes;
    ranks = new int[items.length];
    int dummy = nodes.acquire(REFERENCES - 1);
    head = Cell.of(dummy);
    tail = Cell.of(dummy);
  }

  @Override
  int reserve() {
    if (nodes.any) {
      attach(NONE); // An error may have left tail behind, where it keeps a node.
    }
    return nodes.acquire(REFERENCES);
  }

  @Override
  void link(int node, E element) {
    items[node] = element; // This and the rank are published by the CAS of the link.
    for (int failures = 1; !attach(node); failures++) {
      Backoff.pauseLonger(failures);
    }
  }

  /** Tries once to link a node, if one is given, after tail; and moves tail on in any case. */
  private boolean attach(int node) {
    int last = nodes.pin(tail);
    short held = ONE;
    boolean linked = false;
    try {
      if (node != NONE) {
        ranks[node] = ranks[last] + 1;
      }
      int next = (int) INTS.compareAndExchange(nodes.links, last, NONE, node); // Linearizes here.
      linked = next == NONE && node != NONE;
      next = linked ? node : next;
      if (next != NONE && NUMBER.compareAndSet(tail, (long) last, (long) next)) {
        held += ONE;
      }
      nodes.pay(last, held);
    } catch (VirtualMachineError e) {
      nodes.owed[last] += held;
      nodes.any = true;
      if (!linked) {
        throw e;
      }
    }
    return linked;
  }

  @Override
  public @Nullable E poll() {
    return poll(null);
  }

  @Override
  @SuppressWarnings("unchecked")
  @Nullable E poll(@Nullable Cell<?> receipt) {
    for (int failures = 0; ; Backoff.pauseLonger(++failures)) {
      int dummy = pinHead();
      short held = ONE;
      int first = NONE;
      E element = null;
      try {
        first = successor(dummy);
        if (first != NONE && NUMBER.compareAndSet(head, (long) dummy, (long) first)) {
          held += ONE;
          element = (E) items[first];
          if (receipt != null) {
            receipt.local = ranks[first];
          }
          OBJECTS.setOpaque(items, first, null); // A reader that sees this skips the node.
        }
        nodes.pay(dummy, held);
      } catch (VirtualMachineError e) {
        if (element != null) {
          items[first] = null;
        }
        nodes.owed[dummy] += held;
        nodes.any = true;
        if (element == null) {
          throw e;
        }
      }
      if (element != null || first == NONE) {
        return element; // Linearizes at the CAS, or at the read of the link.
      }
    }
  }

  @Override
  public @Nullable E peek() {
    return read(null); // Linearizes at some moment when that element followed the dummy.
  }

  @Override
  public Iterator<E> iterator() {
    List<E> copy = new ArrayList<>(); // An abandoned iterator must not keep a node pinned.
    read(copy);
    return new Copy<>(copy);
  }

  private static final class Copy<E> extends Lookahead<E> {
    private final List<E> elements;
    private int index;

    Copy(List<E> elements) {
      this.elements = elements;
    }

    @Override
    @Nullable E advance() {
      E element = index < elements.size() ? elements.get(index) : null;
      index++;
      return element;
    }
  }

  /** Adds every element to {@code copy}, or without one returns the first. */
  @SuppressWarnings("unchecked")
  private @Nullable E read(@Nullable List<E> copy) {
    int dummy = pinHead();
    try {
      E element = null;
      for (int node = dummy; element == null && (node = successor(node)) != NONE; ) {
        element = (E) OBJECTS.getOpaque(items, node); // Ordered by the link that led here.
        if (element != null && copy != null) {
          copy.add(element);
          element = null;
        }
      }
      unpin(dummy);
      return element;
    } catch (VirtualMachineError e) {
      nodes.owed[dummy] += ONE;
      nodes.any = true;
      throw e;
    }
  }

  @Override
  int passed(boolean atTail) {
    int node = nodes.pin(atTail ? tail : head);
    try {
      int rank = ranks[node] + (atTail && successor(node) != NONE ? 1 : 0); // Tail may lag.
      unpin(node);
      return rank;
    } catch (VirtualMachineError e) {
      nodes.owed[node] += ONE;
      nodes.any = true;
      throw e;
    }
  }

  /** The first step of every call that reads the front. A test stalls here. */
  int pinHead() {
    return nodes.pin(head);
  }

  void unpin(int node) {
    nodes.pay(node, ONE);
  }

  private int successor(int node) {
    return (int) INTS.getVolatile(nodes.links, node);
  }
}
