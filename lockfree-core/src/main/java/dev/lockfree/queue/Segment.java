package dev.lockfree.queue;

import static dev.lockfree.internal.Handles.OBJECTS;

import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * An array of slots in a list of such arrays. A slot goes from null to an element to
 * <em>taken</em>, and never back. The slots that are not null are a prefix of the whole list.
 *
 * <p>A taken slot refers to its own array. No caller can offer that, and the collector's write
 * barrier has nothing to record for it.
 */
final class Segment {
  /** Longer segments are no faster, and an idle queue keeps its last one. */
  static final int MAX_LENGTH = 2 * Long.SIZE;

  static final VarHandle NEXT = handle("next", Segment.class);
  private static final VarHandle REMOVALS = handle("removals", int.class);
  private static final VarHandle REMOVED_LOW = handle("removedLow", long.class);
  private static final VarHandle REMOVED_HIGH = handle("removedHigh", long.class);

  /** The position of slot 0 among all slots that the queue has had. */
  final long start;

  /** Their number is a power of two. */
  final @Nullable Object[] slots;

  /** The next segment, or this one once head has passed it. */
  volatile @Nullable Segment next;

  /** How often {@link #remove} has begun. */
  private volatile int removals;

  /** A bit for each slot that {@link #remove} has taken, set afterwards. */
  private volatile long removedLow;

  private volatile long removedHigh;

  Segment(long start, int length) {
    this.start = start;
    this.slots = new Object[length];
  }

  private static VarHandle handle(String name, Class<?> type) {
    return Handles.field(MethodHandles.lookup(), Segment.class, name, type);
  }

  /** Returns whether {@code index} is that of one of the slots, with a single comparison. */
  static boolean has(@Nullable Object[] slots, long index) {
    return (index & -slots.length) == 0;
  }

  /** Converts a position, which may lie outside this segment, to an index from 0 to the length. */
  int index(long position) {
    return (int) Math.max(0, Math.min(position - start, slots.length));
  }

  /** Returns the position after the last slot. */
  long end() {
    return start + slots.length;
  }

  @Nullable Object get(int index) {
    return OBJECTS.getVolatile(slots, index);
  }

  /** Returns the first index from {@code from} on whose slot is null, or the length. */
  int skipFilled(int from) {
    int index = from;
    while (index < slots.length && get(index) != null) {
      index++;
    }
    return index;
  }

  /** Returns the first index from {@code from} on whose slot is not taken, or the length. */
  int skipTaken(int from) {
    int index = from;
    while (index < slots.length && get(index) == slots) {
      index++;
    }
    return index;
  }

  /** Like {@link #skipTaken}, but in constant time, and only over slots known to be removed. */
  int skipRemoved(int from) {
    int index = from;
    if (index < Long.SIZE) {
      index += Long.numberOfTrailingZeros(~(removedLow >>> index));
    }
    if (index >= Long.SIZE && index < MAX_LENGTH) {
      index += Long.numberOfTrailingZeros(~(removedHigh >>> index));
    }
    return index;
  }

  /** Takes an element out of order, and returns whether it was still there. */
  boolean remove(int index, Object element) {
    int unused = (int) REMOVALS.getAndAdd(this, 1);
    if (!OBJECTS.compareAndSet(slots, index, element, slots)) { // Linearization point.
      return false;
    }
    try {
      if (index < Long.SIZE) {
        long unusedBits = (long) REMOVED_LOW.getAndAdd(this, 1L << index);
      } else {
        long unusedBits = (long) REMOVED_HIGH.getAndAdd(this, 1L << index);
      }
    } catch (VirtualMachineError ignored) {
      // Without the bit, others read the slot.
    }
    return true;
  }

  /**
   * Counts the elements from index {@code from} to before {@code to}, where all slots are filled.
   * The count leaves out every slot that was removed before this call, and only slots that are
   * taken.
   */
  int count(int from, int to) {
    long low = removedLow;
    long high = removedHigh;
    if (Long.bitCount(low) + Long.bitCount(high) == removals) { // Then the bits are complete.
      return bitsBetween(~low, from, to) + bitsBetween(~high, from - Long.SIZE, to - Long.SIZE);
    }
    int count = 0;
    for (int i = from; i < to; i++) {
      count += get(i) == slots ? 0 : 1;
    }
    return count;
  }

  private static int bitsBetween(long bits, int from, int to) {
    return Long.bitCount(bits & below(to) & ~below(from));
  }

  private static long below(int bit) {
    return bit <= 0 ? 0 : bit >= Long.SIZE ? -1 : (1L << bit) - 1;
  }
}
