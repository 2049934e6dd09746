package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BlockingQueue} over any of the multi-consumer queues. A thread that must wait parks, so
 * it costs no processor time and suits virtual threads. Calls that need not wait stay lock-free.
 *
 * <p>It has the capacity, the costs and the optional operations of the queue within. {@link
 * java.util.concurrent.ThreadPoolExecutor} needs {@code remove(Object)} to cancel or purge tasks,
 * and to reject one that races with shutdown, so for those use a {@link SegmentQueue} or a {@link
 * MichaelScottQueue}.
 *
 * @param <E> the type of the elements
 */
public final class ParkingQueue<E> extends ConcurrentQueue<E> implements BlockingQueue<E> {
  private final ConcurrentQueue<E> queue;
  private final Waiters consumers = new Waiters();
  private final @Nullable Waiters producers;

  /** Makes an unbounded queue over a new {@link SegmentQueue}. */
  public ParkingQueue() {
    this(new SegmentQueue<>());
  }

  /**
   * Wraps {@code queue}, which from now on must be used only through this one.
   *
   * @throws IllegalArgumentException if it allows only one consumer
   */
  public ParkingQueue(ConcurrentQueue<E> queue) {
    if (queue instanceof MpscQueue || queue instanceof SpscQueue) {
      throw new IllegalArgumentException(
          queue.getClass().getSimpleName() + " allows only one consumer; use SegmentQueue");
    }
    this.queue = queue;
    this.producers = queue.capacity() == Integer.MAX_VALUE ? null : new Waiters();
  }

  /** Any call on a pooled queue may have held nodes, and so have made room by ending. */
  private <T extends @Nullable Object> T ended(T result) {
    if (producers != null) {
      producers.wakeOne();
    }
    return result;
  }

  private boolean added(boolean success) {
    if (success) {
      consumers.wakeOne();
      ended(success);
    }
    return success;
  }

  @Override
  public boolean offer(E element) {
    return added(queue.offer(element));
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return add(element, true, unit.toNanos(timeout));
  }

  @Override
  boolean offerFrom(Supplier<? extends E> supplier) {
    try {
      return added(queue.offerFrom(supplier));
    } catch (RuntimeException | Error e) {
      ended(e);
      throw e;
    }
  }

  @Override
  public void put(E element) throws InterruptedException {
    add(element, false, 0);
  }

  private boolean add(E element, boolean timed, long nanos) throws InterruptedException {
    requireNonNull(element, "element");
    return producers == null
        ? offer(element)
        : producers.await(() -> offer(element) ? element : null, timed, nanos) != null;
  }

  @Override
  public @Nullable E poll() {
    return ended(queue.poll());
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return consumers.await(this::poll, true, unit.toNanos(timeout));
  }

  @Override
  public E take() throws InterruptedException {
    return requireNonNull(consumers.await(this::poll, false, 0));
  }

  @Override
  public @Nullable E peek() {
    return ended(queue.peek());
  }

  @Override
  public boolean remove(@Nullable Object element) {
    try {
      return queue.remove(element);
    } finally {
      ended(this);
    }
  }

  @Override
  public int size() {
    return ended(queue.size());
  }

  @Override
  public int capacity() {
    return queue.capacity();
  }

  @Override
  public int remainingCapacity() {
    return producers == null ? Integer.MAX_VALUE : capacity() - size();
  }

  @Override
  public Iterator<E> iterator() {
    return ended(queue.iterator());
  }

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> target, int limit) {
    if (target == this) {
      throw new IllegalArgumentException("a queue cannot be drained into itself");
    }
    return drain(target::add, Math.max(0, limit));
  }
}
