package dev.lockfree.queue;

import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Cell;
import dev.lockfree.internal.Handles;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BlockingQueue} over any of the other queues. A thread that must wait spins for up to 50
 * microseconds, if that has paid lately, and then parks, so it suits virtual threads. Parked
 * threads are served in order of arrival, in constant time, though a call that need not wait may
 * overtake them. Such calls stay lock-free.
 *
 * <p>It has the capacity, the costs, the optional operations and the <em>thread roles</em> of the
 * queue within: over an {@link MpscQueue}, only one thread may take. {@link
 * java.util.concurrent.ThreadPoolExecutor} removes elements from any thread, and from the middle,
 * so give it a {@link SegmentQueue}, a {@link BoundedQueue} or a {@link MichaelScottQueue}. Over a
 * pooled queue, {@code offer} may be false although there is room, and an executor would then
 * reject the task.
 *
 * <p>{@code drainTo} moves no more than the queue can hold, however fast producers refill it. If
 * the target of {@code drainTo} or {@code drain} throws, the element in hand goes back to the head,
 * and the elements of several such calls keep their order. Should an offer have taken its room
 * meanwhile, it is kept over the capacity.
 *
 * <p>A call that takes effect wakes whom it should, even on a full heap. One that lacks the stack
 * for that throws before it changes anything. Only if a thread parks during a call that is at the
 * very end of its stack is the wake-up left to the next call.
 *
 * @param <E> the type of the elements
 */
public final class ParkingQueue<E> extends ConcurrentQueue<E> implements BlockingQueue<E> {
  static {
    Handles.initialize(ParkingQueue.Walk.class, Adder.class);
  }

  private final ConcurrentQueue<E> queue;
  private final Kept<E> kept = new Kept<>();
  private final boolean bounded;

  /** Whether any call may hold room for a while, and so make room by ending. */
  private final boolean pooled;

  private final Waiters<E> consumers =
      new Waiters<>() {
        @Override
        @Nullable E attempt(@Nullable E unused) {
          return poll();
        }

        @Override
        boolean isWorthTrying() {
          return !isEmpty();
        }
      };

  private final Waiters<E> producers =
      new Waiters<>() {
        @Override
        @Nullable E attempt(@Nullable E element) {
          return offer(requireNonNull(element)) ? element : null;
        }

        @Override
        boolean isWorthTrying() {
          return remainingCapacity() > 0;
        }
      };

  /** Makes an unbounded queue over a new {@link SegmentQueue}. */
  public ParkingQueue() {
    this(new SegmentQueue<>());
  }

  /** Wraps {@code queue}, which from now on must be used only through this one. */
  public ParkingQueue(ConcurrentQueue<E> queue) {
    this.queue = queue;
    this.bounded = queue.capacity() < Integer.MAX_VALUE;
    this.pooled = queue.isPooled();
  }

  @Override
  boolean isPooled() {
    return pooled;
  }

  @Override
  boolean hasOneConsumer() {
    return queue.hasOneConsumer();
  }

  private void prepareToRemove() {
    if (bounded) {
      producers.prepareToWake();
    }
  }

  private void ended(boolean removed) {
    if (pooled || (removed && bounded)) {
      wake(producers);
    }
  }

  private void wake(Waiters<E> waiters) {
    if (queue.hasOneConsumer()) {
      VarHandle.fullFence(); // Such a queue changes by release writes.
    }
    waiters.wakeFirst();
  }

  @Override
  public boolean offer(E element) {
    return insert(requireNonNull(element, "element"), null);
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    return add(element, true, unit.toNanos(timeout));
  }

  @Override
  boolean offerFrom(Supplier<? extends E> supplier) {
    return insert(null, supplier);
  }

