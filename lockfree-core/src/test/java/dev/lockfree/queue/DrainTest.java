package dev.lockfree.queue;

import static dev.lockfree.Threads.parked;
import static dev.lockfree.Threads.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockfree.Load;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Handlers that use the queue or throw, and how much one {@code drainTo} moves. */
class DrainTest {
  private static final RuntimeException REFUSAL = new IllegalStateException("refused");

  static Stream<String> parking() {
    return Kinds.names().stream().filter(name -> name.startsWith("Parking"));
  }

  static Stream<String> sharedParking() {
    return parking().filter(name -> !Kinds.make(name, 1).hasOneConsumer());
  }

  static Stream<String> boundedThatPutBack() {
    return Kinds.names().stream()
        .filter(name -> Kinds.putsBack(name) && Kinds.make(name, 1).capacity() == 1);
  }

  @Property(tries = 1000, seed = "1")
  void handlersSeeTheQueueAsAList(@ForAll long seed) {
    Random random = new Random(seed);
    String kind = List.copyOf(Kinds.names()).get(random.nextInt(Kinds.names().size()));
    Comparison comparison = new Comparison(kind, random);
    for (int i = 0; i < 60; i++) {
      try {
        comparison.call();
      } catch (IllegalStateException e) {
        assertEquals(REFUSAL, e);
      }
      comparison.look();
    }
  }

  /** Makes the same random calls on a queue and on a list, also from within handlers. */
  private static final class Comparison {
    private static final int CAPACITY = 7;

    private final String kind;
    private final Random random;
    private final ConcurrentQueue<Integer> queue;
    private final Deque<Integer> plain = new ArrayDeque<>();
    private int inHand;

    Comparison(String kind, Random random) {
      this.kind = kind;
      this.random = random;
      this.queue = Kinds.make(kind, CAPACITY);
    }

    void call() {
      Integer value = random.nextInt(5);
      switch (random.nextInt(Kinds.removesFromTheMiddle(kind) ? 9 : 7)) {
        case 0, 1, 2, 3 -> {
          if (plain.size() + inHand < CAPACITY) {
            assertEquals(plain.add(value), queue.offer(value));
          }
        }
        case 4 -> assertEquals(plain.poll(), queue.poll());
        case 5, 6 -> queue.drain(this::handle, value);
        case 7 -> assertEquals(plain.remove(value), queue.remove(value));
        default -> assertEquals(plain.removeIf(value::equals), queue.removeIf(value::equals));
      }
    }

    private void handle(Integer element) {
      assertEquals(plain.poll(), element);
      inHand++;
      try {
        for (int i = random.nextInt(3); i > 0; i--) {
          look();
          call();
        }
        if (random.nextInt(3) == 0) {
          throw REFUSAL;
        }
      } catch (IllegalStateException e) {
        if (Kinds.putsBack(kind)) {
          plain.addFirst(element);
        }
        throw e;
      } finally {
        inHand--;
      }
    }

    void look() {
      if (random.nextBoolean()) { // Looking tidies up, which might hide a fault.
        assertEquals(plain.toString(), queue.toString(), kind);
        assertEquals(plain.size(), queue.size(), kind);
        assertEquals(plain.peek(), queue.peek(), kind);
        assertEquals(plain.isEmpty(), queue.isEmpty(), kind);
      }
    }
  }

  private static void drainInVain(ConcurrentQueue<Integer> queue, Runnable meanwhile) {
    assertThatThrownBy(
            () ->
                queue.drain(
                    element -> {
                      meanwhile.run();
                      throw REFUSAL;
                    },
                    1))
        .isSameAs(REFUSAL);
  }

  @ParameterizedTest
  @MethodSource("boundedThatPutBack")
  void anElementThatIsPutBackHasItsRoom(String kind) {
    ConcurrentQueue<Integer> queue = Kinds.make(kind, 2);
    queue.addAll(List.of(1, 2));
    drainInVain(queue, () -> {});
    assertThat(queue.offer(3)).isFalse();
    assertThat(queue.fill(() -> 3, 1)).isZero();
    assertThat(queue.poll()).isEqualTo(1);
    assertThat(queue.offer(3)).isTrue();
    assertThat(queue).containsExactly(2, 3);
  }

