package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Segment.TAKEN;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Cell;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free queue of array segments: the one to pick by default, and a replacement for
 * {@link java.util.concurrent.ConcurrentLinkedQueue}. Any thread may call any method, and {@code
 * remove(Object)} is linearizable too.
 *
 * <p>It costs a little over 4 bytes an element. Segments double from 32 slots to 1,024, and are not
 * reused. {@code size} visits each segment, not each element. If a segment cannot be allocated, the
 * offer throws and the queue is unchanged.
 *
 * @param <E> the type of the elements
 */
public final class SegmentQueue<E> extends SegmentedQueue<E> {
  /** Makes an empty queue. */
  public SegmentQueue() {
    super(DEFAULT_SEGMENT_SIZE);
  }

  /**
   * Makes an empty queue whose segments have at most {@code segmentSize} slots. Tiny segments are
   * slow, but let a short test cross their boundaries.
   *
   * @throws IllegalArgumentException if {@code segmentSize} is not from 1 to 2<sup>29</sup>
   */
  public SegmentQueue(int segmentSize) {
    super(segmentSize);
  }

  /** Makes a queue of the given elements, in the order of their iterator. */
  public SegmentQueue(Collection<? extends E> elements) {
    this();
    addAll(elements);
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E poll() {
    Cell<Segment> front = head;
    Segment segment = front.reference;
    @Nullable Object[] slots = segment.slots;
    long position = (long) NUMBER.getAcquire(front);
    long index = position - segment.start;
    if (index < 0 || index >= slots.length) {
      return pollSlowly(0);
    }
    Object item = OBJECTS.getVolatile(slots, (int) index);
    if (item == null) {
      return null; // Linearizes at the read of the slot.
    }
    if (item == TAKEN) {
      return pollSlowly(contention(front, position));
    }
    if (!OBJECTS.compareAndSet(slots, (int) index, item, TAKEN)) { // Or here.
      return pollSlowly(1);
    }
    NUMBER.setRelease(front, position + 1);
    return (E) item;
  }

  @SuppressWarnings("unchecked")
  private @Nullable E pollSlowly(int failures) {
    Backoff.pause(failures);
    while (true) {
      Segment segment = head.reference;
      for (int i = segment.index((long) NUMBER.getAcquire(head)); i < segment.slots.length; i++) {
        Object item = segment.get(i);
        if (item == null) {
          NUMBER.setRelease(head, segment.start + i);
          return null; // Linearizes at the read of the slot.
        }
        if (item != TAKEN) {
          if (OBJECTS.compareAndSet(segment.slots, i, item, TAKEN)) { // Or here.
            NUMBER.setRelease(head, segment.start + i + 1);
            return (E) item;
          }
          Backoff.pause(++failures);
          i = Math.max(i, segment.index((long) NUMBER.getAcquire(head)) - 1);
        }
      }
      if (!leave(segment)) {
        NUMBER.setRelease(head, segment.start + segment.slots.length);
        return null; // Linearizes at the read of next.
      }
    }
  }
}
