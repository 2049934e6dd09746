package dev.lockfree.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.lockfree.queue.ParkingQueue;
import dev.lockfree.queue.StampedQueue;
import java.util.concurrent.BlockingQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Mode;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.Signal;
import org.openjdk.jcstress.annotations.State;

/** Tests of {@link ParkingQueue}. */
public final class ParkingQueueTests {
  private ParkingQueueTests() {}

  /** An element wakes a consumer that found none. */
  @JCStressTest(Mode.Termination)
  @Outcome(
      id = {"TERMINATED"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class TakeWakes {
    private final BlockingQueue<Integer> queue = new ParkingQueue<>();

    @Actor
    public void consumer() throws InterruptedException {
      queue.take();
    }

    @Signal
    public void producer() {
      queue.add(1);
    }
  }

  /** Room wakes a producer that found none. */
  @JCStressTest(Mode.Termination)
  @Outcome(
      id = {"TERMINATED"},
      expect = ACCEPTABLE,
      desc = "As promised.")
  @Outcome(expect = FORBIDDEN, desc = "Anything else.")
  @State
  public static class PutWakes {
    private final BlockingQueue<Integer> queue = new ParkingQueue<>(new StampedQueue<>(1));

    public PutWakes() {
      queue.add(1);
    }

    @Actor
    public void producer() throws InterruptedException {
      queue.put(2);
    }

    @Signal
    public void consumer() {
      queue.remove();
    }
  }
}
