package dev.lockfree.queue;

import static dev.lockfree.internal.Cell.NUMBER;
import static dev.lockfree.internal.Cell.REFERENCE;
import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Segment.NEXT;
import static dev.lockfree.queue.Segment.TAKEN;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Cell;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** All that {@link SegmentQueue} and {@link MpscQueue} share, which is all but {@code poll}. */
abstract class SegmentedQueue<E> extends ConcurrentQueue<E> {
  // An offer is one CAS on the first null slot, and a poll one write to the first slot that holds
  // an element. No slot is ever reserved and then filled, so nobody waits for a stalled thread.
  //
  // The numbers of tail and head are hints: every slot before the first is filled, and every slot
  // before the second is taken. Both facts stay true for ever, so a hint needs no CAS. A stalled
  // thread may write back an old one, which costs the next call a scan of one segment at most. A
  // hint is written with release and read with acquire, so that its reader sees those slots too.
  //
  // NOT invariant: that tail is the last segment, or that a hint lies within its segment.

  static final int DEFAULT_SEGMENT_SIZE = 1024;
  private static final int FIRST_SEGMENT_SIZE = 32;

  final Cell<Segment> head;
  private final Cell<Segment> tail;
  private final int segmentSize;

  SegmentedQueue(int segmentSize) {
    if (segmentSize < 1 || segmentSize > Capacity.MAX / 2) {
      throw new IllegalArgumentException("segmentSize must be from 1 to 2^29, not " + segmentSize);
    }
    this.segmentSize = segmentSize;
    Segment first = new Segment(0, Math.min(segmentSize, FIRST_SEGMENT_SIZE));
    head = new Cell<>(first, 0);
    tail = new Cell<>(first, 0);
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    Cell<Segment> end = tail;
    Segment segment = end.reference;
    @Nullable Object[] slots = segment.slots;
    long position = (long) NUMBER.getAcquire(end);
    long index = position - segment.start;
    if (index >= 0
        && index < slots.length
        && OBJECTS.compareAndSet(slots, (int) index, null, element)) { // Linearization point.
      NUMBER.setRelease(end, position + 1);
    } else {
      offerSlowly(element, contention(end, position));
    }
    return true;
  }

  /**
   * Returns 1 if another thread has moved a hint since this one read it, and else 0. A hint that is
   * merely stale is no reason to pause: the other thread may be pausing itself.
   */
  static int contention(Cell<Segment> end, long position) {
    return (long) NUMBER.getOpaque(end) == position ? 0 : 1; // Opaque: it decides only on a pause.
  }

  private void offerSlowly(E element, int failures) {
    Backoff.pause(failures);
    Segment segment;
    do {
      segment = tail.reference;
      for (int i = segment.index((long) NUMBER.getAcquire(tail)); i < segment.slots.length; i++) {
        if (segment.get(i) == null) {
          if (OBJECTS.compareAndSet(segment.slots, i, null, element)) { // Linearization point.
            NUMBER.setRelease(tail, segment.start + i + 1);
            return;
          }
          Backoff.pause(++failures);
          i = Math.max(i, segment.index((long) NUMBER.getAcquire(tail)) - 1);
        }
      }
    } while (!append(segment, element));
  }

  /** Links a segment that holds the element after a full one, or else helps tail on. */
  private boolean append(Segment full, E element) {
    Segment next = full.next;
    if (next != null) {
      REFERENCE.compareAndSet(tail, full, next == full ? head.reference : next);
      return false;
    }
    // Nothing has changed yet, so an OutOfMemoryError here leaves the queue as it was.
    int length = full.slots.length;
    Segment fresh = new Segment(full.start + length, Math.min(segmentSize, 2 * length));
    fresh.slots[0] = element; // Plain: published by the CAS.
    if (!NEXT.compareAndSet(full, null, fresh)) { // Linearization point.
      return false;
    }
    REFERENCE.compareAndSet(tail, full, fresh);
    NUMBER.setRelease(tail, fresh.start + 1);
    return true;
  }

