package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import dev.lockfree.deterministic.Slots.Slot;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded first-in, first-out queue whose calls take effect in the order of their callers'
 * clocks. Every call takes a turn, and threads that wait are served in the order they came.
 *
 * <p>Timeouts are in logical time, where a tick is a nanosecond. A wait times out once every other
 * thread is past its deadline or blocked, however much or little real time that takes.
 *
 * <p>Between runs any thread may fill or read the queue, but a call that would have to wait throws
 * {@link IllegalStateException}. So does every call from outside while a run is using the queue.
 * Iterators see the elements of one moment, and support removal.
 *
 * @param <E> the type of the elements, which are never null
 */
public final class DeterministicQueue<E> extends AbstractQueue<E> implements BlockingQueue<E> {
  private final int capacity;
  private final Slots<E> slots = new Slots<>();
  private final WaitList takers = new WaitList("an element of an empty queue");
  private final WaitList putters = new WaitList("room in a full queue");
  private final Membership membership = new Membership(this::reset);

  /**
   * Makes an empty queue. Its memory follows its contents, so the capacity may be huge.
   *
   * @throws IllegalArgumentException if {@code capacity} is below 1
   */
  public DeterministicQueue(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("capacity must be at least 1, not " + capacity);
    }
    this.capacity = capacity;
  }

  private void reset() {
    takers.clear();
    putters.clear();
  }

  @Override
  public boolean offer(E element) {
    Slot<E> slot = new Slot<>(requireNonNull(element, "element"));
    return atomically("DeterministicQueue.offer", () -> insert(slot) || polled(false));
  }

  @Override
  public boolean offer(E element, long timeout, TimeUnit unit) throws InterruptedException {
    Slot<E> slot = new Slot<>(requireNonNull(element, "element"));
    return await(
        "DeterministicQueue.offer", putters, slot, unit.toNanos(timeout), () -> insert(slot));
  }

  @Override
  public void put(E element) throws InterruptedException {
    Slot<E> slot = new Slot<>(requireNonNull(element, "element"));
    await("DeterministicQueue.put", putters, slot, Scheduler.NEVER, () -> insert(slot));
  }

  @Override
  public @Nullable E poll() {
    Slot<E> slot = new Slot<>(null);
    atomically("DeterministicQueue.poll", () -> extract(slot) || polled(false));
    return slot.element;
  }

  @Override
  public @Nullable E poll(long timeout, TimeUnit unit) throws InterruptedException {
    Slot<E> slot = new Slot<>(null);
    await("DeterministicQueue.poll", takers, slot, unit.toNanos(timeout), () -> extract(slot));
    return slot.element;
  }

  @Override
  @SuppressWarnings(
      "NullAway") // The slot is filled. A call to check that could overflow the stack.
  public E take() throws InterruptedException {
    Slot<E> slot = new Slot<>(null);
    await("DeterministicQueue.take", takers, slot, Scheduler.NEVER, () -> extract(slot));
    return slot.element;
  }

  @Override
  public @Nullable E peek() {
    Slot<E> head = new Slot<>(null);
    membership.atomically(
        "DeterministicQueue.peek",
        () -> {
          head.element = slots.first == null ? null : slots.first.element;
          return polled(true);
        });
    return head.element;
  }

  @Override
  public int size() {
    return membership.compute("DeterministicQueue.size", () -> polled(slots.size));
  }

  @Override
  public int remainingCapacity() {
    return Math.max(0, capacity - size());
  }

  @Override
  public void clear() {
    atomically("DeterministicQueue.clear", slots::clear);
  }

  @Override
  public boolean remove(@Nullable Object element) {
    for (Slot<E> slot : snapshot()) {
      if (element != null && element.equals(slot.get()) && delete(slot)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int drainTo(Collection<? super E> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  /**
   * {@inheritDoc}
   *
   * <p>It moves no more than the queue held when the call began, and no more than the capacity, one
   * element a turn. If the target throws, the element that it refused goes back to the head, even
   * if the queue has filled since.
   */
  @Override
  public int drainTo(Collection<? super E> target, int limit) {
    if (requireNonNull(target, "target") == this) {
      throw new IllegalArgumentException("a queue cannot be drained into itself");
    }
    Run run = Thread.currentThread() instanceof Worker self ? self.run : null;
    Slot<E> inHand = new Slot<>(null);
    // These are made first, since the target may fill the heap.
    BooleanSupplier take = serving(() -> extract(inHand) || polled(false));
    BooleanSupplier putBack = serving(() -> slots.addFirst(inHand));
    int most = Math.min(Math.min(limit, capacity), size());
    int moved = 0;
    try {
      for (; moved < most && membership.atomically("DeterministicQueue.drainTo", take); moved++) {
        target.add(inHand.get());
        inHand.element = null;
      }
      return moved;
    } finally {
      try {
        if (inHand.element != null) {
          membership.atomically("DeterministicQueue.drainTo", putBack);
        }
      } catch (Error e) {
        // With no turn to be had, the run fails. Its queue may be read afterwards, so the element
        // goes back all the same, by hand, as there may be no stack left for a call.
        if (run != null && run.failure == null) {
          run.failure = e;
        }
        synchronized (run == null ? membership : run.scheduler.monitor) {
          if (!inHand.added && (run == null || !run.over)) {
            inHand.next = slots.first;
            slots.first = inHand;
            slots.last = slots.size++ == 0 ? inHand : slots.last;
          }
        }
      }
    }
  }

  @Override
  public Iterator<E> iterator() {
    Iterator<Slot<E>> rest = snapshot().iterator();
    return new Iterator<>() {
      private @Nullable Slot<E> last;

      @Override
      public boolean hasNext() {
        return rest.hasNext();
      }

      @Override
      public E next() {
        last = rest.next();
        return last.get();
      }

      @Override
      public void remove() {
        if (last == null) {
          throw new IllegalStateException("there is no element to remove");
        }
        delete(last);
        last = null;
      }
    };
  }

  @Override
  public Spliterator<E> spliterator() {
    return Spliterators.spliterator(
        this, Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT);
  }

  private List<Slot<E>> snapshot() {
    return membership.compute("DeterministicQueue.iterator", slots::toList);
  }

  private boolean delete(Slot<E> slot) {
    return atomically("DeterministicQueue.remove", () -> slots.remove(slot));
  }

  /** Counts a call that changes nothing, and so serves no waiter, and returns its answer. */
  private <T> T polled(T answer) {
    Polling.countIfRunning(this, Polling.FOR_A_CHECK);
    return answer;
  }

  private boolean insert(Slot<E> slot) {
    return slots.size < capacity && slots.add(slot);
  }

  private boolean extract(Slot<E> into) {
    Slot<E> first = slots.first;
    if (first == null) {
      return false;
    }
    slots.remove(first);
    into.element = first.element;
    return true;
  }

  private boolean atomically(String operation, BooleanSupplier action) {
    return membership.atomically(operation, serving(action));
  }

  /** Returns the action, followed in a run by what it allows the waiting threads to do. */
  private BooleanSupplier serving(BooleanSupplier action) {
    if (!Deterministic.isRunning()) {
      return action;
    }
    return () -> {
      boolean result = action.getAsBoolean();
      serveWaiters();
      return result;
    };
  }

  /** Makes an attempt, or else waits until another thread has made it with {@code slot}. */
  private boolean await(
      String operation, WaitList list, Slot<E> slot, long nanos, BooleanSupplier attempt)
      throws InterruptedException {
    Worker self = Thread.currentThread() instanceof Worker worker ? worker : null;
    try {
      return membership.await(
          operation,
          list,
          nanos,
          () -> {
            // As in the JDK's queues, an interrupt comes first even if there is no need to wait.
            if (self == null
                ? Thread.currentThread().isInterrupted()
                : self.interrupts.isRaised()) {
              return false;
            } else if (attempt.getAsBoolean()) {
              if (self != null) {
                serveWaiters();
              }
              return true;
            } else if (self != null) {
              self.parcel = slot;
            }
            return false;
          });
    } finally {
      if (self != null) {
        self.parcel = null;
      }
    }
  }

  @SuppressWarnings("unchecked") // A thread in either list has left a slot of this queue.
  private void serveWaiters() {
    while (true) {
      if (!takers.isEmpty() && slots.size > 0) {
        extract((Slot<E>) requireNonNull(takers.release().parcel));
      } else if (!putters.isEmpty() && slots.size < capacity) {
        insert((Slot<E>) requireNonNull(putters.release().parcel));
      } else {
        return;
      }
    }
  }
}
