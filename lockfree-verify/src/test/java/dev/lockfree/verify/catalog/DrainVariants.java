package dev.lockfree.verify.catalog;

import dev.lockfree.queue.BoundedQueue;
import dev.lockfree.queue.ConcurrentQueue;
import dev.lockfree.queue.MailboxQueue;
import dev.lockfree.queue.MpscQueue;
import dev.lockfree.queue.ParkingQueue;
import dev.lockfree.queue.SegmentQueue;
import dev.lockfree.verify.AtRest;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Subjects whose drains throw, and so put an element back. */
final class DrainVariants {
  private DrainVariants() {}

  /** Drains so many elements, each within the handler of the last, and puts them all back. */
  private static void refuse(ConcurrentQueue<Parcel> queue, int elements) {
    try {
      queue.drain(
          element -> {
            if (elements > 1) {
              refuse(queue, elements - 1);
            }
            throw new UnsupportedOperationException();
          },
          1);
    } catch (UnsupportedOperationException expected) {
      // The element is back.
    }
  }

  /** It starts with two elements that were put back, and is its own specification. */
  static final class AfterDrains {
    private final ConcurrentQueue<Parcel> queue = new ParkingQueue<>(new BoundedQueue<>(3, 2));

    AfterDrains() {
      queue.addAll(List.of(new Parcel(-1), new Parcel(-2), new Parcel(-3)));
      refuse(queue, 2);
    }

    @Operation
    Integer poll() {
      return Parcel.open(queue.poll());
    }

    @Operation
    Integer peek() {
      return Parcel.open(queue.peek());
    }

    @Operation
    boolean remove(@Values({"-1", "-2"}) int element) {
      return queue.remove(new Parcel(element));
    }
  }

  /** A drain is not atomic, so the calls that others make meanwhile only check what they see. */
  abstract static class Refusing {
    final ConcurrentQueue<Parcel> queue;

    Refusing(ConcurrentQueue<Parcel> queue) {
      this.queue = queue;
    }

    @Operation
    boolean offer(@Distinct int element) {
      return queue.offer(new Parcel(element));
    }

    @Operation
    void look() {
      Parcel first = queue.peek();
      Parcel blank = new Parcel(0);
      if (blank.equals(first) || new ArrayList<>(queue).contains(blank)) {
        throw new IllegalStateException("an element is incomplete");
      }
    }
  }

  abstract static class RefusingConsumer extends Refusing {
    RefusingConsumer(ConcurrentQueue<Parcel> queue) {
      super(queue);
    }

    @Operation(thread = "consumer")
    void refuse(@Values({"1", "2"}) int elements) {
      DrainVariants.refuse(queue, elements);
    }

    @Operation(thread = "consumer")
    Integer poll() {
      return Parcel.open(queue.poll());
    }
  }

  static final class RefusingMpsc extends RefusingConsumer {
    RefusingMpsc() {
      super(new MpscQueue<>(2));
    }
  }

  static final class RefusingMailbox extends RefusingConsumer {
    RefusingMailbox() {
      super(new MailboxQueue<>());
    }
  }

  /** However its drains race, the elements end in the order that they had. */
  static final class RefusingParking extends Refusing {
    RefusingParking() {
      super(new ParkingQueue<>(new SegmentQueue<>(2)));
      queue.addAll(List.of(new Parcel(-1), new Parcel(-2)));
    }

    @Operation
    void refuse() {
      DrainVariants.refuse(queue, 1);
    }

    @AtRest
    boolean keepsTheOrder() {
      return Stream.of(-1, -2).allMatch(each -> each.equals(Parcel.open(queue.poll())));
    }
  }
}
