package dev.lockfree.queue;

import static dev.lockfree.queue.Ends.LIMIT;
import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Capacity;
import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A {@link SegmentedQueue} that refuses an element exactly when it is full. */
abstract class BoundedSegments<E> extends SegmentedQueue<E> {
  // The size is the number of filled slots less the number of taken ones, and no counter holds it.
  // So no call has room in its hands, and one that stalls or throws costs the others nothing.
  //
  // The number of taken slots only grows. So any count of them, however old, plus the capacity, is
  // a limit below which filling the first null slot cannot overfill the queue. Only an offer at the
  // limit counts again, and it refuses only if that count shows the queue full: see taken.
  //
  // No slot is used twice, which rules out ABA. A ring would need more than its array for that: see
  // Aksenov, Koval, Kuznetsov and Paramonov, "Memory Bounds for Concurrent Bounded Queues".

  private static final VarHandle FILLS =
      Handles.field(MethodHandles.lookup(), BoundedSegments.class, "fills", long.class);
  private static final long FILL_BEGUN = (1L << Integer.SIZE) + 1;

  private final int capacity;

  /** How many suppliers are at work; and, in the high half, how many have been, to prevent ABA. */
  private volatile long fills;

  /** How many of those an error kept from counting themselves out. Racing errors may lose one. */
  private volatile int abandonedFills;

  BoundedSegments(int capacity, int segmentSize) {
    super(segmentSize);
    this.capacity = Capacity.check(capacity);
    limit = capacity;
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    long position = tailHint();
    if (position >= (long) LIMIT.getAcquire(this)) {
      return offerSlowly(element, Long.MAX_VALUE, true);
    }
    return offerAt(position, element) || offerSlowly(element, position, true);
  }

  @Override
  final boolean hasRoomAt(long position) {
    // Release and acquire: whoever uses the room sees the polls that made it.
    if (position < (long) LIMIT.getAcquire(this)) {
      return true;
    }
    long end = headHint() + capacity;
    if (position >= end) {
      end = capacity - keptCount() + taken(position); // A refusal linearizes in here.
    }
    if (position < end) {
      LIMIT.setRelease(this, end);
    }
    return position < end;
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // An atomic one would be a call.
  final boolean offerFrom(Supplier<? extends E> supplier) {
    long before;
    do {
      int abandoned = abandonedFills; // First, so that each of them is among the fills.
      before = fills;
      long filled = filled();
      if (keptCount() + filled - taken(filled) + ((int) before - abandoned) >= capacity) {
        return false;
      }
    } while (!FILLS.compareAndSet(this, before, before + FILL_BEGUN));
    try {
      ensureSlot();
      return offerSlowly(requireNonNull(supplier.get(), "element"), Long.MAX_VALUE, false);
    } finally {
      try {
        long unused = (long) FILLS.getAndAdd(this, -1L);
      } catch (VirtualMachineError e) {
        abandonedFills++;
      }
    }
  }

  @Override
  final int drainUpTo(Consumer<? super E> consumer, int most) {
    try {
      return super.drainUpTo(consumer, most);
    } catch (Throwable thrown) {
      try {
        LIMIT.setOpaque(this, 0L); // An element may be back, so the next offer must count.
      } catch (VirtualMachineError e) {
        limit = 0;
      }
      throw thrown;
    }
  }
}
