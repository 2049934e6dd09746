package dev.lockfree.deterministic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Programs whose result depends on lock order, with random sleeps, on either kind of thread. */
final class Programs {
  private static final int THREADS = 3;

  private final boolean deterministic;

  Programs(boolean deterministic) {
    this.deterministic = deterministic;
  }

  String run(String name) {
    return switch (name) {
      case "log" -> log();
      case "bank" -> bank();
      case "queue" -> workQueue();
      default -> search();
    };
  }

  private String log() {
    Lock lock = newLock();
    StringBuilder log = new StringBuilder();
    inParallel(
        thread ->
            IntStream.range(0, 6).forEach(i -> locked(lock, thread * i, () -> log.append(thread))));
    return log.toString();
  }

  private String bank() {
    List<Lock> locks = Stream.generate(this::newLock).limit(4).toList();
    int[] money = {1000, 2000, 3000, 4000};
    inParallel(
        thread -> {
          for (int i = 0; i < 5; i++) {
            int from = (thread + i) % 4;
            int to = (from + 1 + thread % 2) % 4;
            Runnable move = () -> money[to] += money[from] - (money[from] /= 2);
            locked(
                locks.get(Math.min(from, to)),
                i,
                () -> locked(locks.get(Math.max(from, to)), thread, move));
          }
        });
    return Arrays.toString(money);
  }

  /** The first thread produces, and the others wait on a condition for tasks. */
  private String workQueue() {
    Lock lock = newLock();
    Condition ready = lock.newCondition();
    Queue<Integer> tasks = new ArrayDeque<>();
    StringBuilder takers = new StringBuilder();
    inParallel(
        thread -> {
          for (int i = 0; i < (thread == 0 ? 8 : 4); i++) {
            int task = i;
            locked(
                lock,
                task,
                () -> {
                  if (thread == 0) {
                    tasks.add(task);
                    ready.signal();
                    return;
                  }
                  while (tasks.isEmpty()) {
                    ready.awaitUninterruptibly();
                  }
                  takers.append(thread).append(tasks.remove());
                });
          }
        });
    return takers.toString();
  }

  /** Branch and bound: how many candidates a thread tries depends on when it sees the bound. */
  private String search() {
    LazyVariable<Integer> lazy = new LazyVariable<>(1000, 5);
    AtomicInteger shared = new AtomicInteger(1000);
    int[] tried = new int[THREADS];
    inParallel(
        thread -> {
          for (int i = 0; i < 10; i++) {
            int cost = 900 - 70 * i - 37 * thread;
            work(thread + 1);
            if (cost < (deterministic ? lazy.get() : shared.get())) {
              tried[thread] += 1 << i;
              IntUnaryOperator lower = bound -> Math.min(bound, cost);
              int unused =
                  deterministic ? lazy.update(lower::applyAsInt) : shared.updateAndGet(lower);
            }
          }
        });
    return Arrays.toString(tried);
  }

  private Lock newLock() {
    return deterministic ? new DeterministicLock() : new ReentrantLock();
  }

  private void locked(Lock lock, int workBefore, Runnable body) {
    work(workBefore);
    lock.lock();
    try {
      body.run();
    } finally {
      lock.unlock();
    }
  }

  private void work(int amount) {
    if (ThreadLocalRandom.current().nextInt(6) == 0) {
      LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(100_000));
    }
    if (deterministic) {
      Deterministic.tick(amount);
    }
  }

  private void inParallel(IntConsumer body) {
    if (deterministic) {
      Deterministic.run(
          () ->
              IntStream.range(0, THREADS).forEach(t -> Deterministic.spawn(() -> body.accept(t))));
    } else {
      IntStream.range(0, THREADS)
          .mapToObj(
              t ->
                  CompletableFuture.runAsync(
                      () -> body.accept(t), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
    }
  }
}
