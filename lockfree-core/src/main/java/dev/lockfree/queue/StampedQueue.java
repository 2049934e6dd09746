package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.INTS;
import static dev.lockfree.internal.Handles.LONGS;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.memory.NodePool.NONE;
import static dev.lockfree.memory.StampedIndex.index;
import static dev.lockfree.memory.StampedIndex.stamp;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Cell;
import dev.lockfree.memory.NodePool;
import dev.lockfree.memory.StampedIndex;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free queue that allocates nothing. Any thread may call any method. It costs 20
 * bytes a slot, and {@code size} takes constant time. Elements cannot be removed from the middle.
 *
 * <p>It holds exactly its capacity. An offer may be refused early: by one element for each other
 * {@code offer} in flight, and by two for each {@code poll}.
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

  private final NodePool pool;
  private final long[] links;

  /** For each node, 1 while exactly one of its two polls is done with it. */
  private final int[] arrivals;

  private final Cell<?> head;
  private final Cell<?> tail;

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public StampedQueue(int capacity) {
    super(capacity);
    pool = new NodePool(capacity + 1);
    links = new long[capacity + 1];
    arrivals = new int[capacity + 1];
    int dummy = pool.acquire();
    links[dummy] = StampedIndex.of(NONE, 0);
    arrivals[dummy] = 1;
    head = Cell.of(StampedIndex.of(dummy, 0));
    tail = Cell.of(StampedIndex.of(dummy, 0));
  }

  @Override
  int reserve() {
    return pool.acquire();
  }

  @Override
  void cancel(int node) {
    pool.release(node);
  }

  @Override
  void link(int node, E element) {
    // Both pair with readers that still hold the node from its last life, and who then see that
    // head and tail have moved.
    OBJECTS.setRelease(items, node, element);
    LONGS.setRelease(links, node, StampedIndex.next((long) LONGS.getOpaque(links, node), NONE));
    for (int failures = 0; ; Backoff.pause(++failures)) {
      long last = tail.number;
      long next = (long) LONGS.getVolatile(links, index(last));
      if (tail.number != last) {
        continue;
      }
      if (index(next) != NONE) {
        NUMBER.compareAndSet(tail, last, StampedIndex.next(last, index(next))); // Helps.
      } else if (LONGS.compareAndSet(links, index(last), next, StampedIndex.next(next, node))) {
        NUMBER.compareAndSet(tail, last, StampedIndex.next(last, node));
        return; // Linearizes at the CAS of the link.
      }
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E poll() {
    for (int failures = 0; ; Backoff.pause(++failures)) {
      long dummy = head.number;
      long last = tail.number;
      int first = index((long) LONGS.getVolatile(links, index(dummy)));
      if (head.number != dummy) {
        continue;
      }
      if (first == NONE) {
        return null; // Linearizes at the read of the link.
      }
      if (last == dummy) {
        NUMBER.compareAndSet(tail, last, StampedIndex.next(last, first)); // Helps.
      }
      if (NUMBER.compareAndSet(head, dummy, StampedIndex.next(dummy, first))) { // Linearizes here.
        E element = (E) items[first];
        OBJECTS.setRelease(items, first, null); // Pairs with elementAt.
        arrive(first);
        arrive(index(dummy));
        return element;
      }
    }
  }

  private void arrive(int node) {
    // Pairs with the other poll's update, and saves one when that has come already.
    if ((int) INTS.getAcquire(arrivals, node) == 1
        || (int) INTS.getAndAdd(arrivals, node, 1) == 1) {
      arrivals[node] = 0; // Plain: published by the pool.
      pool.release(node);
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
  public int size() {
    int removed = stamp(head.number);
    return clamp(stamp(tail.number) - removed);
  }

  @Override
  public Iterator<E> iterator() {
    return new Lookahead<E>() {
      /** A node, with the stamp that head has, or will have, while it is the dummy. */
      private long position = head.number;

      private final int end = stamp(tail.number);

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
    };
  }
}
