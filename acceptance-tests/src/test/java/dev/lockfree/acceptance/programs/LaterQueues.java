package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.BoundedMpscQueue;
import dev.lockfree.queue.BoundedQueue;
import dev.lockfree.queue.ConcurrentQueue;
import dev.lockfree.queue.MailboxQueue;
import dev.lockfree.queue.ParkingQueue;
import dev.lockfree.queue.SpscQueue;
import dev.lockfree.queue.UnboundedSpscQueue;
import java.util.List;

/** Random calls on the queues that came with the second release. */
@Program(since = "1e6733a")
final class LaterQueues {
  static List<ConcurrentQueue<Integer>> all(int capacity) {
    return List.of(
        new BoundedQueue<>(capacity, 2),
        new BoundedMpscQueue<>(capacity, 2),
        new MailboxQueue<>(),
        new UnboundedSpscQueue<>(2),
        new ParkingQueue<>(new BoundedQueue<>(capacity)),
        new ParkingQueue<>(new MailboxQueue<>()),
        new ParkingQueue<>(new SpscQueue<>(capacity)));
  }

  public static void main(String[] args) {
    all(5).forEach(queue -> new RandomCalls(queue).print());
  }
}
