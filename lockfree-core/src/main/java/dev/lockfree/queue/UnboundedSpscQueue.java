package dev.lockfree.queue;

import static dev.lockfree.internal.Handles.OBJECTS;
import static dev.lockfree.queue.Ends.TAIL_POSITION;
import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free queue for <em>one producer and one consumer</em>. It is a {@link
 * SegmentQueue}, with the same costs, that needs a compare-and-set only between segments. {@link
 * SpscQueue} is faster still, and allocates nothing.
 *
 * <p>Only one thread at a time may add elements, and only one may remove them, in any way; this is
 * not checked. Any thread may call the other methods.
 *
 * @param <E> the type of the elements
 */
public final class UnboundedSpscQueue<E> extends SegmentedQueue<E> {
  /** Makes an empty queue. */
  public UnboundedSpscQueue() {
    super(Segment.MAX_LENGTH);
  }

  /**
   * Makes an empty queue whose segments have at most {@code segmentSize} slots. Tiny segments are
   * slow, but let a short test cross their boundaries.
   *
   * @throws IllegalArgumentException if {@code segmentSize} is not from 1 to 2<sup>29</sup>
   */
  public UnboundedSpscQueue(int segmentSize) {
    super(segmentSize);
  }

  @Override
  public boolean offer(E element) {
    requireNonNull(element, "element");
    long position = (long) TAIL_POSITION.get(this); // Plain: only the producer writes it.
    Segment segment = tail;
    @Nullable Object[] slots = segment.slots;
    long index = position - segment.start;
    if (!Segment.has(slots, index)) {
      return offerSlowly(element, Long.MAX_VALUE, true);
    }
    // Linearization point. Pairs with any read of the slot.
    OBJECTS.setRelease(slots, (int) index, element);
    try {
      TAIL_POSITION.setRelease(this, position + 1);
    } catch (VirtualMachineError e) {
      tailPosition = position + 1;
    }
    return true;
  }

  @Override
  boolean hasOneConsumer() {
    return true;
  }

  @Override
  public @Nullable E poll() {
    return pollAlone();
  }

  @Override
  public @Nullable E peek() {
    VarHandle.fullFence(); // The producer's last offer must be seen before it sees an old element.
    return super.peek();
  }

  @Override
  @Nullable E peekAsConsumer() {
    return super.peek();
  }
}
