package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.util.AbstractQueue;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A first-in, first-out queue for several threads, with batch operations.
 *
 * <p>{@code offer}, {@code poll}, {@code peek} and {@code isEmpty} are linearizable, and adding an
 * element happens-before seeing it. The exception is the offer of the pooled queues, {@link
 * StampedQueue} and {@link RefCountedQueue}: it <em>may be false although there is room</em>. Where
 * that matters, use {@link BoundedQueue}.
 *
 * <p>{@code size} is a size that the queue had during the call, give or take the calls that overlap
 * it, and always from 0 to the capacity. Iterators are weakly consistent: they keep the order, give
 * each element that stays in the queue throughout exactly once, and never throw {@link
 * java.util.ConcurrentModificationException}. Batch and bulk operations are not atomic.
 *
 * <p>A call that throws, even for lack of memory or stack, has changed nothing. A batch or bulk
 * operation that throws has dealt with some of its elements, and not with the rest.
 *
 * @param <E> the type of the elements, which are never null
 */
public abstract class ConcurrentQueue<E> extends AbstractQueue<E> {
  static {
    Handles.initialize(Backoff.class, SizeBounds.class, Kept.class);
  }

  ConcurrentQueue() {}

  /** Returns the most elements that it holds, or {@link Integer#MAX_VALUE} if it is unbounded. */
  public int capacity() {
    return Integer.MAX_VALUE;
  }

  /**
   * Removes elements and hands each to {@code consumer}, until the queue is empty or {@code limit}
   * is reached. Each element is removed before the consumer gets it, and the consumer may use the
   * queue in any way that its thread may.
   *
   * <p>If the consumer throws, {@link ParkingQueue} and the queues with one consumer put the
   * element back at their head; should an offer have used its room meanwhile, over the capacity. So
   * a loop that catches the exception and drains again gets the same element, unless it polls
   * first. The other queues cannot put it back: there the element <em>stays removed</em>.
   *
   * @return how many were removed
   * @throws IllegalArgumentException if {@code limit} is negative
   */
  public final int drain(Consumer<? super E> consumer, int limit) {
    requireNonNull(consumer, "consumer");
    checkLimit(limit);
    return drainUpTo(consumer, limit);
  }

  int drainUpTo(Consumer<? super E> consumer, int limit) {
    int count = 0;
    for (E element; count < limit && (element = poll()) != null; count++) {
      consumer.accept(element);
    }
    return count;
  }

  /**
   * Polls, and leaves the element's rank as the receipt's local value. Ranks grow from head to
   * tail, modulo 2<sup>32</sup>. A queue with one consumer need not give any.
   */
  @Nullable E poll(@Nullable Cell<?> receipt) {
    return poll();
  }

  /** Like {@link #size}, but it may be over the capacity. */
  long count() {
    return size();
  }

  /** Like {@link #peek}, but for other threads it is only right about whether there is one. */
  @Nullable E peekAsConsumer() {
    return peek();
  }

  /** Returns whether only one thread at a time may remove elements. */
  boolean hasOneConsumer() {
    return false;
  }

  /** Returns whether calls in flight can hold room. */
  boolean isPooled() {
    return false;
  }

  /**
   * Adds elements from {@code supplier}, until the queue is full or {@code limit} is reached. The
   * supplier is asked only once there is room and memory for an element, so nothing that it gives
   * is lost. It must not add to this queue itself.
   *
   * <p>An error of the JVM can still come between asking and adding: at the end of the stack, or on
   * a full heap if the code is yet to be linked or another producer uses that memory. Then the last
   * element that was supplied is not added.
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

  /** Finds room and memory for an element, and then adds what the supplier gives. */
  abstract boolean offerFrom(Supplier<? extends E> supplier);

  private static void checkLimit(int limit) {
    if (limit < 0) {
      throw new IllegalArgumentException("limit must not be negative, but is " + limit);
    }
  }

  @Override
  public boolean isEmpty() {
    return peekAsConsumer() == null;
  }

  /** Returns a spliterator that does not rely on the size, which may change under it. */
  @Override
  public final Spliterator<E> spliterator() {
    return Spliterators.spliteratorUnknownSize(
        iterator(), Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }
}
