package dev.lockfree.queue;

import static dev.lockfree.internal.Handles.OBJECTS;

import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * An array of slots in a list of such arrays. A slot goes from null to an element to {@link
 * #TAKEN}, and never back. The slots that are not null are a prefix of the whole list.
 */
final class Segment {
  static final Object TAKEN = new Object();
  static final VarHandle NEXT =
      Handles.field(MethodHandles.lookup(), Segment.class, "next", Segment.class);
  static final VarHandle REMOVED =
      Handles.field(MethodHandles.lookup(), Segment.class, "removed", int.class);

  /** The position of slot 0 among all slots that the queue has had. */
  final long start;

  final @Nullable Object[] slots;

  /** The next segment, or this one once head has passed it. */
  volatile @Nullable Segment next;

  /** How many slots were taken by {@code remove}, and so out of order. */
  volatile int removed;

  Segment(long start, int length) {
    this.start = start;
    this.slots = new Object[length];
  }

  /** Converts a position, which may lie outside this segment, to an index from 0 to the length. */
  int index(long position) {
    return (int) Math.max(0, Math.min(position - start, slots.length));
  }

  @Nullable Object get(int index) {
    return OBJECTS.getVolatile(slots, index);
  }

  /** Returns the first index from {@code from} on whose slot is not taken, or the length. */
  int skipTaken(int from) {
    int index = from;
    while (index < slots.length && get(index) == TAKEN) {
      index++;
    }
    return index;
  }

  /** Takes an element out of order, and returns whether it was still there. */
  boolean remove(int index, Object element) {
    if (!OBJECTS.compareAndSet(slots, index, element, TAKEN)) { // Linearization point.
      return false;
    }
    REMOVED.getAndAdd(this, 1);
    return true;
  }
}
