package dev.lockfree.verify.catalog;

import dev.lockfree.queue.SegmentQueue;
import dev.lockfree.queue.StampedQueue;
import dev.lockfree.verify.Operation;
import java.util.Map;

/** Subjects for faults that the catalog's cannot show: they have more room, or make other calls. */
public final class QueueVariants {
  /** The subjects, by the name of their counterpart in the catalog. */
  public static final Map<String, Class<?>> ALL =
      Map.of("SegmentQueue", Segments.class, "StampedQueue", Stamped.class);

  private static final int ROOM = 8;

  private QueueVariants() {}

  static final class Segments extends Queues.WithRemove {
    Segments() {
      super(new SegmentQueue<>(ROOM));
    }
  }

  static final class Stamped extends Queues.Any {
    Stamped() {
      super(new StampedQueue<>(ROOM));
    }

    /** Only for scenarios in which the second element is there throughout. */
    @Override
    @Operation
    void iterate() {
      if (!queue.contains(new Parcel(2))) {
        throw new IllegalStateException("an element that never left was missed");
      }
    }
  }
}
