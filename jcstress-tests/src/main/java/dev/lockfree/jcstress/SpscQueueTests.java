package dev.lockfree.jcstress;

import dev.lockfree.queue.SpscQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** The {@link Behaviours} of {@link SpscQueue}. */
public final class SpscQueueTests {
  private SpscQueueTests() {}

  private static Behaviours.Container make() {
    return Behaviours.of(new SpscQueue<Behaviours.Box>(2));
  }

  @JCStressTest
  @JCStressMeta(Behaviours.Publication.class)
  @State
  public static class Publication extends Behaviours.Publication {
    public Publication() {
      super(make());
    }

    @Actor
    public void first(IIII_Result r) {
      runFirst(r);
    }

    @Actor
    public void second(IIII_Result r) {
      runSecond(r);
    }
  }

  @JCStressTest
  @JCStressMeta(Behaviours.Fifo.class)
  @State
  public static class Order extends Behaviours.Fifo {
    public Order() {
      super(make());
    }

    @Actor
    public void first(IIII_Result r) {
      runFirst(r);
    }

    @Actor
    public void second(IIII_Result r) {
      runSecond(r);
    }

    @Arbiter
    public void rest(IIII_Result r) {
      runRest(r);
    }
  }

  @JCStressTest
  @JCStressMeta(Behaviours.Stream.class)
  @State
  public static class SlotReuse extends Behaviours.Stream {
    public SlotReuse() {
      super(make());
    }

    @Actor
    public void first(IIII_Result r) {
      runFirst(r);
    }

    @Actor
    public void second(IIII_Result r) {
      runSecond(r);
    }

    @Arbiter
    public void rest(IIII_Result r) {
      runRest(r);
    }
  }
}
