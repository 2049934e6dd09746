package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.LONGS;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.memory.NodePool.NONE;
import static dev.lockfree.memory.StampedIndex.index;
import static dev.lockfree.memory.StampedIndex.stamp;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import dev.lockfree.internal.SharedNodes;
import dev.lockfree.memory.StampedIndex;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free queue that allocates nothing. Any thread may call any method. It costs 22
 * bytes a slot, and {@code size} takes constant time. Elements cannot be removed from the middle.
 *
 * <p>It holds exactly its capacity. But an offer <em>may be refused although there is room</em>: by
 * one element for each other {@code offer} in flight, and by two for each {@code poll}. Where a
 * refusal loses something, as in a pool of tokens or an executor, use {@link BoundedQueue}.
 *
 * <p>32-bit counters prevent ABA, unless they wrap: see {@link StampedIndex}. An iterator should
 * likewise not be kept for 2<sup>31</sup> removals. {@link RefCountedQueue} is slower, but its list
 * does not rely on a counter.
 *
 * @param <E> the type of the elements
 */
public final class StampedQueue<E> extends PooledQueue<E> {
  // Michael and Scott's queue. Head, tail and every link carry a stamp. Head never passes tail, and
  // their stamps count the elements removed and added.
  //
  // The poll that makes a node the dummy clears its element, and a later poll moves head past it.
  // These may finish in either order, and whichever is second recycles the node. Recycling any
  // sooner would let a slow poll erase the element of the node's next life.

  static {
    Handles.initialize(StampedQueue.Walk.class);
  }

  private final SharedNodes nodes;
  private final long[] links;
  private final Cell<?> head;
  private final Cell<?> tail;

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public StampedQueue(int capacity) {
    this(new SharedNodes(Capacity.check(capacity) + 1, true));
  }

  private StampedQueue(SharedNodes nodes) {
    super(nodes, 2);
    this.nodes = nodes;
    links = new long[items.length];
    int dummy = nodes.acquire();
    links[dummy] = StampedIndex.of(NONE, 0);
    nodes.pay(dummy, 1);
    head = Cell.of(StampedIndex.of(dummy, 0));
    tail = Cell.of(StampedIndex.of(dummy, 0));
  }

  @Override
  int reserve() {
    return nodes.acquire();
  }

  @Override
  void link(int node, E element) {
    // Both pair with readers that still hold the node from its last life, and who then see that
    // head and tail have moved.
    OBJECTS.setRelease(items, node, element);
    LONGS.setRelease(links, node, StampedIndex.next((long) LONGS.getOpaque(links, node), NONE));
    for (int failures = 0; ; Backoff.pauseLonger(++failures)) {
      long last = tail.number;
      long next = (long) LONGS.getVolatile(links, index(last));
      if (tail.number != last) {
        continue;
      }
      if (index(next) != NONE) {
        NUMBER.compareAndSet(tail, last, StampedIndex.next(last, index(next))); // Helps.
      } else if (LONGS.compareAndSet(links, index(last), next, StampedIndex.next(next, node))) {
        try {
          NUMBER.compareAndSet(tail, last, StampedIndex.next(last, node));
        } catch (VirtualMachineError ignored) {
          // The element is in, and the next call will help.
        }
        return; // Linearizes at the CAS of the link.
      }
    }
  }

  @Override
  public @Nullable E poll() {
    return poll(null);
  }

  @Override
  @SuppressWarnings("unchecked")
  @Nullable E poll(@Nullable Cell<?> receipt) {
    for (int failures = 0; ; Backoff.pauseLonger(++failures)) {
      long dummy = head.number;
      long last = tail.number;
      int spent = index(dummy);
      int first = index((long) LONGS.getVolatile(links, spent));
      if (head.number != dummy) {
        continue;
      }
      if (first == NONE) {
        return null; // Linearizes at the read of the link.
      }
      if (last == dummy) {
        NUMBER.compareAndSet(tail, last, StampedIndex.next(last, first)); // Helps.
      }
      if (receipt != null) {
        receipt.local = stamp(dummy);
      }
      if (NUMBER.compareAndSet(head, dummy, StampedIndex.next(dummy, first))) { // Linearizes here.
        E element = (E) items[first];
        boolean firstPaid = false;
        try {
          OBJECTS.setRelease(items, first, null); // Pairs with elementAt.
          nodes.pay(first, 1);
          firstPaid = true;
          nodes.pay(spent, 1);
        } catch (VirtualMachineError e) {
          if (!firstPaid) {
            items[first] = null;
            nodes.owed[first]++;
          }
          nodes.owed[spent]++;
          nodes.any = true;
        }
        return element;
      }
    }
  }

  @Override
  public @Nullable E peek() {
    while (true) {
      long dummy = head.number;
      E element = elementAt(index((long) LONGS.getVolatile(links, index(dummy))));
      if (head.number == dummy) {
        return element; // Linearizes at the read of the link.
      }
    }
  }

  /** Reads a node that may have been reused. The caller then checks head to find out. */
  @SuppressWarnings("unchecked")
  private @Nullable E elementAt(int node) {
    return node == NONE ? null : (E) OBJECTS.getAcquire(items, node); // Pairs with link and poll.
  }

  @Override
  int passed(boolean atTail) {
    long end = (atTail ? tail : head).number;
    // Tail may lag behind an element that others have seen already. Opaque: ordered by tail.
    boolean lags = atTail && index((long) LONGS.getOpaque(links, index(end))) != NONE;
    return stamp(end) + (lags ? 1 : 0);
  }

  @Override
  public Iterator<E> iterator() {
    return new Walk();
  }

  private final class Walk extends Lookahead<E> {
    /** A node, with the stamp that head has, or will have, while it is the dummy. */
    private long position = head.number;

    private final int end = passed(true);

    @Override
    @Nullable E advance() {
      while (end - stamp(position) > 0) {
        int node = index((long) LONGS.getVolatile(links, index(position)));
        E element = elementAt(node);
        long dummy = head.number;
        if (stamp(dummy) - stamp(position) <= 0) {
          position = StampedIndex.next(position, node);
          return element;
        }
        position = dummy;
      }
      return null;
    }
  }
}
