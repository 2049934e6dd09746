package dev.lockfree.queue;

import static dev.lockfree.queue.Ends.HEAD;
import static dev.lockfree.queue.Ends.HEAD_POSITION;
import static dev.lockfree.queue.Ends.TAIL;
import static dev.lockfree.queue.Ends.TAIL_POSITION;
import static dev.lockfree.queue.Segment.NEXT;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The list of segments under a {@link SegmentedQueue}: all but adding and polling. */
abstract class SegmentList<E> extends Ends.Padded<E> {
  // The two positions are hints: every slot before tailPosition is filled, and every slot before
  // headPosition is taken. Both facts stay true for ever, so a hint needs no CAS. A stalled thread
  // may write back an old one, which costs the next call a scan of one segment at most. A hint is
  // written with release and read with acquire, so that its reader sees those slots too.
  //
  // A segment that removals have emptied is unlinked, which leaves a gap in the positions.
  //
  // NOT invariant: that tail is the last segment, or that a hint lies within its segment.

  private static final int FIRST_LENGTH = 16;
  private static final VarHandle REMOVALS_END =
      Handles.field(MethodHandles.lookup(), SegmentList.class, "removalsEnd", long.class);

  static {
    Handles.initialize(SegmentList.Walk.class);
  }

  private final int maxLength;

  /** No removal from the middle has begun at or after this position. */
  private volatile long removalsEnd;

  SegmentList(int segmentSize) {
    if (segmentSize < 1 || segmentSize > Capacity.MAX / 2) {
      throw new IllegalArgumentException("segmentSize must be from 1 to 2^29, not " + segmentSize);
    }
    maxLength = Integer.highestOneBit(Math.min(segmentSize, Segment.MAX_LENGTH));
    Segment first = new Segment(0, Math.min(maxLength, FIRST_LENGTH));
    head = first;
    tail = first;
  }

  /**
   * Links a segment after a full one, unless another thread is first. It holds the element, if one
   * is given.
   */
  final boolean append(Segment full, @Nullable E element) {
    // Nothing has changed yet, so an OutOfMemoryError here leaves the queue as it was.
    Segment fresh = new Segment(full.end(), Math.min(maxLength, 2 * full.slots.length));
    fresh.slots[0] = element; // Plain: published by the CAS.
    if (!NEXT.compareAndSet(full, null, fresh)) { // Linearization point.
      return false;
    }
    long position = fresh.start + (element == null ? 0 : 1);
    try {
      TAIL.compareAndSet(this, full, fresh);
      TAIL_POSITION.setRelease(this, position);
    } catch (VirtualMachineError e) {
      tailPosition = position; // A lone producer relies on it.
    }
    return true;
  }

  /** Appends an empty segment if the last is full, so that the next offer need not allocate. */
  final void ensureSlot() {
    Segment last = tail;
    if (tailHint() >= last.end() && last.next == null) {
      append(last, null);
    }
  }

  /** Moves tail past a segment whose slots are all filled, unless that is the last one. */
  final boolean advanceTail(Segment full) {
    Segment next = full.next;
    if (next != null) {
      TAIL.compareAndSet(this, full, next == full ? head : next);
    }
    return next != null;
  }

  /** Moves head past a segment whose slots are all taken, unless that is the last one. */
  final boolean advanceHead(Segment spent) {
    Segment next = spent.next;
    if (next != null && next != spent && HEAD.compareAndSet(this, spent, next)) {
      // A dead segment must not keep live ones. Pairs with any read of next, as head was moved.
      NEXT.setRelease(spent, spent);
    }
    return next != null;
  }

  final long tailHint() {
    return (long) TAIL_POSITION.getAcquire(this);
  }

