package dev.lockfree.queue;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** Every kind of queue, by name. Segments are tiny, and the bounded ones take a capacity. */
final class Kinds {
  private static final Map<String, IntFunction<ConcurrentQueue<Integer>>> ALL = new TreeMap<>();

  static {
    ALL.put("MichaelScott", capacity -> new MichaelScottQueue<>());
    ALL.put("Mailbox", capacity -> new MailboxQueue<>());
    ALL.put("Segment", capacity -> new SegmentQueue<>(2));
    ALL.put("Mpsc", capacity -> new MpscQueue<>(2));
    ALL.put("UnboundedSpsc", capacity -> new UnboundedSpscQueue<>(2));
    ALL.put("Bounded", capacity -> new BoundedQueue<>(capacity, 2));
    ALL.put("BoundedMpsc", capacity -> new BoundedMpscQueue<>(capacity, 2));
    ALL.put("Spsc", SpscQueue::new);
    ALL.put("Stamped", StampedQueue::new);
    ALL.put("RefCounted", RefCountedQueue::new);
    for (String name : Set.copyOf(ALL.keySet())) {
      ALL.put("Parking" + name, capacity -> new ParkingQueue<>(make(name, capacity)));
    }
    ALL.put("ParkingParkingMpsc", capacity -> new ParkingQueue<>(make("ParkingMpsc", capacity)));
  }

  private Kinds() {}

  static Set<String> names() {
    return ALL.keySet();
  }

  static ConcurrentQueue<Integer> make(String name, int capacity) {
    return ALL.get(name).apply(capacity);
  }

  static boolean putsBack(String name) {
    return name.matches("Parking.*|Mailbox|.*[MS]psc");
  }

  static boolean removesFromTheMiddle(String name) {
    return !name.matches("(Parking)?(Spsc|Stamped|RefCounted)");
  }
}
