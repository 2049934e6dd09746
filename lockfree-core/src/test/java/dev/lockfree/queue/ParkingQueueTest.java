package dev.lockfree.queue;

import static dev.lockfree.Threads.parked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Waiting, waking, and service in an executor. */
class ParkingQueueTest {
  @Test
  void aParkingQueueServesAThreadPool() throws InterruptedException {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(4, 4, 1, TimeUnit.MILLISECONDS, new ParkingQueue<>());
    pool.allowCoreThreadTimeOut(true);
    LongAdder done = new LongAdder();
    IntStream.range(0, 20_000).forEach(i -> pool.execute(done::increment));
    pool.shutdown();
    assertThat(pool.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    assertThat(done.sum()).isEqualTo(20_000);
  }

  @Test
  void putAndTakeLoseNoWakeUpOnAnyKindOfThread() throws Exception {
    BlockingQueue<Integer> queue = new ParkingQueue<>(new RefCountedQueue<>(2));
    ExecutorService threads =
        Runtime.version().feature() < 21
            ? Executors.newCachedThreadPool()
            : (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Future<Integer>> sums = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      boolean producer = i % 2 == 0;
      sums.add(threads.submit(() -> exchange(queue, producer)));
    }
    int total = 0;
    for (Future<Integer> sum : sums) {
      total += sum.get(2, TimeUnit.MINUTES);
    }
    threads.shutdown();
    assertThat(total).isEqualTo(4 * 2000);
  }

  private static int exchange(BlockingQueue<Integer> queue, boolean producer)
      throws InterruptedException {
    int sum = 0;
    for (int i = 0; i < 2000; i++) {
      if (producer) {
        queue.put(1);
      } else {
        sum += queue.take();
      }
    }
    return sum;
  }

  @Test
  void waitsEndByTimeoutOrInterrupt() throws InterruptedException {
    BlockingQueue<Integer> queue = new ParkingQueue<>(new StampedQueue<>(1));
    assertThat(queue.poll(1, TimeUnit.MILLISECONDS)).isNull();
    queue.put(1);
    assertThat(queue.offer(2, 1, TimeUnit.MILLISECONDS)).isFalse();
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> queue.put(2)).isInstanceOf(InterruptedException.class);
  }

  @Test
  void parkedThreadsAreServedInOrderOfArrival() throws Exception {
    BlockingQueue<Integer> queue = new ParkingQueue<>();
    List<Future<Integer>> takers =
        IntStream.range(0, 20).mapToObj(i -> parked(queue::take)).toList();
    takers.get(0).cancel(true);
    takers.get(7).cancel(true);
    while (waiters(queue).size() > 18) {
      Thread.yield();
    }
    IntStream.range(0, 20).filter(i -> i != 0 && i != 7).forEach(queue::add);
    for (int i = 1; i < 20; i++) {
      if (i != 7) {
        assertThat(takers.get(i).get(2, TimeUnit.MINUTES)).isEqualTo(i);
      }
    }
  }

  private static Queue<?> waiters(BlockingQueue<?> queue) throws ReflectiveOperationException {
    Object consumers = QueuesTest.field(ParkingQueue.class, "consumers", queue);
    return (Queue<?>) QueuesTest.field(Waiters.class, "line", consumers);
  }

  @Test
  void waitsThatTimeOutBehindALastingOneLeaveLittleBehind() throws Exception {
    BlockingQueue<Integer> queue = new ParkingQueue<>();
    Future<Integer> lasting = parked(queue::take);
    for (int i = 0; i < 1000; i++) {
      assertThat(queue.poll(1, TimeUnit.NANOSECONDS)).isNull();
    }
    Object node = QueuesTest.field(LinkedQueue.class, "head", waiters(queue));
    int nodes = 0;
    for (; node != null; nodes++) {
      node = QueuesTest.field(LinkedQueue.Node.class, "next", node);
    }
    assertThat(nodes).isLessThan(30);
    queue.add(1);
    assertThat(lasting.get(2, TimeUnit.MINUTES)).isEqualTo(1);
  }

  @Test
  void removalByAnIteratorWakesAProducer() throws Exception {
    BlockingQueue<Integer> queue = new ParkingQueue<>(new BoundedQueue<>(2));
    queue.addAll(List.of(1, 2));
    Future<Integer> producer =
        parked(
            () -> {
              queue.put(3);
              return 3;
            });
    assertThat(queue.removeIf(element -> element == 2)).isTrue();
    assertThat(producer.get(2, TimeUnit.MINUTES)).isEqualTo(3);
    assertThat(queue).containsExactly(1, 3);
  }

  @Test
  void aBoundedExecutorRejectsOnlyWhenFullAndCanPurge() throws InterruptedException {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            1, 1, 0, TimeUnit.SECONDS, new ParkingQueue<>(new BoundedQueue<>(2)));
    pool.submit(() -> new CountDownLatch(1).await(2, TimeUnit.MINUTES));
    Future<?> first = pool.submit(() -> 1);
    Future<?> second = pool.submit(() -> 2);
    assertThatThrownBy(() -> pool.submit(() -> 3)).isInstanceOf(RejectedExecutionException.class);
    second.cancel(false);
    pool.purge();
    Future<?> third = pool.submit(() -> 3);
    assertThat(pool.shutdownNow()).isEqualTo(List.of(first, third));
    assertThat(pool.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
  }
}
