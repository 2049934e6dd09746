package dev.lockfree.bench.deterministic;

import dev.lockfree.deterministic.Deterministic;
import dev.lockfree.deterministic.DeterministicLock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Programs whose result depends on lock order. Each does a fixed amount of work in all. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class Programs {
  private static final int TOTAL_MICROS = 40_000;
  private static final int ACCOUNTS = 16;
  private static final int STEPS_IN_A_MICRO = stepsInAMicro();

  @Param("true")
  public boolean deterministic;

  @Param("2")
  public int threads;

  /** The least work between locks, in microseconds. A task takes up to half as long again. */
  @Param("10")
  public int micros;

  @Benchmark
  public List<Long> log() {
    Lock lock = newLock();
    List<Long> log = new ArrayList<>();
    inParallel(
        thread -> {
          long value = thread + 1L;
          for (int i = 0; i < tasks() / threads; i++) {
            value = work(value);
            lock.lock();
            try {
              log.add(value);
            } finally {
              lock.unlock();
            }
          }
        });
    return log;
  }

  @Benchmark
  public long[] bank() {
    Lock[] locks = Stream.generate(this::newLock).limit(ACCOUNTS).toArray(Lock[]::new);
    long[] balances = new long[ACCOUNTS];
    Arrays.fill(balances, 1000);
    inParallel(
        thread -> {
          long value = thread + 1L;
          for (int i = 0; i < tasks() / threads; i++) {
            value = work(value);
            int from = (int) (value >>> 60);
            int to = (from + 1 + (int) (value >>> 57 & 7)) % ACCOUNTS;
            transfer(locks[Math.min(from, to)], locks[Math.max(from, to)], balances, from, to);
          }
        });
    return balances;
  }

  private static void transfer(Lock outer, Lock inner, long[] balances, int from, int to) {
    outer.lock();
    try {
      inner.lock();
      try {
        balances[to] += balances[from] / 2;
        balances[from] -= balances[from] / 2;
      } finally {
        inner.unlock();
      }
    } finally {
      outer.unlock();
    }
  }

  @Benchmark
  public long[] workQueue() {
    Lock lock = newLock();
    Queue<Long> tasks = new ArrayDeque<>(LongStream.rangeClosed(1, tasks()).boxed().toList());
    long[] sums = new long[threads];
    inParallel(
        thread -> {
          long sum = 0;
          for (Long task; (task = take(lock, tasks)) != null; ) {
            sum += work(task * 0x9E3779B97F4A7C15L);
          }
          sums[thread] = sum;
        });
    return sums;
  }

  private static @Nullable Long take(Lock lock, Queue<Long> tasks) {
    lock.lock();
    try {
      return tasks.poll();
    } finally {
      lock.unlock();
    }
  }

  private int tasks() {
    return TOTAL_MICROS / micros;
  }

  private Lock newLock() {
    return deterministic ? new DeterministicLock() : new ReentrantLock();
  }

  private long work(long seed) {
    long value = seed;
    long length = micros + (seed >>> 40) % (micros / 2 + 1);
    for (long i = 0; i < length; i++) {
      value = churn(value, STEPS_IN_A_MICRO);
      if (deterministic) {
        Deterministic.tick(100);
      }
    }
    return value;
  }

  private static long churn(long seed, int steps) {
    long value = seed;
    for (int i = 0; i < steps; i++) {
      value = (value ^ value >>> 29) * 6364136223846793005L + 1;
    }
    return value;
  }

  private static int stepsInAMicro() {
    int given = Integer.getInteger(DeterministicSuite.STEPS, 0);
    return given > 0 ? given : calibrate();
  }

  /** Measures how many steps of work take a microsecond. */
  static int calibrate() {
    int steps = 100_000;
    long quickest = Long.MAX_VALUE;
    long value = 1;
    for (int round = 0; round < 200 || value == 0; round++) {
      long start = System.nanoTime();
      value = churn(value, steps);
      quickest = Math.min(quickest, System.nanoTime() - start);
    }
    return (int) (1000L * steps / quickest);
  }

  private void inParallel(IntConsumer body) {
    if (deterministic) {
      Deterministic.run(
          () ->
              IntStream.range(0, threads).forEach(i -> Deterministic.spawn(() -> body.accept(i))));
      return;
    }
    List<Thread> started = new ArrayList<>();
    IntStream.range(0, threads).forEach(i -> started.add(new Thread(() -> body.accept(i))));
    started.forEach(Thread::start);
    try {
      for (Thread thread : started) {
        thread.join();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
