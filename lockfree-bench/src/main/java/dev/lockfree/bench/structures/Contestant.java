package dev.lockfree.bench.structures;

import dev.lockfree.lock.CasMutex;
import dev.lockfree.queue.MichaelScottQueue;
import dev.lockfree.queue.MpscQueue;
import dev.lockfree.queue.RefCountedQueue;
import dev.lockfree.queue.SegmentQueue;
import dev.lockfree.queue.SpscQueue;
import dev.lockfree.queue.StampedQueue;
import dev.lockfree.stack.RefCountedStack;
import dev.lockfree.stack.StampedStack;
import dev.lockfree.stack.TreiberStack;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntFunction;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.jctools.queues.MpscUnboundedArrayQueue;
import org.jctools.queues.SpscArrayQueue;
import org.jspecify.annotations.Nullable;

/** One structure to measure. A fork loads only one, so calls through {@link Port} are inlined. */
record Contestant(Family family, String name, Origin origin, Roles roles, IntFunction<Port> maker) {
  /** The capacity of the bounded ones, and the most that a producer may get ahead. */
  static final int CAPACITY = 1 << 15;

  enum Family {
    QUEUE,
    STACK,
    MUTEX;

    String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  enum Origin {
    OURS,
    JDK,
    LOCKED,
    JCTOOLS
  }

  /** Who may call it, from the fewest threads to the most. */
  enum Roles {
    SPSC,
    MPSC,
    MPMC
  }

  static final List<Contestant> ALL =
      List.of(
          queue("SegmentQueue", Origin.OURS, Roles.MPMC, n -> new SegmentQueue<>()),
          queue("MichaelScottQueue", Origin.OURS, Roles.MPMC, n -> new MichaelScottQueue<>()),
          queue("StampedQueue", Origin.OURS, Roles.MPMC, StampedQueue::new),
          queue("RefCountedQueue", Origin.OURS, Roles.MPMC, RefCountedQueue::new),
          queue(
              "ConcurrentLinkedQueue", Origin.JDK, Roles.MPMC, n -> new ConcurrentLinkedQueue<>()),
          queue("ArrayBlockingQueue", Origin.LOCKED, Roles.MPMC, ArrayBlockingQueue::new),
          locked(Family.QUEUE, "synchronized", n -> Port.synchronizing(fifo())),
          locked(Family.QUEUE, "ReentrantLock", n -> Port.locking(fifo(), new ReentrantLock())),
          queue("MpmcArrayQueue", Origin.JCTOOLS, Roles.MPMC, MpmcArrayQueue::new),
          queue(
              "MpmcUnboundedXaddArrayQueue",
              Origin.JCTOOLS,
              Roles.MPMC,
              n -> new MpmcUnboundedXaddArrayQueue<>(1024)),
          queue("MpscQueue", Origin.OURS, Roles.MPSC, n -> new MpscQueue<>()),
          queue("MpscArrayQueue", Origin.JCTOOLS, Roles.MPSC, MpscArrayQueue::new),
          queue(
              "MpscUnboundedArrayQueue",
              Origin.JCTOOLS,
              Roles.MPSC,
              n -> new MpscUnboundedArrayQueue<>(1024)),
          queue("SpscQueue", Origin.OURS, Roles.SPSC, SpscQueue::new),
          queue("SpscArrayQueue", Origin.JCTOOLS, Roles.SPSC, SpscArrayQueue::new),
          stack("TreiberStack", Origin.OURS, n -> Port.of(new TreiberStack<>())),
          stack("StampedStack", Origin.OURS, n -> Port.of(new StampedStack<>(n))),
          stack("RefCountedStack", Origin.OURS, n -> Port.of(new RefCountedStack<>(n))),
          stack("ConcurrentLinkedDeque", Origin.JDK, n -> lifo(new ConcurrentLinkedDeque<>())),
          locked(Family.STACK, "synchronized", n -> Port.synchronizing(lifo(new ArrayDeque<>()))),
          locked(
              Family.STACK,
              "ReentrantLock",
              n -> Port.locking(lifo(new ArrayDeque<>()), new ReentrantLock())),
          new Contestant(
              Family.MUTEX,
              "CasMutex",
              Origin.OURS,
              Roles.MPMC,
              n -> Port.locking(fifo(), new CasMutex())),
          locked(Family.MUTEX, "synchronized", n -> Port.synchronizing(fifo())),
          locked(Family.MUTEX, "ReentrantLock", n -> Port.locking(fifo(), new ReentrantLock())));

  static Contestant withId(String id) {
    return ALL.stream().filter(each -> each.id().equals(id)).findFirst().orElseThrow();
  }

  String id() {
    return family.id() + "/" + name;
  }

  boolean ours() {
    return origin == Origin.OURS;
  }

  Port make() {
    return maker.apply(CAPACITY);
  }

  private static Contestant queue(
      String name, Origin origin, Roles roles, IntFunction<Queue<Object>> maker) {
    return new Contestant(Family.QUEUE, name, origin, roles, n -> Port.of(maker.apply(n)));
  }

  private static Contestant stack(String name, Origin origin, IntFunction<Port> maker) {
    return new Contestant(Family.STACK, name, origin, Roles.MPMC, maker);
  }

  private static Contestant locked(Family family, String name, IntFunction<Port> maker) {
    return new Contestant(family, name, Origin.LOCKED, Roles.MPMC, maker);
  }

  private static Port fifo() {
    return Port.of(new ArrayDeque<>());
  }

  private static Port lifo(Deque<Object> deque) {
    return new Port() {
      @Override
      public boolean add(Object element) {
        return deque.offerFirst(element);
      }

      @Override
      public @Nullable Object remove() {
        return deque.pollFirst();
      }
    };
  }
}