  @ParameterizedTest
  @MethodSource("boundedThatPutBack")
  void ifAnOfferTookItsRoomItIsKeptOverTheCapacity(String kind) {
    ConcurrentQueue<Integer> queue = Kinds.make(kind, 2);
    queue.addAll(List.of(1, 2));
    drainInVain(queue, () -> queue.add(3));
    assertThat(queue.offer(4)).isFalse();
    assertThat(queue.size()).isEqualTo(2);
    List<Integer> all = new ArrayList<>();
    if (queue instanceof ParkingQueue<Integer> blocking) {
      blocking.drainTo(all);
    } else {
      queue.drain(all::add, 9);
    }
    assertThat(all).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @MethodSource("sharedParking")
  void drainsThatFailInAnyOrderKeepTheElementsInOrder(String kind) throws Exception {
    ConcurrentQueue<Integer> queue = Kinds.make(kind, 4);
    queue.addAll(List.of(1, 2, 3, 4));
    for (List<Integer> order : List.of(List.of(0, 1, 2), List.of(2, 1, 0), List.of(1, 2, 0))) {
      List<Semaphore> gates = Stream.generate(() -> new Semaphore(0)).limit(3).toList();
      List<Future<Object>> drains = new ArrayList<>();
      for (Semaphore gate : gates) {
        drains.add(
            parked(Executors.callable(() -> drainInVain(queue, gate::acquireUninterruptibly))));
      }
      for (int each : order) {
        gates.get(each).release();
        result(drains.get(each));
      }
      assertThat(queue).containsExactly(1, 2, 3, 4);
    }
    assertThat(Stream.generate(queue::poll).limit(4)).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @MethodSource("sharedParking")
  void drainsThatRaceAndFailKeepTheElementsInOrder(String kind) throws Exception {
    ConcurrentQueue<Integer> queue = Kinds.make(kind, 4);
    queue.addAll(List.of(1, 2, 3, 4));
    Runnable racer =
        () -> {
          for (int i = 0; i < 3000; i++) {
            try {
              queue.drain(
                  element -> {
                    throw REFUSAL;
                  },
                  1);
            } catch (IllegalStateException expected) {
              // The element is back.
            }
          }
        };
    Load.inParallel(Collections.nCopies(3, Executors.callable(racer)));
    assertThat(Stream.generate(queue::poll).limit(5)).containsExactly(1, 2, 3, 4, null);
  }

  @ParameterizedTest
  @MethodSource("parking")
  void drainToEndsHoweverFastTheQueueIsRefilled(String kind) {
    for (int limit : List.of(Integer.MAX_VALUE, 4)) {
      BlockingQueue<Integer> queue = (ParkingQueue<Integer>) Kinds.make(kind, 5);
      queue.addAll(List.of(1, 2, 3, 4, 5));
      List<Integer> target =
          new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
              assertThat(size()).isLessThan(5);
              return queue.add(element) && super.add(element);
            }
          };
      assertThat(queue.drainTo(target, limit)).isEqualTo(Math.min(limit, 5));
    }
  }

  @Test
  void aMailboxDoesNotGrowWhileOneElementKeepsFailing() throws ReflectiveOperationException {
    MailboxQueue<Integer> mailbox = new MailboxQueue<>();
    mailbox.addAll(List.of(1, 2));
    IntStream.range(0, 100).forEach(i -> drainInVain(mailbox, () -> {}));
    int nodes = 0;
    for (Object node = QueuesTest.field(LinkedQueue.class, "head", mailbox);
        node != null;
        nodes++) {
      node = QueuesTest.field(LinkedQueue.Node.class, "next", node);
    }
    assertThat(nodes).isEqualTo(3);
  }

  @Test
  void anOldIteratorDoesNotRemoveWhatAMailboxPutBack() {
    MailboxQueue<Integer> mailbox = new MailboxQueue<>();
    mailbox.add(1);
    Iterator<Integer> walk = mailbox.iterator();
    walk.next();
    mailbox.poll();
    mailbox.addAll(List.of(2, 3));
    drainInVain(mailbox, () -> {});
    walk.remove();
    assertThat(mailbox).containsExactly(2, 3);
  }
}
