package dev.lockfree.queue;

import static dev.lockfree.Threads.parked;
import static dev.lockfree.Threads.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.faults.Fault;
import dev.lockfree.faults.FaultInjection;
import dev.lockfree.faults.Trial;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a full heap, a call on a {@link ParkingQueue} that takes effect wakes whom it should. */
@ExtendWith(FaultInjection.class)
class WakeUpErrorsTest {
  private static ParkingQueue<Integer> make(String within, int capacity) {
    return new ParkingQueue<>(Kinds.make(within, capacity));
  }

  private static Future<Integer> parkedPut(ParkingQueue<Integer> queue, int element) {
    return parked(
        () -> {
          queue.put(element);
          return element;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"Segment", "Mailbox", "Bounded", "Spsc", "Stamped", "RefCounted"})
  void addingWakesAConsumer(String within) {
    for (Consumer<ParkingQueue<Integer>> add :
        List.<Consumer<ParkingQueue<Integer>>>of(
            queue -> queue.offer(1), queue -> queue.fill(() -> 1, 1))) {
      int failures =
          Trial.failEachInTurn(
              Fault.HEAP,
              trial -> {
                ParkingQueue<Integer> queue = make(within, 2);
                Future<Integer> consumer = parked(queue::take);
                if (!trial.returns(() -> add.accept(queue))) {
                  queue.add(1);
                }
                assertThat(result(consumer)).isEqualTo(1);
                assertThat(queue).isEmpty();
              });
      assertThat(failures).isPositive();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Bounded", "BoundedMpsc", "Spsc", "Stamped", "RefCounted"})
  void removingWakesAProducer(String within) {
    List<Consumer<ParkingQueue<Integer>>> removals =
        new ArrayList<>(List.of(ParkingQueue::poll, queue -> queue.drainTo(new ArrayList<>(), 1)));
    if (Kinds.removesFromTheMiddle(within)) {
      removals.add(queue -> queue.remove(1));
      removals.add(
          queue -> {
            Iterator<Integer> walk = queue.iterator();
            walk.next();
            walk.remove();
          });
    }
    for (Consumer<ParkingQueue<Integer>> removal : removals) {
      int failures =
          Trial.failEachInTurn(
              Fault.HEAP,
              trial -> {
                ParkingQueue<Integer> queue = make(within, 2);
                queue.addAll(List.of(1, 2));
                Future<Integer> producer = parkedPut(queue, 3);
                if (!trial.returns(() -> removal.accept(queue))) {
                  assertThat(queue.poll()).isEqualTo(1);
                }
                result(producer);
                assertThat(queue).containsExactly(2, 3);
              });
      assertThat(failures).isPositive();
    }
  }

  @Test
  void puttingBackWakesAConsumer() {
    Trial.failEachInTurn(
        Fault.HEAP,
        trial -> {
          ParkingQueue<Integer> queue = make("Segment", 2);
          queue.add(1);
          List<Future<Integer>> consumers = new ArrayList<>();
          OutOfMemoryError full = new OutOfMemoryError();
          Consumer<Integer> handler =
              element -> {
                consumers.add(parked(queue::take));
                throw full;
              };
          try {
            trial.returns(() -> queue.drain(handler, 1));
          } catch (OutOfMemoryError e) {
            assertThat(e).isSameAs(full);
          }
          assertThat(consumers.isEmpty() ? queue.poll() : result(consumers.get(0))).isEqualTo(1);
        });
  }

  /** Only the first in line is woken, so it must pass that on, whether or not it throws. */
  @ParameterizedTest
  @ValueSource(strings = {"Segment", "MichaelScott", "Stamped"})
  void aConsumerThatFailsLosesNothingAndWakesTheNext(String within) {
    Trial.failEachInTurn(
        Fault.HEAP,
        trial -> {
          ParkingQueue<Integer> queue = make(within, 2);
          List<Integer> taken = new ArrayList<>();
          Future<Boolean> first = parkedOrFailed(trial, () -> taken.add(queue.take()));
          Future<Integer> second = parked(queue::take);
          queue.addAll(List.of(1, 2));
          boolean returned = result(first);
          taken.add(result(second));
          assertThat(taken).hasSize(returned ? 2 : 1);
          taken.addAll(queue);
          assertThat(taken).containsExactlyInAnyOrder(1, 2);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"Bounded", "Stamped", "RefCounted"})
  void aProducerThatFailsAddsNothingAndWakesTheNext(String within) {
    Trial.failEachInTurn(
        Fault.HEAP,
        trial -> {
          ParkingQueue<Integer> queue = make(within, 2);
          queue.addAll(List.of(1, 2));
          Future<Boolean> first = parkedOrFailed(trial, () -> queue.put(3));
          Future<Integer> second = parkedPut(queue, 4);
          assertThat(List.of(queue.poll(), queue.poll())).containsExactly(1, 2);
          result(second);
          assertThat(result(first)).isEqualTo(queue.contains(3));
          assertThat(queue).contains(4);
        });
  }

  private static Future<Boolean> parkedOrFailed(Trial trial, Trial.Calls calls) {
    return parked(
        () -> {
          try {
            return trial.returns(calls);
          } catch (Throwable thrown) {
            throw new AssertionError(thrown);
          }
        });
  }

  @Test
  void anInterruptIsNotLost() {
    int failures =
        Trial.failEachInTurn(
            Fault.HEAP,
            trial -> {
              ParkingQueue<Integer> queue = new ParkingQueue<>();
              Thread.currentThread().interrupt();
              boolean thrown = false;
              try {
                trial.returns(queue::take);
              } catch (InterruptedException e) {
                thrown = true;
              }
              assertThat(Thread.interrupted()).isEqualTo(!thrown);
            });
    assertThat(failures).isPositive();
  }

  /** As for a thread that parked after the caller had found nobody to wake. */
  @Test
  void anOverflowInAWakeUpLeavesItToTheNextCall() {
    Trial.failEachInTurn(
        Fault.STACK,
        trial -> {
          ParkingQueue<Integer> queue = new ParkingQueue<>();
          Future<Integer> consumer = parked(queue::take);
          boolean returned = trial.returns(() -> queue.offer(1));
          queue.add(2);
          assertThat(result(consumer)).isEqualTo(returned ? 1 : 2);
        });
  }
}
