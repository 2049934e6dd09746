package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.ConcurrentQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** The handler of a drain finds its element removed, and may use the queue. */
@Program(
    except = "1e6733a",
    prints =
        """
        isEmpty [[1:false, 2:false, 3:true]]
        size [[1:2, 2:1, 3:0]]
        peek [[1:2, 2:3, 3:null]]
        poll [[1:2, 3:null]]
        contains [[1:false, 2:false, 3:false]]
        offer [[1:true, 2:true, 3:true, 11:false, 12:false, 13:false]]
        drain [[1:2]]
        """)
final class DrainHandlers {
  public static void main(String[] args) {
    print("isEmpty", (queue, element) -> queue.isEmpty());
    print("size", (queue, element) -> queue.size());
    print("peek", (queue, element) -> queue.peek());
    print("poll", (queue, element) -> queue.poll());
    print("contains", (queue, element) -> queue.contains(element));
    print("offer", (queue, element) -> element < 10 && queue.offer(element + 10));
    print("drain", (queue, element) -> queue.drain(inner -> {}, 9));
  }

  /** Prints each log once, so that there is one if all the queues agree. */
  private static void print(
      String name, BiFunction<ConcurrentQueue<Integer>, Integer, Object> handler) {
    List<List<String>> logs = new ArrayList<>();
    for (ConcurrentQueue<Integer> queue : FirstQueues.all(3)) {
      queue.addAll(List.of(1, 2, 3));
      List<String> log = new ArrayList<>();
      queue.drain(element -> log.add(element + ":" + handler.apply(queue, element)), 9);
      logs.add(log);
    }
    System.out.println(name + " " + logs.stream().distinct().toList());
  }
}