  /** Moves head past a segment whose slots are all taken, unless that is the last one. */
  final boolean leave(Segment spent) {
    Segment next = spent.next;
    if (next != null && next != spent && REFERENCE.compareAndSet(head, spent, next)) {
      // A dead segment must not keep live ones. Pairs with any read of next, as head was moved.
      NEXT.setRelease(spent, spent);
    }
    return next != null;
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E peek() {
    while (true) {
      Segment segment = head.reference;
      for (int i = segment.index((long) NUMBER.getAcquire(head)); i < segment.slots.length; i++) {
        Object item = segment.get(i);
        if (item != TAKEN) {
          return (E) item; // Linearizes at the read of the slot.
        }
      }
      if (!leave(segment)) {
        return null; // Linearizes at the read of next.
      }
    }
  }

  /** Returns the number of elements, in time proportional to the number of segments. */
  @Override
  public int size() {
    Segment segment = head.reference;
    int first = segment.skipTaken(segment.index((long) NUMBER.getAcquire(head)));
    long count = (long) filled(segment) - first;
    if (segment.removed > 0) {
      // Removals before the first element are counted already, so here look at each slot.
      for (int i = first; i < segment.slots.length; i++) {
        count -= segment.get(i) == TAKEN ? 1 : 0;
      }
    }
    for (Segment next; (next = segment.next) != null; segment = next) {
      if (next == segment) {
        next = head.reference;
        count = -next.index((long) NUMBER.getAcquire(head));
      }
      count += filled(next) - next.removed;
    }
    return (int) Math.max(0, Math.min(count, Integer.MAX_VALUE));
  }

  private int filled(Segment segment) {
    int index = segment.index((long) NUMBER.getAcquire(tail));
    while (index < segment.slots.length && segment.get(index) != null) {
      index++;
    }
    return index;
  }

  @Override
  public boolean remove(@Nullable Object element) {
    Walk walk = new Walk();
    for (E item; element != null && (item = walk.advance()) != null; ) {
      if (element.equals(item) && walk.segment.remove(walk.index, item)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Iterator<E> iterator() {
    return new Walk();
  }

  /** Goes through the slots in order, and unlinks the segments that removals have emptied. */
  private final class Walk extends Lookahead<E> {
    Segment segment = head.reference;
    int index = segment.index((long) NUMBER.getAcquire(head)) - 1;
    private boolean allTaken = true;
    private @Nullable Segment returnedSegment;
    private int returnedIndex;

    @Override
    @SuppressWarnings("unchecked")
    @Nullable E advance() {
      do {
        int from = index + 1;
        while (++index < segment.slots.length) {
          Object item = segment.get(index);
          if (item != TAKEN) {
            if (allTaken && index > from) {
              NUMBER.setRelease(head, segment.start + index); // Spares the next walk this scan.
            }
            allTaken = false;
            return (E) item;
          }
        }
      } while (nextSegment());
      return null;
    }

    private boolean nextSegment() {
      Segment next = segment.next;
      if (next == null) {
        return false;
      }
      if (allTaken) {
        leave(segment);
      } else if (next != segment && next.removed == next.slots.length) {
        Segment after = next.next;
        if (after != null && after != next && NEXT.compareAndSet(segment, next, after)) {
          next = after;
        }
      }
      segment = next == segment ? head.reference : next;
      index = -1;
      return true;
    }

    @Override
    void handOut() {
      returnedSegment = segment;
      returnedIndex = index;
    }

    @Override
    public void remove() {
      if (returnedSegment == null) {
        throw new IllegalStateException("next has not been called since the last remove");
      }
      Object item = requireNonNull(returnedSegment.get(returnedIndex));
      if (item != TAKEN) {
        returnedSegment.remove(returnedIndex, item);
      }
      returnedSegment = null;
    }
  }
}
