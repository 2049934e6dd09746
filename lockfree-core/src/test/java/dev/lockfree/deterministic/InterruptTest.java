package dev.lockfree.deterministic;

import static dev.lockfree.deterministic.Runs.run;
import static dev.lockfree.deterministic.Runs.spawn;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An interrupt ends a wait in the JDK at once, and one in this package in its sender's turn. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InterruptTest {
  private final BlockingQueue<Integer> queue = new DeterministicQueue<>(1);

  static List<Runs.Body> jdkWaits() {
    return List.of(
        () -> Thread.sleep(Long.MAX_VALUE),
        () -> new CountDownLatch(1).await(),
        () -> new LinkedBlockingQueue<>().take(),
        () -> new CompletableFuture<>().get(),
        () -> Thread.currentThread().join(),
        () -> pollForInterrupt(LockSupport::park),
        () -> pollForInterrupt(Thread::yield));
  }

  private static void pollForInterrupt(Runnable between) throws InterruptedException {
    while (!Thread.interrupted()) {
      between.run();
    }
    throw new InterruptedException();
  }

  @ParameterizedTest
  @MethodSource("jdkWaits")
  void threadsThatHoldUpTheSenderAreAllWokenAndJustOnce(Runs.Body wait) {
    AtomicInteger woken = new AtomicInteger();
    BlockingQueue<Thread> waiters = new LinkedBlockingQueue<>();
    Runs.Body waiter =
        () -> {
          Deterministic.tick(10);
          waiters.add(Thread.currentThread());
          assertThatThrownBy(wait::run).isInstanceOf(InterruptedException.class);
          assertThat(queue.poll(1000, NANOSECONDS)).isNull();
          assertThat(Deterministic.interrupted()).isFalse();
          woken.incrementAndGet();
        };
    run(
        () -> {
          spawn(waiter);
          spawn(waiter);
          Deterministic.tick(100);
          waiters.take().interrupt();
          waiters.take().interrupt();
        });
    assertThat(woken).hasValue(2);
  }

  /** Interrupts the caller at about each of those times, and returns once that was really done. */
  private static void interruptAhead(int... times) throws InterruptedException {
    Thread target = Thread.currentThread();
    CountDownLatch sent = new CountDownLatch(1);
    spawn(
        () -> {
          for (int time : times) {
            Deterministic.tick(time - Deterministic.clock());
            target.interrupt();
          }
          sent.countDown();
        });
    while (sent.getCount() > 0) {
      Thread.yield();
    }
  }

  @Test
  void thisPackageOverlooksAnInterruptUntilItsTime() {
    run(
        () -> {
          interruptAhead(100);
          assertThat(Deterministic.interrupted()).isFalse();
          queue.put(1);
          assertThat(queue.take()).isEqualTo(1);
          assertThat(queue.poll(10, NANOSECONDS)).isNull();
          assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
          assertThat(Deterministic.clock()).isEqualTo(101);
          assertThat(Thread.interrupted()).isFalse();
        });
  }

  @Test
  void eachOfSeveralCountsAtItsOwnTime() {
    List<Long> times = new ArrayList<>();
    run(
        () -> {
          Thread.currentThread().interrupt();
          interruptAhead(100, 200, 300, 400);
          assertThat(Deterministic.interrupted()).isTrue();
          for (int i = 0; i < 2; i++) {
            assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
            times.add(Deterministic.clock());
          }
          Deterministic.tick(150);
          assertThat(Deterministic.interrupted()).isTrue();
          assertThat(Deterministic.interrupted()).isFalse();
          Deterministic.tick(100);
          assertThat(Deterministic.interrupted()).isTrue();
          assertThat(Thread.interrupted()).isFalse();
        });
    assertThat(times).containsExactly(101L, 201L);
  }

  @Test
  void aWaitForALockKeepsIt() {
    Lock lock = new DeterministicLock();
    run(
        () -> {
          Thread first = Thread.currentThread();
          spawn(
              () -> {
                lock.lock();
                Deterministic.tick(100);
                first.interrupt();
                Thread.sleep(20);
                lock.unlock();
              });
          Deterministic.tick(10);
          lock.lock();
          assertThat(Deterministic.interrupted()).isTrue();
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itCountsAsATickAndPrecedesItsSendersNextCall(boolean paused) {
    run(
        () -> {
          Thread first = Thread.currentThread();
          spawn(
              () -> {
                Deterministic.tick(49);
                if (paused) {
                  Deterministic.pause();
                }
                first.interrupt();
                assertThat(Deterministic.clock()).isEqualTo(paused ? 50 : 51);
                queue.put(1);
              });
          Runs.delay();
          assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
        });
  }

  @Test
  void theFunctionOfALazyVariableMayInterrupt() {
    LazyVariable<Integer> variable = new LazyVariable<>(0, 0);
    run(
        () -> {
          Thread first = Thread.currentThread();
          spawn(
              () ->
                  variable.update(
                      old -> {
                        first.interrupt();
                        return old + 1;
                      }));
          assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
          assertThat(variable.get()).isEqualTo(1);
        });
  }

  @Test
  void aTaskThatHoldsUpTheSenderIsWokenToo() {
    DeterministicExecutor executor = new DeterministicExecutor(1);
    CompletableFuture<Thread> thread = new CompletableFuture<>();
    Runs.Body body =
        () -> {
          Future<?> task =
              executor.submit(
                  () -> {
                    thread.complete(Thread.currentThread());
                    Thread.sleep(Long.MAX_VALUE);
                    return 0;
                  });
          Deterministic.tick(1_000_000);
          thread.get().interrupt();
          assertThatThrownBy(task::get).hasCauseInstanceOf(InterruptedException.class);
        };
    Deterministic.run(Duration.ofMillis(120), Runs.unchecked(body));
  }
}
