package dev.lockfree.queue;

import org.jspecify.annotations.Nullable;

/**
 * A bounded lock-free queue that refuses an element only when it is full: {@code offer} is false
 * only if the queue held its capacity at some moment of the call. Any thread may call any method.
 * {@code remove(Object)} is linearizable too, so inside a {@link ParkingQueue} it can serve a
 * bounded executor.
 *
 * <p>It is a {@link SegmentQueue}, with the same costs: memory follows the contents, and a bound of
 * 2<sup>30</sup> costs nothing until it is used. So it allocates as it goes. While the gap of a
 * removal from the middle is in the queue, an offer at the bound visits the segments before that
 * gap.
 *
 * <p>Nothing can set room aside from {@code offer}. So if an offer takes the last room while the
 * supplier of a {@code fill} is at work, the supplied element is added over the capacity, and not
 * lost.
 *
 * @param <E> the type of the elements
 */
public final class BoundedQueue<E> extends BoundedSegments<E> {
  /**
   * Makes an empty queue.
   *
   * @throws IllegalArgumentException if {@code capacity} is not from 1 to 2<sup>30</sup>
   */
  public BoundedQueue(int capacity) {
    super(capacity, Segment.MAX_LENGTH);
  }

  /**
   * Makes an empty queue with small segments, as {@link SegmentQueue#SegmentQueue(int)} does.
   *
   * @throws IllegalArgumentException if either number is out of its range
   */
  public BoundedQueue(int capacity, int segmentSize) {
    super(capacity, segmentSize);
  }

  @Override
  public @Nullable E poll() {
    return pollShared(null);
  }
}
