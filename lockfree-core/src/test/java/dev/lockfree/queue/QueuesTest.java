package dev.lockfree.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.Load;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the queues do beyond the contract of {@code Queue}. */
class QueuesTest {
  static List<ConcurrentQueue<Integer>> queues() {
    return List.of(
        new MichaelScottQueue<>(),
        new SegmentQueue<>(3),
        new MpscQueue<>(2),
        new MailboxQueue<>(),
        new UnboundedSpscQueue<>(2),
        new BoundedQueue<>(6, 2),
        new BoundedMpscQueue<>(6, 4),
        new ParkingQueue<>(),
        new ParkingQueue<>(new BoundedQueue<>(6)),
        new ParkingQueue<>(new SpscQueue<>(6)),
        new StampedQueue<>(6),
        new RefCountedQueue<>(6),
        new SpscQueue<>(6),
        new ParkingQueue<>(new StampedQueue<>(6)));
  }

  @Property(tries = 600, seed = "1")
  void eachBehavesLikeAList(@ForAll long seed) {
    Random random = new Random(seed);
    ConcurrentQueue<Integer> queue = queues().get(random.nextInt(queues().size()));
    boolean removes = !queue.isPooled() && !isRing(queue);
    Deque<Integer> plain = new ArrayDeque<>();
    for (int i = 0; i < 120; i++) {
      int value = random.nextInt(4);
      int room = queue.capacity() - plain.size();
      switch (random.nextInt(removes ? 8 : 5)) {
        case 0, 1 -> assertThat(queue.offer(value)).isEqualTo(room > 0 && plain.add(value));
        case 2 -> assertThat(queue.poll()).isEqualTo(plain.poll());
        case 3 ->
            assertThat(queue.fill(() -> plain.add(value) ? value : null, value))
                .isEqualTo(Math.min(room, value));
        case 4 ->
            assertThat(Math.min(plain.size(), value))
                .isEqualTo(queue.drain(e -> assertThat(e).isEqualTo(plain.poll()), value));
        case 5 ->
            assertThat(queue.removeIf(e -> e == value)).isEqualTo(plain.removeIf(e -> e == value));
        default -> assertThat(queue.remove(value)).isEqualTo(plain.remove(value));
      }
      assertThat(queue.size()).isEqualTo(plain.size());
      assertThat(queue.toString()).isEqualTo(plain.toString());
    }
  }

  private static boolean isRing(ConcurrentQueue<Integer> queue) {
    try {
      queue.add(0);
      return !queue.remove(0);
    } catch (UnsupportedOperationException e) {
      return queue.poll() != null;
    }
  }

  /** Long enough for whole segments, both words of their bitmaps, and a linked queue's backlog. */
  @Property(tries = 40, seed = "1")
  void eachBehavesLikeAListWithABacklogAndGaps(@ForAll long seed) {
    Random random = new Random(seed);
    List<ConcurrentQueue<Integer>> all =
        List.of(
            new SegmentQueue<>(),
            new BoundedQueue<>(300),
            new BoundedMpscQueue<>(70),
            new MichaelScottQueue<>(),
            new MailboxQueue<>());
    ConcurrentQueue<Integer> queue = all.get(random.nextInt(all.size()));
    List<Integer> plain = new ArrayList<>();
    int next = 0;
    for (int burst = 0; burst < 40; burst++) {
      int kind = random.nextInt(5);
      for (int i = random.nextInt(200); i > 0; i--) {
        if (kind < 2) {
          assertThat(queue.offer(next))
              .isEqualTo(plain.size() < queue.capacity() && plain.add(next));
          next++;
        } else if (kind == 2 || plain.isEmpty()) {
          assertThat(queue.poll()).isEqualTo(plain.isEmpty() ? null : plain.remove(0));
        } else {
          int index = kind == 3 ? random.nextInt(plain.size()) : plain.size() / 2;
          assertThat(queue.remove(plain.remove(index))).isTrue();
        }
        assertThat(queue.size()).isEqualTo(plain.size());
      }
      assertThat(List.copyOf(queue)).isEqualTo(plain);
    }
  }

  @ParameterizedTest
  @MethodSource("queues")
  void iterationKeepsOrderUnderConcurrentChange(ConcurrentQueue<Integer> queue) throws Exception {
    AtomicInteger next = new AtomicInteger();
    whileChurning(
        () -> {
          if (!queue.offer(next.incrementAndGet()) || next.get() > 4) {
            queue.poll();
          }
        },
        () -> {
          assertThat(queue.stream().limit(50).toList()).isSorted().doesNotHaveDuplicates();
          assertThat(queue.size()).isBetween(0, queue.capacity());
        });
  }

  @ParameterizedTest
  @MethodSource("queues")
  void aSupplierThatThrowsCostsNoRoom(ConcurrentQueue<Integer> queue) {
    assertThatThrownBy(() -> queue.fill(() -> null, 1)).isInstanceOf(NullPointerException.class);
    assertThat(queue.fill(() -> 1, 6)).isEqualTo(6);
  }

  @Test
  void aStalledThreadPinsAChainUntilItResumes() {
    RefCountedQueue<Integer> queue = new RefCountedQueue<>(8);
    int pinned = queue.pinHead();
    for (int i = 0; i < 8; i++) {
      queue.add(i);
      queue.remove();
    }
    assertThat(queue.isEmpty()).isTrue();
    assertThat(queue.offer(8)).isFalse();
    queue.unpin(pinned);
    assertThat(queue.fill(() -> 1, 100)).isEqualTo(8);
  }

