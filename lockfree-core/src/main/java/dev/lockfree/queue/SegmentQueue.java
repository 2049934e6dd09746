package dev.lockfree.queue;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * An unbounded lock-free queue of array segments: the one to pick by default, and a replacement for
 * {@link java.util.concurrent.ConcurrentLinkedQueue}. Any thread may call any method, and {@code
 * remove(Object)} is linearizable too.
 *
 * <p>It costs 4.5 bytes an element, and under 1 KB when empty, whatever it has held. Segments
 * double from 16 slots to 128, and are not reused. If one cannot be allocated, the offer throws and
 * the queue is unchanged.
 *
 * @param <E> the type of the elements
 */
public final class SegmentQueue<E> extends SegmentedQueue<E> {
  /** Makes an empty queue. */
  public SegmentQueue() {
    super(Segment.MAX_LENGTH);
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
  public @Nullable E poll() {
    return pollShared(null);
  }
}
