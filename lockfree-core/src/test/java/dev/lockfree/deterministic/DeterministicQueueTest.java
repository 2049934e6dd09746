package dev.lockfree.deterministic;

import static dev.lockfree.deterministic.Runs.run;
import static dev.lockfree.deterministic.Runs.spawn;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeterministicQueueTest {
  private final BlockingQueue<Integer> queue = new DeterministicQueue<>(2);

  @Test
  void producersThatWaitAreServedInTheOrderOfTheirClocks() {
    List<Integer> taken = new ArrayList<>();
    run(
        () -> {
          for (int time : List.of(50, 20, 40, 10, 30)) {
            spawn(
                () -> {
                  Deterministic.tick(time);
                  queue.put(time);
                });
          }
          Deterministic.tick(100);
          assertThat(queue.offer(0)).isFalse();
          assertThat(queue.remainingCapacity()).isZero();
          while (taken.size() < 5) {
            taken.add(queue.take());
          }
        });
    assertThat(taken).containsExactly(10, 20, 30, 40, 50);
  }

  @Test
  void consumersThatWaitAreServedInTheOrderOfTheirClocks() {
    int[] taken = new int[3];
    run(
        () -> {
          for (int thread : List.of(0, 1, 2)) {
            spawn(
                () -> {
                  Deterministic.tick(30 - 10 * thread);
                  taken[thread] = queue.take();
                });
          }
          Deterministic.tick(100);
          queue.addAll(List.of(1, 2, 3));
        });
    assertThat(taken).containsExactly(3, 2, 1);
  }

  @ParameterizedTest
  @CsvSource({"98, 7, 100", "99, , 100", "500, , 100"})
  void aTimeoutGoesByLogicalTime(int work, Integer expected, long clock) {
    run(
        () -> {
          spawn(
              () -> {
                Thread.sleep(20);
                Deterministic.tick(work);
                queue.put(7);
              });
          assertThat(queue.poll(99, NANOSECONDS)).isEqualTo(expected);
          assertThat(Deterministic.clock()).isEqualTo(clock);
        });
    assertThat(queue).hasSize(expected == null ? 1 : 0);
  }

  @Test
  void aLongTimeoutTakesNoRealTimeAndLeavesNothingBehind() {
    queue.addAll(List.of(1, 2));
    run(
        () -> {
          assertThat(queue.offer(3, 1, DAYS)).isFalse();
          assertThat(Deterministic.clock()).isEqualTo(DAYS.toNanos(1));
          assertThat(queue.offer(4, -1, DAYS)).isFalse();
          assertThat(queue.take()).isEqualTo(1);
        });
    assertThat(queue).containsExactly(2);
  }

  @Test
  void everyKindOfRemovalMakesRoomForAProducer() {
    List<Runnable> removals =
        List.of(
            queue::clear,
            () -> queue.remove(2),
            () -> queue.removeIf(element -> element == 1),
            () -> queue.drainTo(new DeterministicQueue<>(1), 1));
    for (Runnable removal : removals) {
      queue.clear();
      queue.addAll(List.of(1, 2));
      run(
          () -> {
            spawn(() -> queue.put(3));
            Deterministic.tick(10);
            removal.run();
          });
      assertThat(queue).endsWith(3);
    }
  }

  @Test
  void anInterruptEndsAWaitAndLosesNoElement() {
    run(
        () -> {
          Thread first = Thread.currentThread();
          spawn(
              () -> {
                Deterministic.tick(50);
                first.interrupt();
                queue.put(1);
              });
          assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
          assertThat(Deterministic.clock()).isEqualTo(52);
          assertThat(Deterministic.interrupted()).isFalse();
          first.interrupt();
          assertThatThrownBy(queue::take).isInstanceOf(InterruptedException.class);
          assertThat(queue.take()).isEqualTo(1);
        });
  }

  @Test
  void drainToKeepsWhatTheTargetRefuses() {
    queue.addAll(List.of(1, 2));
    BlockingQueue<Integer> small = new DeterministicQueue<>(1);
    run(() -> assertThatThrownBy(() -> queue.drainTo(small)).hasMessage("Queue full"));
    assertThat(small).containsExactly(1);
    assertThat(queue).containsExactly(2);
  }

  private static List<Integer> target(Consumer<Integer> add) {
    return new ArrayList<>() {
      @Override
      public boolean add(Integer element) {
        add.accept(element);
        return super.add(element);
      }
    };
  }

  /** Throws a checked exception, as code in other languages may. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void raise(Throwable thrown) throws T {
    throw (T) thrown;
  }

  @Test
  void drainToMovesNoMoreThanTheCapacityThoughARefusedElementOverfillsIt() {
    queue.addAll(List.of(1, 2));
    List<Integer> refusing = target(element -> raise(new IOException()));
    run(
        () -> {
          spawn(() -> queue.put(3));
          spawn(() -> queue.put(4));
          Deterministic.tick(10);
          assertThatThrownBy(() -> queue.drainTo(refusing)).isInstanceOf(IOException.class);
          assertThat(queue).containsExactly(1, 2, 3);
          assertThat(queue.drainTo(new ArrayList<>())).isEqualTo(2);
        });
    assertThat(queue).containsExactly(3, 4);
  }

  @Test
  void drainToKeepsTheElementInHandIfTheRunFails() {
    queue.addAll(List.of(1, 2));
    List<Integer> failing = target(element -> spawn(() -> Integer.parseInt("x")).join());
    assertThatThrownBy(() -> run(() -> queue.drainTo(failing)))
        .isInstanceOf(NumberFormatException.class);
    assertThat(queue).containsExactly(1, 2);
  }

  @Test
  void anIteratorRemovesTheOccurrenceThatItReturned() {
    queue.add(1);
    Iterator<Integer> iterator = queue.iterator();
    iterator.next();
    queue.add(queue.remove());
    iterator.remove();
    assertThat(queue).containsExactly(1);
  }

  @Test
  void waitingForEverIsADeadlockAndTheQueueOutlivesIt() {
    assertThatThrownBy(() -> run(queue::take))
        .hasMessage("deadlock: thread 0 waits for an element of an empty queue");
    run(() -> queue.put(1));
    assertThat(queue).containsExactly(1);
  }

  @Test
  void misuseIsRefused() {
    assertThatThrownBy(() -> new DeterministicQueue<>(0)).hasMessageContaining("at least 1");
    assertThatThrownBy(queue::take).hasMessageContaining("cannot wait outside Deterministic.run");
    assertThatThrownBy(() -> queue.drainTo(queue)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> queue.put(null)).isInstanceOf(NullPointerException.class);
    run(
        () -> {
          queue.put(1);
          assertThatThrownBy(CompletableFuture.runAsync(queue::poll)::join)
              .hasMessageContaining("outside the run that is using");
        });
  }
}
