package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import java.util.AbstractQueue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A first-in, first-out queue for several threads, with batch operations.
 *
 * <p>{@code offer}, {@code poll}, {@code peek} and {@code isEmpty} are linearizable, and adding an
 * element happens-before seeing it. {@code size} is exact when no call is in flight, and always
 * from 0 to the capacity. Iterators are weakly consistent: they keep the order, give each element
 * that stays in the queue throughout exactly once, and never throw {@link
 * java.util.ConcurrentModificationException}. Batch and bulk operations are not atomic.
 *
 * @param <E> the type of the elements, which are never null
 */
public abstract class ConcurrentQueue<E> extends AbstractQueue<E> {
  ConcurrentQueue() {}

  /** Returns the most elements that it holds, or {@link Integer#MAX_VALUE} if it is unbounded. */
  public int capacity() {
    return Integer.MAX_VALUE;
  }

  /**
   * Removes elements and hands each to {@code consumer}, until the queue is empty or {@code limit}
   * is reached. If the consumer throws, the element that it was given stays removed.
   *
   * @return how many were removed
   * @throws IllegalArgumentException if {@code limit} is negative
   */
  public final int drain(Consumer<? super E> consumer, int limit) {
    requireNonNull(consumer, "consumer");
    checkLimit(limit);
    for (int count = 0; count < limit; count++) {
      E element = poll();
      if (element == null) {
        return count;
      }
      consumer.accept(element);
    }
    return limit;
  }

  /**
   * Adds elements from {@code supplier}, until the queue is full or {@code limit} is reached. The
   * supplier is asked only once there is room, so nothing that it gives is lost. It must not add to
   * this queue itself.
   *
   * @return how many were added
   * @throws IllegalArgumentException if {@code limit} is negative
   */
  public final int fill(Supplier<? extends E> supplier, int limit) {
    requireNonNull(supplier, "supplier");
    checkLimit(limit);
    int count = 0;
    while (count < limit && offerFrom(supplier)) {
      count++;
    }
    return count;
  }

  /** Adds what the supplier gives. A bounded queue first reserves the room. */
  boolean offerFrom(Supplier<? extends E> supplier) {
    return offer(supplier.get());
  }

  private static void checkLimit(int limit) {
    if (limit < 0) {
      throw new IllegalArgumentException("limit must not be negative, but is " + limit);
    }
  }

  @Override
  public boolean isEmpty() {
    return peek() == null;
  }

  /** Returns a spliterator that does not rely on the size, which may change under it. */
  @Override
  public final Spliterator<E> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(), Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }
}