  @Test
  void removalsBehindALastingElementLeaveNothingBehind() throws ReflectiveOperationException {
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(new MichaelScottQueue<>(), new SegmentQueue<>(4))) {
      queue.add(-1);
      for (int i = 0; i < 1000; i++) {
        queue.add(i);
        assertThat(i % 2 == 0 ? queue.remove(i) : queue.removeIf(element -> element >= 0)).isTrue();
      }
      Class<?> holder = queue instanceof SegmentQueue ? Ends.Head.class : LinkedQueue.class;
      int links = 0;
      for (Object node = field(holder, "head", queue); node != null; links++) {
        node = field(node.getClass(), "next", node);
      }
      assertThat(links).isLessThan(6);
    }
  }

  @Test
  void anElementMayOutlastTwoBillionOthers() {
    MichaelScottQueue<Integer> queue = new MichaelScottQueue<>();
    queue.add(0);
    LinkedQueue.Node<Integer> node = new LinkedQueue.Node<>(1);
    queue.link(node);
    node.rank += Integer.MAX_VALUE; // As if so many had come and been removed.
    queue.addAll(List.of(2, 3, 4, 5));
    for (int i = 0; i < 6; i++) {
      assertThat(queue.size()).isEqualTo(6 - i);
      assertThat(queue.poll()).isEqualTo(i);
    }
  }

  static Object field(Class<?> type, String name, Object target)
      throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    field.setAccessible(true);
    return field.get(target);
  }

  @ParameterizedTest
  @MethodSource("queues")
  void sizeStaysWithinTheSizesThatTheQueueHad(ConcurrentQueue<Integer> queue) throws Exception {
    whileChurning(
        () -> {
          queue.offer(1);
          queue.poll();
        },
        () -> assertThat(queue.size()).isBetween(0, 1));
  }

  @Test
  void sizeNeitherCountsGapsNorMissesElementsThatStay() throws Exception {
    for (Queue<Integer> queue :
        List.<Queue<Integer>>of(new SegmentQueue<>(4), new MichaelScottQueue<>())) {
      queue.addAll(List.of(-1, -2, -3));
      whileChurning(
          () -> {
            queue.offer(1);
            queue.remove(1);
          },
          () -> assertThat(queue.size()).isBetween(3, 4));
    }
  }

  private static void whileChurning(Runnable churn, Runnable look) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    Runnable churning =
        () -> {
          while (!done.get()) {
            churn.run();
          }
        };
    Runnable looking =
        () -> {
          try {
            IntStream.range(0, 2000).forEach(i -> look.run());
          } finally {
            done.set(true);
          }
        };
    Load.inParallel(List.of(Executors.callable(churning), Executors.callable(looking)));
  }

  @Test
  void aBoundedQueueTakesEveryTokenBack() throws Exception {
    BoundedQueue<Integer> pool = new BoundedQueue<>(3, 4);
    pool.fill(() -> 1, 9);
    Runnable borrow =
        () -> {
          for (int i = 0; i < 20_000; i++) {
            if (i % 8 == 0 ? pool.remove(1) : pool.poll() != null) {
              assertThat(pool.offer(1)).isTrue();
            }
          }
        };
    Load.inParallel(Collections.nCopies(4, Executors.callable(borrow)));
    assertThat(pool).hasSize(3);
    assertThat(pool.offer(1)).isFalse();
  }

  @Test
  void fillsThatRaceKeepTheBoundAndLoseNothing() throws Exception {
    BoundedQueue<Integer> queue = new BoundedQueue<>(5000);
    AtomicInteger supplied = new AtomicInteger();
    Load.inParallel(
        Collections.nCopies(
            4, Executors.callable((Runnable) () -> queue.fill(supplied::incrementAndGet, 9999))));
    assertThat(queue.toArray()).hasSize(5000);
    assertThat(supplied).hasValue(5000);
  }

  @Test
  void anEmptiedMailboxKeepsOneNode() throws ReflectiveOperationException {
    for (int count : List.of(1, 2, 3, 500)) {
      MailboxQueue<Integer> mailbox = new MailboxQueue<>();
      mailbox.fill(() -> 1, count);
      assertThat(mailbox.drain(element -> {}, count)).isEqualTo(count);
      Object head = field(LinkedQueue.class, "head", mailbox);
      assertThat(field(LinkedQueue.class, "tail", mailbox)).isSameAs(head);
      assertThat(field(LinkedQueue.Node.class, "next", head)).isNull();
    }
  }

  @Test
  void pausesGrowOnlyWhileTheOthersAreQuick() {
    int level = 1;
    for (int i = 0; i < 20; i++) {
      level = AdaptiveQueue.adjust(level, 25, 10);
    }
    assertThat(level).as("back to back").isEqualTo(-2);
    for (int i = 0; i < 20; i++) {
      level = AdaptiveQueue.adjust(level, 12, 10);
    }
    assertThat(level).as("a little work").isZero();
    for (int i = 0; i < 20; i++) {
      level = AdaptiveQueue.adjust(level, 9, 10);
    }
    assertThat(level).as("work between calls").isEqualTo(10);
  }
}
