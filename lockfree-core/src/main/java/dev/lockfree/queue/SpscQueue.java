package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.OBJECTS;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded wait-free queue for <em>one producer and one consumer</em>: the fastest here, and it
 * allocates nothing. It holds exactly its capacity, in an array of the next power of two.
 *
 * <p>Only one thread at a time may add, and only one may call {@code poll}, {@code peek} or
 * anything else that removes; this is not checked. {@code isEmpty} is linearizable for the
 * consumer. Any thread may iterate or ask for the size, which takes constant time. Elements cannot
 * be removed from the middle.
 *
 * @param <E> the type of the elements
 */
public final class SpscQueue<E> extends ConcurrentQueue<E> {
  // A ring. The numbers of tail and head count the elements added and removed. The consumer learns
  // of an element from its slot. The producer learns of room from head, which it reads only when it
  // reaches the limit that it worked out last time.
  //
  // With release and acquire alone, each side could miss the other's latest write: one would see
  // "full" and the other "empty", which no order explains. So before giving either answer a side
  // fences and reads again. Calls that succeed have no fence.

  private final Cell<?> head = Cell.of(0);
  private final Cell<?> tail = Cell.of(0);
  private final @Nullable Object[] slots;
  private final int capacity;

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public SpscQueue(int capacity) {
    this.capacity = Capacity.check(capacity);
    slots = new Object[capacity == 1 ? 1 : Integer.highestOneBit(capacity - 1) << 1];
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    Cell<?> end = tail;
    @Nullable Object[] ring = slots;
    long added = (long) NUMBER.get(end); // Plain: only the producer writes it.
    if (added >= end.local && !findRoom(added)) {
      return false;
    }
    // Linearization point. Pairs with the consumer's read of the slot.
    OBJECTS.setRelease(ring, (int) added & (ring.length - 1), element);
    NUMBER.setRelease(end, added + 1); // Pairs with size and iterators.
    return true;
  }

  private boolean findRoom(long added) {
    long limit = (long) NUMBER.getAcquire(head) + capacity; // Pairs with poll.
    if (added >= limit) {
      VarHandle.fullFence();
      limit = (long) NUMBER.getAcquire(head) + capacity;
    }
    tail.local = limit;
    return added < limit;
  }

  @Override
  boolean offerFrom(Supplier<? extends E> supplier) {
    long added = (long) NUMBER.get(tail);
    return (added < tail.local || findRoom(added)) && offer(supplier.get());
  }

  @Override
  public @Nullable E poll() {
    Cell<?> front = head;
    @Nullable Object[] ring = slots;
    long removed = (long) NUMBER.get(front); // Plain: only the consumer writes it.
    int index = (int) removed & (ring.length - 1);
    E element = read(ring, index);
    if (element != null) {
      OBJECTS.setOpaque(ring, index, null); // Published by the next write.
      NUMBER.setRelease(front, removed + 1); // Linearization point. Pairs with findRoom.
    }
    return element;
  }

  @Override
  public @Nullable E peek() {
    return read(slots, (int) head.number & (slots.length - 1));
  }

  @SuppressWarnings("unchecked")
  private @Nullable E read(@Nullable Object[] ring, int index) {
    Object item = OBJECTS.getAcquire(ring, index); // Pairs with offer.
    if (item == null) {
      VarHandle.fullFence();
      item = OBJECTS.getAcquire(ring, index);
    }
    return (E) item;
  }

  @Override
  public boolean isEmpty() {
    // For other threads, a null slot may be one that poll is just leaving.
    return peek() == null && size() == 0;
  }

  @Override
  public int size() {
    long removed = head.number;
    return (int) Math.max(0, Math.min(tail.number - removed, capacity));
  }

  @Override
  public Iterator<E> iterator() {
    return new Lookahead<E>() {
      private final long end = tail.number;
      private long position;

      @Override
      @SuppressWarnings("unchecked")
      @Nullable E advance() {
        while ((position = Math.max(position, head.number)) < end) {
          // Pairs with offer: if the slot has been reused, the next read of head shows it.
          Object item = OBJECTS.getAcquire(slots, (int) position & (slots.length - 1));
          if (head.number <= position++ && item != null) {
            return (E) item;
          }
        }
        return null;
      }
    };
  }
}
