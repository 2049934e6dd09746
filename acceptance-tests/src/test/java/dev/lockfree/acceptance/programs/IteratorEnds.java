package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.RefCountedQueue;
import dev.lockfree.queue.SpscQueue;
import dev.lockfree.queue.StampedQueue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/** The iterator of a ring or a pooled queue ends before what its own thread adds later. */
@Program(
    except = "1e6733a",
    prints =
        """
        [] [0, 1] [0, 1, 10, 11]
        [] [0, 1] [0, 1, 10, 11]
        [] [0, 1] [0, 1, 10, 11]
        """)
final class IteratorEnds {
  public static void main(String[] args) {
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(
            new SpscQueue<>(8), new StampedQueue<>(8), new RefCountedQueue<>(8))) {
      Iterator<Integer> early = queue.iterator();
      queue.addAll(List.of(0, 1));
      List<Integer> before = new ArrayList<>();
      early.forEachRemaining(before::add);
      List<Integer> seen = new ArrayList<>();
      for (int element : queue) {
        seen.add(element);
        queue.add(element + 10);
      }
      System.out.println(before + " " + seen + " " + queue);
    }
  }
}
