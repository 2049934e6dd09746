package dev.lockfree.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lockfree.faults.Fault;
import dev.lockfree.faults.FaultInjection;
import dev.lockfree.faults.Trial;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A call on a queue that throws for lack of memory or stack has not happened. */
@ExtendWith(FaultInjection.class)
class QueueErrorsTest {
  private static final int CAPACITY = 4;
  private static final String WRAPPED = "Parking(Segment|BoundedMpsc|RefCounted)";
  private static final Integer NEW = -1;
  private static final RuntimeException REFUSAL = new IllegalStateException("refused");

  /** Makes a call through the trial, and changes the list as the call should have the queue. */
  private interface Call {
    void make(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected) throws Throwable;
  }

  static Stream<Arguments> cases() {
    return Kinds.names().stream()
        .filter(kind -> !kind.startsWith("Parking") || kind.matches(WRAPPED))
        .flatMap(kind -> Stream.of(Fault.values()).map(fault -> Arguments.of(kind, fault)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void singleCalls(String kind, Fault fault) {
    int failures = fromEveryState(kind, fault, QueueErrorsTest::offer);
    failures += fromEveryState(kind, fault, QueueErrorsTest::poll);
    failures += fromEveryState(kind, fault, QueueErrorsTest::look);
    failures += fromEveryState(kind, fault, QueueErrorsTest::iterate);
    if (Kinds.removesFromTheMiddle(kind)) {
      failures += fromEveryState(kind, fault, QueueErrorsTest::remove);
      failures += fromEveryState(kind, fault, QueueErrorsTest::removeByIterator);
    }
    if (kind.startsWith("Parking")) {
      failures += fromEveryState(kind, fault, QueueErrorsTest::takeAndPut);
    }
    assertThat(failures).isGreaterThan(50);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void batches(String kind, Fault fault) {
    int failures =
        fromEveryState(kind, fault, (trial, queue, all) -> fill(kind, fault, trial, queue, all));
    failures += fromEveryState(kind, fault, (trial, queue, all) -> drain(kind, trial, queue, all));
    if (Kinds.putsBack(kind)) {
      failures += fromEveryState(kind, fault, QueueErrorsTest::drainInVain);
    }
    assertThat(failures).isGreaterThan(20);
  }

  private static int fromEveryState(String kind, Fault fault, Call call) {
    int failures = 0;
    for (int size : List.of(0, 2, CAPACITY)) {
      failures += from(kind, fault, size / CAPACITY, size, false, call);
    }
    return failures + (Kinds.putsBack(kind) ? from(kind, fault, 1, CAPACITY, true, call) : 0);
  }

  private static int from(
      String kind, Fault fault, int passed, int size, boolean putBack, Call call) {
    return Trial.failEachInTurn(
        fault,
        trial -> {
          ConcurrentQueue<Integer> queue = Kinds.make(kind, CAPACITY);
          for (int i = 0; i < passed; i++) {
            queue.add(NEW);
            queue.remove();
          }
          List<Integer> expected = new ArrayList<>();
          for (int i = 0; i < size; i++) {
            queue.add(i);
            expected.add(i);
          }
          if (putBack) {
            assertThrows(IllegalStateException.class, () -> queue.drain(each -> refuse(), 1));
          }
          call.make(trial, queue, expected);
          assertWhole(queue, expected);
        });
  }

  /** A linked queue changes its ways with every 32nd element of a backlog. */
  @ParameterizedTest
  @MethodSource("linkedCases")
  void aBacklog(String kind, Fault fault) {
    assertThat(from(kind, fault, 0, 63, false, QueueErrorsTest::offer)).isPositive();
    assertThat(from(kind, fault, 0, 64, false, QueueErrorsTest::offer)).isPositive();
    assertThat(from(kind, fault, 31, 2, false, QueueErrorsTest::poll)).isPositive();
  }

  static Stream<Arguments> linkedCases() {
    return cases().filter(each -> each.get()[0].toString().matches("MichaelScott|Mailbox"));
  }

  private static void refuse() {
    throw REFUSAL;
  }

  /** It holds what it should, and goes on working with all its room. */
  private static void assertWhole(ConcurrentQueue<Integer> queue, List<Integer> expected) {
    assertEquals(expected, new ArrayList<>(queue));
    assertEquals(expected.size(), queue.size());
    for (int round = 0; round < 2; round++) {
      int room = Math.min(queue.capacity() - expected.size(), CAPACITY + 1);
      assertEquals(room, queue.fill(() -> expected.add(NEW) ? NEW : null, CAPACITY + 1));
      assertEquals(expected.size() < queue.capacity() && expected.add(9), queue.offer(9));
      while (!expected.isEmpty()) {
        assertEquals(expected.remove(0), queue.poll());
      }
      assertTrue(queue.isEmpty());
    }
  }

  private static void offer(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    boolean fits = expected.size() < queue.capacity();
    trial.returns(() -> assertEquals(queue.offer(NEW), fits && expected.add(NEW)));
  }

  private static void poll(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    trial.returns(() -> assertEquals(queue.poll(), expected.isEmpty() ? null : expected.remove(0)));
  }

  private static void look(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    trial.returns(
        () -> {
          assertEquals(expected.isEmpty() ? null : expected.get(0), queue.peek());
          assertEquals(expected.isEmpty(), queue.isEmpty());
          assertEquals(expected.size(), queue.size());
        });
  }

  /** An iterator that has thrown goes on where it was. */
  private static void iterate(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    List<Iterator<Integer>> walk = new ArrayList<>();
    List<Integer> seen = new ArrayList<>();
    trial.returns(
        () -> {
          walk.add(queue.iterator());
          walk.get(0).forEachRemaining(seen::add);
        });
    if (!walk.isEmpty()) {
      walk.get(0).forEachRemaining(seen::add);
      assertEquals(expected, seen);
    }
  }

  private static void remove(Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    trial.returns(
        () -> {
          for (Integer each : List.of(1, 0)) {
            assertEquals(queue.remove(each), expected.remove(each));
          }
        });
  }

  private static void removeByIterator(
      Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected) throws Throwable {
    Iterator<Integer> walk = queue.iterator();
    while (walk.hasNext()) {
      Integer element = walk.next();
      if (trial.returns(walk::remove)) {
        expected.remove(element);
      }
    }
  }

  private static void takeAndPut(
      Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected) throws Throwable {
    BlockingQueue<Integer> blocking = (ParkingQueue<Integer>) queue;
    trial.returns(
        () -> {
          if (expected.isEmpty()) {
            assertEquals(null, blocking.poll(1, TimeUnit.NANOSECONDS));
          } else {
            assertEquals(blocking.take(), expected.remove(0));
          }
          blocking.put(NEW);
          expected.add(NEW);
        });
  }

  /** Once its code is linked, it loses what was supplied only at the end of the stack. */
  private static void fill(
      String kind, Fault fault, Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    trial.warmUp(() -> Kinds.make(kind, CAPACITY).fill(() -> NEW, CAPACITY + 1));
    int before = expected.size();
    boolean returned = trial.returns(() -> queue.fill(() -> expected.add(NEW) ? NEW : null, 3));
    if (!returned && fault == Fault.STACK && queue.size() < expected.size()) {
      assertTrue(expected.size() > before);
      expected.remove(expected.size() - 1);
    }
  }

  /** A queue that puts nothing back loses the element whose handler could not be called. */
  private static void drain(
      String kind, Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected)
      throws Throwable {
    List<Integer> target = new ArrayList<>();
    boolean returned =
        trial.returns(
            () -> {
              if (queue instanceof ParkingQueue<Integer> blocking) {
                blocking.drainTo(target);
              } else {
                queue.drain(target::add, CAPACITY);
              }
            });
    target.forEach(each -> assertEquals(expected.remove(0), each));
    assertTrue(!returned || expected.isEmpty());
    if (!Kinds.putsBack(kind) && !returned && queue.size() < expected.size()) {
      expected.remove(0);
    }
  }

  /** The handler drains too, and both throw. */
  private static void drainInVain(
      Trial trial, ConcurrentQueue<Integer> queue, List<Integer> expected) throws Throwable {
    trial.returns(
        () -> {
          try {
            queue.drain(
                outer -> {
                  queue.drain(inner -> refuse(), 1);
                  refuse();
                },
                1);
          } catch (IllegalStateException e) {
            assertEquals(REFUSAL, e);
          }
        });
  }
}
