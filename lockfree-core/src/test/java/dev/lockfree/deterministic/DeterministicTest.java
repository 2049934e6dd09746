package dev.lockfree.deterministic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeterministicTest {
  private static long results(String program, boolean deterministic, int runs) {
    return Stream.generate(() -> new Programs(deterministic).run(program))
        .limit(runs)
        .distinct()
        .limit(3)
        .count();
  }

  @ParameterizedTest
  @ValueSource(strings = {"log", "bank", "queue", "search"})
  void aThousandRunsGiveOneResultWhereOrdinaryThreadsGiveMany(String program) {
    assertThat(results(program, true, 1000)).isEqualTo(1);
    assertThat(results(program, false, 100_000)).isEqualTo(3);
  }

  @Test
  void idsClocksAndPausesFollowOnlyTheProgram() {
    List<Long> seen = new ArrayList<>();
    Deterministic.run(
        () -> {
          Deterministic.tick(10);
          Deterministic.pause();
          Deterministic.tick(1000);
          Deterministic.resume();
          DeterministicThread child = Deterministic.spawn(() -> Deterministic.tick(50));
          child.join();
          seen.addAll(List.of((long) child.id(), Deterministic.clock()));
        });
    assertThat(seen).containsExactly(1L, 62L);
  }

  @ParameterizedTest
  @CsvSource({"0, ab", "20, ba"})
  void aFavouredThreadOvertakesByItsBoost(int boost, String expected) {
    DeterministicLock lock = new DeterministicLock();
    StringBuilder log = new StringBuilder();
    Deterministic.run(
        () -> {
          lock.favour(Deterministic.current(), boost);
          Deterministic.spawn(() -> append(lock, log, "a"));
          Deterministic.tick(10);
          append(lock, log, "b");
        });
    assertThat(log).hasToString(expected);
  }

  private static void append(Lock lock, StringBuilder log, String entry) {
    lock.lock();
    log.append(entry);
    lock.unlock();
  }

  @Test
  void tryLockGoesByLogicalTimeEvenIfTheLockIsFreeByNow() {
    Lock lock = new DeterministicLock();
    List<Boolean> got = new ArrayList<>();
    Deterministic.run(
        () -> {
          lock.lock();
          Deterministic.spawn(
              () -> {
                got.add(lock.tryLock());
                Deterministic.tick(200);
                got.add(lock.tryLock());
              });
          Deterministic.tick(100);
          lock.unlock();
        });
    assertThat(got).containsExactly(false, true);
  }

  @Test
  void aBarrierOrdersArrivalsByClock() {
    DeterministicBarrier barrier = new DeterministicBarrier(3);
    int[] places = new int[3];
    IntConsumer arrive =
        t -> {
          Deterministic.tick(100 - 10 * t);
          places[t] = barrier.await();
        };
    Deterministic.run(
        () -> IntStream.range(0, 3).forEach(t -> Deterministic.spawn(() -> arrive.accept(t))));
    assertThat(places).containsExactly(0, 1, 2);
  }

  @Test
  void aLazyVariableLagsByItsWindowAndForgetsOldWrites() {
    LazyVariable<Object> lazy = new LazyVariable<>("old", 10);
    Deterministic.run(
        () -> {
          WeakReference<Object> first = new WeakReference<>(lazy.update(old -> new Object()));
          assertThat(lazy.get()).isEqualTo("old");
          Deterministic.tick(10);
          assertThat(lazy.get()).isSameAs(first.get());
          IntStream.range(0, 20).forEach(lazy::set);
          IntStream.range(0, 20).takeWhile(i -> first.get() != null).forEach(i -> System.gc());
          assertThat(first.get()).isNull();
        });
  }

  @Test
  void aDeadlockIsReportedWithItsCycle() {
    Lock left = new DeterministicLock("left");
    Lock right = new DeterministicLock("right");
    BiConsumer<Lock, Lock> both =
        (first, second) -> {
          first.lock();
          Deterministic.tick(100);
          second.lock();
        };
    Runnable body =
        () -> {
          Deterministic.spawn(() -> both.accept(right, left));
          both.accept(left, right);
        };
    assertThatThrownBy(() -> Deterministic.run(body))
        .isInstanceOf(DeadlockException.class)
        .hasMessage(
            "deadlock: thread 0 waits for lock right, held by thread 1; thread 1 waits for lock"
                + " left, held by thread 0");
    assertThatThrownBy(() -> Deterministic.run(new DeterministicBarrier(2)::await))
        .hasMessageContaining("barrier of 2");
  }

  @Test
  void theFirstFailureInLogicalTimeReachesTheCallerAndStopsTheRest() {
    IntFunction<Runnable> failAt =
        time ->
            () -> {
              Deterministic.tick(time);
              throw new ArithmeticException("at " + time);
            };
    Runnable body =
        () -> {
          Deterministic.spawn(failAt.apply(50));
          Deterministic.spawn(failAt.apply(20));
          while (true) {
            Deterministic.tick(1);
          }
        };
    assertThatThrownBy(() -> Deterministic.run(body)).hasMessage("at 20");
  }

  @Test
  void misuseIsRefused() {
    Lock lock = new DeterministicLock();
    assertThatThrownBy(lock::lock).hasMessageContaining("outside Deterministic.run");
    assertThatThrownBy(() -> Deterministic.run(() -> Deterministic.tick(-1)))
        .hasMessageContaining("negative");
    assertThatThrownBy(() -> Deterministic.run(lock::unlock))
        .isInstanceOf(IllegalMonitorStateException.class);
    assertThatThrownBy(() -> lock.tryLock(1, TimeUnit.SECONDS)).hasMessageContaining("wall-clock");
    assertThatThrownBy(() -> Deterministic.run(() -> Deterministic.run(() -> {})))
        .hasMessageContaining("nested");
  }
}
