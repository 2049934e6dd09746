package dev.lockfree.queue;

import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Ends.HEAD_POSITION;
import static dev.lockfree.queue.Ends.TAIL_POSITION;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Cell;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adding and polling in a list of segments, by many threads or by one. */
abstract class SegmentedQueue<E> extends SegmentList<E> {
  // An offer is one CAS on the first null slot, and a poll one write to the first slot that holds
  // an element. No slot is ever reserved and then filled, so nobody waits for a stalled thread.
  //
  // A lone consumer takes its slot by a release write. A producer could miss that, and see "full"
  // or peek at the element, while the consumer misses the producer's last one and sees "empty". No
  // order explains both, so there is a fence before every answer that an element is not there.
  //
  // While a lone consumer's drain has put elements back, the head's hint is BEFORE_ALL. That sends
  // every poll the slow way, so the fast one need not look for them.

  private static final long BEFORE_ALL = -1;

  /** What a lone consumer's drains have put back. The first drain makes it. */
  private volatile @Nullable Kept<E> kept;

  SegmentedQueue(int segmentSize) {
    super(segmentSize);
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    long position = tailHint();
    return offerAt(position, element) || offerSlowly(element, position, true);
  }

  @Override
  boolean offerFrom(Supplier<? extends E> supplier) {
    ensureSlot();
    return offer(supplier.get());
  }

  /** Tries the one slot that a hint points to. */
  final boolean offerAt(long position, E element) {
    Segment segment = tail;
    @Nullable Object[] slots = segment.slots;
    long index = position - segment.start;
    if (Segment.has(slots, index)
        && OBJECTS.compareAndSet(slots, (int) index, null, element)) { // Linearization point.
      try {
        TAIL_POSITION.setRelease(this, position + 1);
      } catch (VirtualMachineError e) {
        tailPosition = position + 1; // A lone producer relies on it.
      }
      return true;
    }
    return false;
  }

  /** Returns whether an element may go at {@code position}, before which all slots are filled. */
  boolean hasRoomAt(long position) {
    return true;
  }

  /** Searches for the first null slot, after the one at {@code hint} would not do. */
  final boolean offerSlowly(E element, long hint, boolean checked) {
    int failures = 0;
    if (hint < tail.end()) { // Or else it is only the end of a segment.
      backOff(++failures, true, (int) hint);
    }
    while (true) {
      Segment segment = tail;
      int index = segment.skipFilled(segment.index(tailHint()));
      long position = segment.start + index;
      if (index == segment.slots.length && advanceTail(segment)) {
        continue;
      }
      if (checked && !hasRoomAt(position)) {
        return false;
      }
      if (index < segment.slots.length ? offerAt(position, element) : append(segment, element)) {
        return true;
      }
      backOff(++failures, true, (int) position);
    }
  }

  @Override
  final @Nullable E poll(@Nullable Cell<?> receipt) {
    return hasOneConsumer() ? pollAlone() : pollShared(receipt);
  }

  /** A poll that may race with others. */
  @SuppressWarnings("unchecked")
  final @Nullable E pollShared(@Nullable Cell<?> receipt) {
    long position = headHint();
    Segment segment = head;
    @Nullable Object[] slots = segment.slots;
    long index = position - segment.start;
    if (Segment.has(slots, index)) {
      Object item = OBJECTS.getVolatile(slots, (int) index);
      if (item == null) {
        return null; // Linearizes at the read of the slot.
      }
      if (item != slots && OBJECTS.compareAndSet(slots, (int) index, item, slots)) { // Or here.
        if (receipt != null) {
          receipt.local = position;
        }
        try {
          HEAD_POSITION.setRelease(this, position + 1);
        } catch (VirtualMachineError ignored) {
          // It is only a hint.
        }
        return (E) item;
      }
      return pollSlowly(1, position, receipt);
    }
    return pollSlowly(0, position, receipt);
  }

