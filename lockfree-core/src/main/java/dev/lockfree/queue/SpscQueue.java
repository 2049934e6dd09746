package dev.lockfree.queue;

import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Ends.HEAD_POSITION;
import static dev.lockfree.queue.Ends.TAIL_POSITION;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Handles;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded wait-free queue for <em>one producer and one consumer</em>: the fastest here, and it
 * allocates nothing. It holds exactly its capacity, at 4 bytes a slot.
 *
 * <p>Only one thread at a time may add, and only one may call {@code poll}, {@code peek} or
 * anything else that removes; this is not checked. {@code isEmpty} is linearizable for the
 * consumer. Any thread may iterate or ask for the size, which takes constant time. Elements cannot
 * be removed from the middle.
 *
 * @param <E> the type of the elements
 */
public final class SpscQueue<E> extends Ends.Padded<E> {
  // A ring. The consumer learns of an element from its slot. The producer learns of room from head,
  // which it reads only when it reaches the limit that it worked out last time.
  //
  // A position is a count of laps in the high half and an index in the low half, so a call needs no
  // mask, which pays for the VarHandle's bounds check. Nor does it test for the end of a lap: the
  // limit is never beyond that, and the slot there is always null.
  //
  // With release and acquire alone, each side could miss the other's latest write: one would see
  // "full" and the other "empty", which no order explains. So before giving either answer a side
  // fences and reads again.

  private static final long LAP = 1L << Integer.SIZE;

  static {
    Handles.initialize(SpscQueue.Walk.class);
  }

  private final @Nullable Object[] slots;
  private final Kept<E> kept = new Kept<>();

  /**
   * The slots as the consumer finds them: null while a drain may have put elements back. So a poll
   * looks for those by the null check that it needs anyway.
   */
  private @Nullable Object @Nullable [] consumersRing;

  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public SpscQueue(int capacity) {
    slots = new Object[Capacity.check(capacity) + 1];
    consumersRing = slots;
    limit = capacity;
  }

  @Override
  public int capacity() {
    return slots.length - 1;
  }

  /** Turns the end of a lap into the start of the next. */
  private long wrap(long position) {
    return (int) position == capacity() ? position - capacity() + LAP : position;
  }

  /** Returns the number of slots between two positions, even if the count of laps overflows. */
  private long distance(long from, long to) {
    int laps = (int) (to >> Integer.SIZE) - (int) (from >> Integer.SIZE);
    return (long) laps * capacity() + (int) to - (int) from;
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    long position = (long) TAIL_POSITION.get(this); // Plain: only the producer writes it.
    if (position == limit) {
      position = wrap(position);
      if (!findRoom(position)) {
        return false;
      }
    }
    // Linearization point. Pairs with the consumer's read of the slot.
    OBJECTS.setRelease(slots, (int) position, element);
    try {
      TAIL_POSITION.setRelease(this, position + 1); // Pairs with size and iterators.
    } catch (VirtualMachineError e) {
      tailPosition = position + 1;
    }
    return true;
  }

  private boolean findRoom(long position) {
    long room = room(position);
    if (room == 0) {
      VarHandle.fullFence();
      room = room(position);
    }
    long next = position + Math.min(room, capacity() - (int) position);
    TAIL_POSITION.setRelease(this, position); // It may have wrapped, and must match the limit.
    limit = next;
    return room > 0;
  }

  private long room(long position) {
    int inFront = kept.size();
    long used = distance((long) HEAD_POSITION.getAcquire(this), position); // See poll.
    return Math.max(0, capacity() - inFront - used);
  }

  @Override
  boolean offerFrom(Supplier<? extends E> supplier) {
    long position = (long) TAIL_POSITION.get(this);
    return (position != limit || findRoom(wrap(position))) && offer(supplier.get());
  }

  @Override
  boolean hasOneConsumer() {
    return true;
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E poll() {
    @Nullable Object[] ring = consumersRing;
    if (ring == null) {
      return pollKept();
    }
    long position = (long) HEAD_POSITION.get(this); // Plain: only the consumer writes it.
    Object item = OBJECTS.getAcquire(ring, (int) position); // Pairs with offer.
    if (item == null) {
      position = wrap(position);
      item = readAgain(position);
      if (item == null) {
        return null;
      }
    }
    OBJECTS.setOpaque(ring, (int) position, null); // Published by the next write.
    try {
      HEAD_POSITION.setRelease(this, position + 1); // Linearization point. Pairs with room.
    } catch (VirtualMachineError e) {
      headPosition = position + 1;
    }
    return (E) item;
  }

  private @Nullable E pollKept() {
    E element = kept.poll(null);
    if (element != null) {
      return element;
    }
    consumersRing = slots;
    return poll();
  }

  @Override
  int drainUpTo(Consumer<? super E> consumer, int most) {
    try {
      return kept.drain(this, consumer, most);
    } catch (Throwable thrown) {
      consumersRing = null;
      throw thrown;
    }
  }

  private @Nullable Object readAgain(long position) {
    VarHandle.fullFence();
    return OBJECTS.getAcquire(slots, (int) position); // Pairs with offer.
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E peek() {
    long position = wrap(headPosition);
    Object item = OBJECTS.getAcquire(slots, (int) position); // Pairs with offer.
    return kept.peekOr((E) (item != null ? item : readAgain(position)));
  }

  @Override
  public boolean isEmpty() {
    // For other threads, a null slot may be one that poll is just leaving.
    return peek() == null && size() == 0;
  }

  @Override
  public int size() {
    return (int) Math.min(count(), capacity());
  }

  @Override
  long count() {
    long inFront = kept.size();
    SizeBounds bounds = new SizeBounds(SizeBounds.QUICK_ROUNDS);
    for (long after = tailPosition; ; ) {
      long before = after;
      long found = distance(headPosition, before);
      after = tailPosition;
      if (bounds.narrow(found, distance(before, after))) {
        return inFront + bounds.size(capacity());
      }
    }
  }

  @Override
  public Iterator<E> iterator() {
    return kept.followedBy(new Walk());
  }

  private final class Walk extends Lookahead<E> {
    private long position = headPosition;
    private final long end;

    Walk() {
      // The consumer may have seen the first element already, before tail counts it.
      long counted = tailPosition;
      long first = wrap(position);
      if (distance(position, counted) > 0) {
        end = counted;
      } else {
        end = OBJECTS.getOpaque(slots, (int) first) == null ? position : first + 1;
      }
    }

    @Override
    @SuppressWarnings("unchecked")
    @Nullable E advance() {
      while (distance(position, end) > 0) {
        long here = wrap(position);
        // Pairs with offer: if the slot has been reused, the next read of head shows it.
        Object item = OBJECTS.getAcquire(slots, (int) here);
        long first = headPosition;
        boolean passed = distance(here, first) > 0;
        position = passed ? first : here + 1;
        if (!passed && item != null) {
          return (E) item;
        }
      }
      return null;
    }
  }
}
