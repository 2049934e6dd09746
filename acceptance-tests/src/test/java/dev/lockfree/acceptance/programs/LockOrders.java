package dev.lockfree.acceptance.programs;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicBarrier;
import dev.lockfree.deterministic.DeterministicLock;
import dev.lockfree.deterministic.DeterministicThread;
import dev.lockfree.deterministic.LazyVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** Random deterministic programs keep their orders and clocks, and misuse its exceptions. */
@Program
final class LockOrders {
  private static final int THREADS = 3;

  private final DeterministicLock lock = new DeterministicLock("log");
  private final Condition done = lock.newCondition();
  private final DeterministicBarrier barrier = new DeterministicBarrier(THREADS);
  private final LazyVariable<Integer> lazy = new LazyVariable<>(0, 5);
  private final StringBuilder log = new StringBuilder();
  private int finished;

  public static void main(String[] args) {
    for (int seed = 0; seed < 40; seed++) {
      LockOrders program = new LockOrders();
      Random random = new Random(seed);
      Deterministic.run(() -> program.run(random));
      System.out.println(program.log);
    }
    DeterministicLock lock = new DeterministicLock("a");
    printFailure(lock::unlock);
    printFailure(lock.newCondition()::signal);
    printFailure(() -> lock.tryLock(1, TimeUnit.SECONDS));
    printFailure(() -> Deterministic.run(() -> {}));
    printFailure(() -> Deterministic.tick(Long.MAX_VALUE));
    printFailure(Deterministic::resume);
    printFailure(new DeterministicBarrier(2)::await);
    printFailure(
        () -> {
          lock.lock();
          Deterministic.spawn(lock::lock).join();
        });
  }

  private static void printFailure(Runnable body) {
    try {
      Deterministic.run(body);
      System.out.println("no failure");
    } catch (RuntimeException e) {
      System.out.println(e);
    }
  }

  private void run(Random random) {
    List<DeterministicThread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      Random own = new Random(random.nextLong());
      threads.add(Deterministic.spawn(() -> work(own)));
    }
    lock.favour(threads.get(random.nextInt(THREADS)), random.nextInt(3));
    lock.lock();
    while (finished < THREADS) {
      done.awaitUninterruptibly();
      note("w");
    }
    lock.unlock();
    threads.forEach(DeterministicThread::join);
    note("end");
  }

  private void work(Random random) {
    for (int step = 0; step < 12; step++) {
      Deterministic.tick(random.nextInt(4));
      int seen = step % 6 == 5 ? barrier.await() : lazy.get();
      if (random.nextInt(3) == 0) {
        lazy.update(old -> old + 1);
      }
      if (random.nextBoolean()) {
        lock.lock();
      } else if (!lock.tryLock()) {
        continue;
      }
      note(Integer.toString(seen));
      lock.unlock();
    }
    lock.lock();
    finished++;
    done.signal();
    lock.unlock();
  }

  private void note(String entry) {
    log.append(Deterministic.current().id() + "@" + Deterministic.clock() + ":" + entry + " ");
  }
}