  /** A poll by the only consumer, which needs no CAS. */
  @SuppressWarnings("unchecked")
  final @Nullable E pollAlone() {
    long position = headHint();
    Segment segment = head;
    @Nullable Object[] slots = segment.slots;
    long index = position - segment.start;
    Object item = Segment.has(slots, index) ? OBJECTS.getVolatile(slots, (int) index) : slots;
    if (item == slots) {
      VarHandle.fullFence();
      return pollKeptOrSlowly(position);
    }
    if (item == null) {
      VarHandle.fullFence();
      item = OBJECTS.getVolatile(slots, (int) index);
    }
    if (item != null) {
      // Linearization point. Pairs with the reads of the slot by threads that peek or iterate.
      OBJECTS.setRelease(slots, (int) index, slots);
      try {
        HEAD_POSITION.setRelease(this, position + 1);
      } catch (VirtualMachineError ignored) {
        // It is only a hint.
      }
    }
    return (E) item;
  }

  private @Nullable E pollKeptOrSlowly(long hint) {
    Kept<E> front = hint == BEFORE_ALL ? kept() : null;
    E element = front == null ? null : front.poll(null);
    return element != null ? element : pollSlowly(0, hint, null);
  }

  @SuppressWarnings("unchecked")
  private @Nullable E pollSlowly(int failures, long hint, @Nullable Cell<?> receipt) {
    if (failures > 0) {
      backOff(failures, false, (int) hint);
    }
    while (true) {
      Segment segment = head;
      @Nullable Object[] slots = segment.slots;
      int from = segment.index(headHint());
      int index = segment.skipTaken(from);
      if (index == slots.length && advanceHead(segment)) {
        continue;
      }
      Object item = index == slots.length ? null : segment.get(index);
      if (item == null) {
        if (index > from) { // Spares the next poll this scan.
          HEAD_POSITION.setRelease(this, segment.start + index);
        }
        return null; // Linearizes at the read of the slot, or of next.
      }
      if (item != slots && OBJECTS.compareAndSet(slots, index, item, slots)) { // Or here.
        if (receipt != null) {
          receipt.local = segment.start + index;
        }
        try {
          HEAD_POSITION.setRelease(this, segment.start + index + 1);
        } catch (VirtualMachineError ignored) {
          // It is only a hint.
        }
        return (E) item;
      }
      backOff(++failures, false, (int) segment.start + index);
    }
  }

  @Override
  int drainUpTo(Consumer<? super E> consumer, int limit) {
    if (!hasOneConsumer()) {
      return super.drainUpTo(consumer, limit);
    }
    Kept<E> front = kept();
    if (front == null) {
      front = new Kept<>();
      kept = front;
    }
    try {
      return front.drain(this, consumer, limit);
    } catch (Throwable thrown) {
      headPosition = BEFORE_ALL;
      throw thrown;
    }
  }

  private @Nullable Kept<E> kept() {
    return hasOneConsumer() ? kept : null;
  }

  final int keptCount() {
    Kept<E> front = kept();
    return front == null ? 0 : front.size();
  }

  @Override
  final long count() {
    return keptCount() + super.count();
  }

  @Override
  public Iterator<E> iterator() {
    Kept<E> front = kept();
    return front == null ? super.iterator() : front.followedBy(super.iterator());
  }

  @Override
  public @Nullable E peek() {
    if (!hasOneConsumer()) {
      return super.peek();
    }
    E element = keptOr(null);
    if (element != null) {
      return element;
    }
    element = super.peek();
    if (element == null) {
      VarHandle.fullFence();
      element = super.peek();
    }
    return keptOr(element); // One may have been put back meanwhile.
  }

  private @Nullable E keptOr(@Nullable E firstOfRest) {
    Kept<E> front = kept();
    return front == null ? firstOfRest : front.peekOr(firstOfRest);
  }

  @Override
  public boolean remove(@Nullable Object element) {
    if (hasOneConsumer()) {
      VarHandle.fullFence();
    }
    Kept<E> front = kept();
    return (front != null && front.remove(element)) || super.remove(element);
  }
}
