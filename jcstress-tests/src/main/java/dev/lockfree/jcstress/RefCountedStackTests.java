package dev.lockfree.jcstress;

import dev.lockfree.stack.RefCountedStack;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** The {@link Behaviours} of {@link RefCountedStack}. */
public final class RefCountedStackTests {
  private RefCountedStackTests() {}

  private static Behaviours.Container make() {
    return Behaviours.of(new RefCountedStack<Behaviours.Box>(4));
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
  @JCStressMeta(Behaviours.Lifo.class)
  @State
  public static class Order extends Behaviours.Lifo {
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
  @JCStressMeta(Behaviours.Exchange.class)
  @State
  public static class NoLossOrDuplication extends Behaviours.Exchange {
    public NoLossOrDuplication() {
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
  @JCStressMeta(Behaviours.Reuse.class)
  @State
  public static class NodeReuse extends Behaviours.Reuse {
    public NodeReuse() {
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
  @JCStressMeta(Behaviours.TwoProducers.class)
  @State
  public static class TwoProducers extends Behaviours.TwoProducers {
    public TwoProducers() {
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

    @Actor
    public void third(IIII_Result r) {
      runThird(r);
    }

    @Arbiter
    public void rest(IIII_Result r) {
      runRest(r);
    }
  }
}