  final long headHint() {
    return (long) HEAD_POSITION.getAcquire(this);
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable E peek() {
    while (true) {
      Segment segment = head;
      for (int i = segment.index(headHint()); i < segment.slots.length; i++) {
        Object item = segment.get(i);
        if (item != segment.slots) {
          return (E) item; // Linearizes at the read of the slot.
        }
      }
      if (!advanceHead(segment)) {
        return null; // Linearizes at the read of next.
      }
    }
  }

  /**
   * Returns the number of elements. That takes constant time, except that it visits the segments up
   * to the last gap that a removal from the middle has left.
   */
  @Override
  public int size() {
    return (int) Math.min(count(), capacity());
  }

  @Override
  long count() {
    SizeBounds bounds = new SizeBounds(SizeBounds.QUICK_ROUNDS);
    for (long after = filled(); ; ) {
      long before = after;
      long found = before - taken(before);
      after = filled();
      if (bounds.narrow(found, after - before)) {
        return bounds.size(Integer.MAX_VALUE);
      }
    }
  }

  /** Returns how many slots had been filled at the moment of this call's last read. */
  final long filled() {
    while (true) {
      Segment segment = tail;
      int index = segment.skipFilled(segment.index(tailHint()));
      if (index < segment.slots.length || !advanceTail(segment)) {
        return segment.start + index;
      }
    }
  }

  /**
   * Counts the taken slots, given that all before position {@code filled} are filled. The result is
   * at most the number taken when this call ends. And {@code filled} less the result is at most the
   * size at one moment of the call: when it reads the first slot that is not taken.
   */
  final long taken(long filled) {
    while (true) {
      Segment segment = head;
      int index = segment.skipTaken(segment.index(headHint()));
      if (index == segment.slots.length && advanceHead(segment)) {
        continue;
      }
      long end = Math.min(removalsEnd, filled);
      long position = segment.start + index;
      long elements = 0;
      while (position < end) {
        elements += segment.count(segment.index(position), segment.index(end));
        if (segment.end() >= end) {
          return end - elements;
        }
        Segment next = requireNonNull(segment.next);
        if (next == segment) {
          break; // Head has overtaken this thread.
        }
        segment = next;
        position = next.start;
      }
      if (position >= end) {
        return position - elements;
      }
    }
  }

  /** Takes an element out of order, and returns whether it was still there. */
  private boolean removeAt(Segment segment, int index, Object element) {
    long after = segment.start + index + 1;
    for (long end; (end = removalsEnd) < after; ) {
      REMOVALS_END.compareAndSet(this, end, after);
    }
    return segment.remove(index, element);
  }

  @Override
  public boolean remove(@Nullable Object element) {
    Walk walk = new Walk();
    for (E item; element != null && (item = walk.advance()) != null; ) {
      if (element.equals(item) && removeAt(walk.segment, walk.index, item)) {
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
    Segment segment = head;
    int index = segment.index(headHint()) - 1;
    private boolean allTaken = true;
    private @Nullable Segment returnedSegment;
    private int returnedIndex;

    @Override
    @SuppressWarnings("unchecked")
    @Nullable E advance() {
      do {
        int from = index + 1;
        for (int i = from; (i = segment.skipRemoved(i)) < segment.slots.length; i++) {
          Object item = segment.get(i);
          if (item != segment.slots) {
            if (allTaken && i > from && !hasOneConsumer()) { // A lone consumer owns the hint.
              // Spares the next walk this scan.
              HEAD_POSITION.setRelease(SegmentList.this, segment.start + i);
            }
            allTaken = false;
            index = i;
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
        advanceHead(segment);
      } else if (next != segment && next.skipRemoved(0) == next.slots.length) {
        Segment after = next.next;
        if (after != null && after != next && NEXT.compareAndSet(segment, next, after)) {
          next = after;
        }
      }
      segment = next == segment ? head : next;
      index = -1;
      return true;
    }

    @Override
    void handOut(E element) {
      returnedSegment = segment;
      returnedIndex = index;
    }

    @Override
    public void remove() {
      if (returnedSegment == null) {
        throw new IllegalStateException("next has not been called since the last remove");
      }
      Object item = requireNonNull(returnedSegment.get(returnedIndex));
      if (item != returnedSegment.slots) {
        removeAt(returnedSegment, returnedIndex, item);
      }
      returnedSegment = null;
    }
  }
}
