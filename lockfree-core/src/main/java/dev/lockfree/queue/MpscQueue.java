package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Segment.TAKEN;

import dev.lockfree.internal.Cell;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free queue for many producers and <em>one consumer</em>. It is a {@link
 * SegmentQueue}, with the same costs, whose {@code poll} needs no compare-and-set. A stalled
 * producer never holds up the consumer.
 *
 * <p>Only one thread at a time may remove elements, in any way; this is not checked. Any thread may
 * call the other methods.
 *
 * @param <E> the type of the elements
 */
public final class MpscQueue<E> extends SegmentedQueue<E> {
  /** Makes an empty queue. */
  public MpscQueue() {
    super(DEFAULT_SEGMENT_SIZE);
  }

  /**
   * Makes an empty queue whose segments have at most {@code segmentSize} slots.
   *
   * @throws IllegalArgumentException if {@code segmentSize} is not from 1 to 2<sup>29</sup>
   */
  public MpscQueue(int segmentSize) {
    super(segmentSize);
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E poll() {
    Cell<Segment> front = head;
    Segment segment = front.reference;
    @Nullable Object[] slots = segment.slots;
    long position = (long) NUMBER.getAcquire(front);
    long index = position - segment.start;
    Object item = index < 0 || index >= slots.length ? TAKEN : segment.get((int) index);
    if (item == TAKEN) {
      return pollSlowly();
    }
    if (item != null) {
      // Linearization point. Pairs with the reads of the slot by threads that peek or iterate.
      OBJECTS.setRelease(slots, (int) index, TAKEN);
      NUMBER.setRelease(front, position + 1);
    }
    return (E) item;
  }

  @SuppressWarnings("unchecked")
  private @Nullable E pollSlowly() {
    while (true) {
      Segment segment = head.reference;
      int index = segment.skipTaken(segment.index((long) NUMBER.getAcquire(head)));
      if (index < segment.slots.length) {
        Object item = segment.get(index);
        if (item != null) {
          OBJECTS.setRelease(segment.slots, index++, TAKEN); // As in poll.
        }
        NUMBER.setRelease(head, segment.start + index);
        return (E) item;
      }
      if (!leave(segment)) {
        return null; // Linearizes at the read of next.
      }
    }
  }
}