  private boolean insert(@Nullable E element, @Nullable Supplier<? extends E> supplier) {
    if (bounded && kept.size() > 0 && remainingCapacity() == 0) {
      return false;
    }
    consumers.prepareToWake();
    boolean added = false;
    try {
      added = supplier == null ? queue.offer(element) : queue.offerFrom(supplier);
      if (added) {
        wake(consumers);
        ended(false);
      }
    } catch (Throwable thrown) {
      if (!added) {
        ended(false);
        throw thrown;
      }
    }
    return added;
  }

  @Override
  public void put(E element) throws InterruptedException {
    add(element, false, 0);
  }

  private boolean add(E element, boolean timed, long nanos) throws InterruptedException {
    requireNonNull(element, "element");
    return bounded ? producers.await(element, timed, nanos) != null : offer(element);
  }

  @Override
  public @Nullable E poll() {
    return poll(null);
  }

  @Override
  @Nullable E poll(@Nullable Cell<?> receipt) {
    prepareToRemove();
    E element = null;
    try {
      element = kept.mayHaveAny() ? kept.poll(receipt) : null;
      if (element == null) {
        element = receipt == null ? queue.poll() : queue.poll(receipt);
      }
      ended(element != null);
    } catch (VirtualMachineError e) {
      if (element == null) {
        ended(false);
        throw e;
      }
    }
    return element;
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    return consumers.await(null, true, unit.toNanos(timeout));
  }

  @Override
  @SuppressWarnings("NullAway") // Only a timed wait gives null. A check would be one more call.
  public E take() throws InterruptedException {
    return consumers.await(null, false, 0);
  }

  @Override
  public @Nullable E peek() {
    try {
      E element = kept.peek();
      return element != null ? element : kept.peekOr(queue.peek());
    } finally {
      ended(false);
    }
  }

  @Override
  public boolean isEmpty() {
    try {
      return kept.peek() == null && queue.isEmpty();
    } finally {
      ended(false);
    }
  }

  @Override
  public boolean remove(@Nullable Object element) {
    prepareToRemove();
    boolean removed = false;
    try {
      removed = kept.remove(element) || queue.remove(element);
      ended(removed);
    } catch (Throwable thrown) {
      if (!removed) {
        ended(false);
        throw thrown;
      }
    }
    return removed;
  }

  @Override
  public int size() {
    return (int) Math.min(count(), capacity());
  }

  @Override
  long count() {
    try {
      return kept.size() + queue.count();
    } finally {
      ended(false);
    }
  }

  @Override
  public int capacity() {
    return queue.capacity();
  }

  @Override
  public int remainingCapacity() {
    return bounded ? capacity() - size() : Integer.MAX_VALUE;
  }

  @Override
  public Iterator<E> iterator() {
    try {
      return new Walk();
    } finally {
      ended(false);
    }
  }

  @Override
  int drainUpTo(Consumer<? super E> consumer, int limit) {
    try {
      return kept.drain(this, consumer, limit);
    } catch (Throwable thrown) {
      wake(consumers); // One may have found the queue empty while the element was in hand.
      throw thrown;
    }
  }

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super E> target, int limit) {
    if (requireNonNull(target, "target") == this) {
      throw new IllegalArgumentException("a queue cannot be drained into itself");
    }
    // At least one, since an element may be seen before its offer has counted it.
    long most = limit < capacity() ? Math.max(0, limit) : Math.min(limit, Math.max(1, count()));
    return drain(new Adder<>(target), (int) most);
  }

  /** Not a lambda, which would be linked by the first call that used it. */
  private record Adder<E>(Collection<? super E> target) implements Consumer<E> {
    @Override
    public void accept(E element) {
      target.add(element);
    }
  }

  /** Wakes a producer on removal. */
  private final class Walk implements Iterator<E> {
    private final Iterator<E> elements = kept.followedBy(queue.iterator());

    @Override
    public boolean hasNext() {
      return elements.hasNext();
    }

    @Override
    public E next() {
      return elements.next();
    }

    @Override
    public void remove() {
      prepareToRemove();
      elements.remove();
      try {
        ended(true);
      } catch (VirtualMachineError ignored) {
        // The element is gone, so the call must return.
      }
    }
  }
}
