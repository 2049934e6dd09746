package dev.lockfree.deterministic;

import java.util.LinkedList;
import java.util.Queue;

/** The queues inside primitives, which outlive a run that has failed. */
final class Queues {
  private Queues() {}

  /**
   * Returns a queue that stays whole if memory runs out. An {@code ArrayDeque} grows after it has
   * stored an element, and if that fails it takes itself for empty.
   */
  @SuppressWarnings("JdkObsolete")
  static <E> Queue<E> linked() {
    return new LinkedList<>();
  }
}
