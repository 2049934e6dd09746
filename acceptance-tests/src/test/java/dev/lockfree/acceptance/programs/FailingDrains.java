package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.ConcurrentQueue;
import java.util.ArrayList;
import java.util.List;

/** Which queues put back the element whose handler threw, and that it has its place and room. */
@Program(
    since = "1e6733a",
    prints =
        """
        MichaelScottQueue [3] 1 3 true [3, 4]
        SegmentQueue [3] 1 3 true [3, 4]
        MpscQueue [2, 3] 2 2 true [2, 3, 4]
        SpscQueue [2, 3] 2 2 true [2, 3, 4]
        StampedQueue [3] 1 3 true [3, 4]
        RefCountedQueue [3] 1 3 true [3, 4]
        ParkingQueue [2, 3] 2 2 true [2, 3, 4]
        ParkingQueue [2, 3] 2 2 true [2, 3, 4]
        BoundedQueue [3] 1 3 true [3, 4]
        BoundedMpscQueue [2, 3] 2 2 true [2, 3, 4]
        MailboxQueue [2, 3] 2 2 true [2, 3, 4]
        UnboundedSpscQueue [2, 3] 2 2 true [2, 3, 4]
        ParkingQueue [2, 3] 2 2 true [2, 3, 4]
        ParkingQueue [2, 3] 2 2 true [2, 3, 4]
        ParkingQueue [2, 3] 2 2 true [2, 3, 4]
        """)
final class FailingDrains {
  public static void main(String[] args) {
    List<ConcurrentQueue<Integer>> queues = new ArrayList<>(FirstQueues.all(3));
    queues.addAll(LaterQueues.all(3));
    for (ConcurrentQueue<Integer> queue : queues) {
      queue.addAll(List.of(1, 2, 3));
      RandomCalls.outcome(() -> queue.drain(element -> List.of(0, 0).get(element), 9));
      String state = queue + " " + queue.size() + " " + queue.peek() + " " + queue.offer(4);
      List<Integer> rest = new ArrayList<>();
      queue.drain(rest::add, 9);
      System.out.println(queue.getClass().getSimpleName() + " " + state + " " + rest);
    }
  }
}
