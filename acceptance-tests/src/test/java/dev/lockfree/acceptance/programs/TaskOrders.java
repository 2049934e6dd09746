package dev.lockfree.acceptance.programs;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicExecutor;
import dev.lockfree.deterministic.DeterministicQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;

/** Random programs with a deterministic executor, a queue and interrupts keep their clocks. */
@Program(since = "1e6733a")
final class TaskOrders {
  private final BlockingQueue<Integer> queue = new DeterministicQueue<>(2);
  private final BlockingQueue<Thread> threads = new DeterministicQueue<>(100);
  private final BlockingQueue<String> log = new DeterministicQueue<>(10_000);

  public static void main(String[] args) {
    for (int seed = 0; seed < 60; seed++) {
      TaskOrders program = new TaskOrders();
      Random random = new Random(seed);
      Deterministic.run(() -> program.run(random));
      System.out.println(program.log);
    }
  }

  private void run(Random random) {
    try (DeterministicExecutor executor = new DeterministicExecutor(2)) {
      List<Future<?>> futures = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        Random ofTask = new Random(random.nextLong());
        Random ofThread = new Random(random.nextLong());
        futures.add(executor.submit(() -> work(ofTask)));
        Deterministic.spawn(() -> work(ofThread));
      }
      Deterministic.tick(random.nextInt(3000));
      log.add("cancelled " + futures.get(random.nextInt(3)).cancel(true));
    }
  }

  private void work(Random random) {
    threads.add(Thread.currentThread());
    for (int step = 0; step < 10; step++) {
      Deterministic.tick(random.nextInt(200));
      Object result;
      try {
        result = call(random);
      } catch (InterruptedException e) {
        result = "interrupted";
      }
      log.add(Deterministic.current().id() + "@" + Deterministic.clock() + ":" + result);
    }
  }

  private Object call(Random random) throws InterruptedException {
    return switch (random.nextInt(5)) {
      case 0 -> queue.offer(random.nextInt(10), 300, NANOSECONDS);
      case 1 -> queue.poll(300, NANOSECONDS);
      case 2 -> queue.drainTo(new ArrayList<>());
      case 3 -> Deterministic.interrupted();
      default -> {
        List<Thread> known = new ArrayList<>(threads);
        Thread target = known.get(random.nextInt(known.size()));
        target.interrupt();
        yield target.getName();
      }
    };
  }
}
