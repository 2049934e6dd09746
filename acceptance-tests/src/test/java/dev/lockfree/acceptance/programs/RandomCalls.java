package dev.lockfree.acceptance.programs;

import dev.lockfree.queue.ConcurrentQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Prints the results of random calls of a queue's methods, with bad arguments among them. */
final class RandomCalls {
  private static final int CALLS = 600;

  private final Random random = new Random(1);
  private final ConcurrentQueue<Integer> queue;
  private final List<Callable<Object>> calls = new ArrayList<>();

  RandomCalls(ConcurrentQueue<Integer> queue) {
    this.queue = queue;
    calls.add(() -> queue.offer(element()));
    calls.add(() -> queue.add(element()));
    calls.add(() -> queue.addAll(Arrays.asList(element(), element(), element())));
    calls.add(() -> queue.fill(this::element, limit()));
    calls.add(queue::poll);
    calls.add(queue::remove);
    calls.add(queue::peek);
    calls.add(queue::element);
    calls.add(() -> queue.remove(element()));
    calls.add(() -> queue.contains(element()));
    calls.add(() -> queue.removeIf(each -> each == 3));
    calls.add(() -> queue.retainAll(List.of(0, 1, 2, 3, 4)));
    calls.add(() -> List.of(queue.size(), queue.isEmpty(), queue.capacity()));
    calls.add(() -> queue.stream().toList() + " " + queue.spliterator().characteristics());
    calls.add(() -> Arrays.toString(queue.toArray(new Integer[2])));
    calls.add(() -> queue.drain(each -> System.out.print(each + " "), limit()));
    calls.add(this::removeSecond);
    if (queue instanceof BlockingQueue<?>) {
      addBlocking((BlockingQueue<Integer>) queue);
    }
  }

  private void addBlocking(BlockingQueue<Integer> blocking) {
    calls.add(blocking::remainingCapacity);
    calls.add(() -> blocking.offer(element(), limit(), TimeUnit.MICROSECONDS));
    calls.add(() -> blocking.poll(limit(), TimeUnit.MICROSECONDS));
    calls.add(() -> blocking.drainTo(random.nextBoolean() ? blocking : null));
    calls.add(() -> blocking.drainTo(new ArrayList<>(), limit()));
    calls.add(() -> random.nextInt(4) == 0 ? blocking.drainTo(new ArrayList<>()) : "");
    calls.add(
        () -> {
          Thread.currentThread().interrupt();
          return blocking.take();
        });
  }

  private Integer element() {
    return random.nextInt(20) == 0 ? null : random.nextInt(6);
  }

  private int limit() {
    return random.nextInt(5) - 1;
  }

  private Object removeSecond() {
    Iterator<Integer> walk = queue.iterator();
    for (int i = random.nextInt(3); i > 0; i--) {
      walk.next();
    }
    walk.remove();
    return walk.hasNext();
  }

  void print() {
    System.out.println(queue.getClass().getSimpleName());
    for (int i = 0; i < CALLS; i++) {
      int call = random.nextInt(calls.size());
      System.out.println(call + ": " + outcome(calls.get(call)) + " " + queue);
    }
  }

  static Object outcome(Callable<Object> call) {
    try {
      return call.call();
    } catch (Exception e) {
      return e.getClass().getName() + (Thread.interrupted() ? ", interrupted" : "");
    }
  }
}
