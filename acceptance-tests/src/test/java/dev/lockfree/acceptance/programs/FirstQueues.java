package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.ConcurrentQueue;
import dev.lockfree.queue.MichaelScottQueue;
import dev.lockfree.queue.MpscQueue;
import dev.lockfree.queue.ParkingQueue;
import dev.lockfree.queue.RefCountedQueue;
import dev.lockfree.queue.SegmentQueue;
import dev.lockfree.queue.SpscQueue;
import dev.lockfree.queue.StampedQueue;
import java.util.List;

/** Random calls on the queues that every release has. */
@Program
final class FirstQueues {
  static List<ConcurrentQueue<Integer>> all(int capacity) {
    return List.of(
        new MichaelScottQueue<>(),
        new SegmentQueue<>(3),
        new MpscQueue<>(2),
        new SpscQueue<>(capacity),
        new StampedQueue<>(capacity),
        new RefCountedQueue<>(capacity),
        new ParkingQueue<>(),
        new ParkingQueue<>(new StampedQueue<>(capacity)));
  }

  public static void main(String[] args) {
    all(5).forEach(queue -> new RandomCalls(queue).print());
  }
}
