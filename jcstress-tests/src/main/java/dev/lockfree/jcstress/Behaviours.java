package dev.lockfree.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import dev.lockfree.stack.ConcurrentStack;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.IIII_Result;

/** What every stack or queue must do. In outcomes, 0 means that nothing was there. */
public final class Behaviours {
  private Behaviours() {}

  /** An element whose contents only the structure publishes. */
  static final class Box {
    int value;

    Box(int value) {
      this.value = value;
    }
  }

  /** A stack or a queue of boxes. */
  record Container(Predicate<Box> adder, Supplier<@Nullable Box> remover) {
    void add(int value) {
      if (!adder.test(new Box(value))) {
        throw new IllegalStateException("refused although there is room");
      }
    }

    /** Returns 0 if it is empty, and -1 for a box whose contents are not visible. */
    int remove() {
      Box box = remover.get();
      return box == null ? 0 : box.value == 0 ? -1 : box.value;
    }
  }

  static Container of(Queue<Box> queue) {
    return new Container(queue::offer, queue::poll);
  }

  static Container of(ConcurrentStack<Box> stack) {
    return new Container(stack::push, stack::pop);
  }

  abstract static class Base {
    final Container container;

    Base(Container container) {
      this.container = container;
    }
  }

  /** Whoever gets an element sees what was written to it before. */
  @Outcome(
      id = {"[01], 0, 0, 0"},
      expect = ACCEPTABLE,
      desc = "Nothing yet, or all of it.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Publication extends Base {
    Publication(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
    }

    void runSecond(IIII_Result r) {
      r.r1 = container.remove();
    }
  }

  /** One producer's elements leave oldest first. */
  @Outcome(
      id = {"1, 2, 0, 0", "1, 0, 2, 0", "0, 1, 2, 0", "0, 0, 1, 2"},
      expect = ACCEPTABLE,
      desc = "In order.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Fifo extends Base {
    Fifo(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
      container.add(2);
    }

    void runSecond(IIII_Result r) {
      r.r1 = container.remove();
      r.r2 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }

  /** Elements that are there together leave newest first. */
  @Outcome(
      id = {"2, 1, 0, 0", "1, 2, 0, 0", "1, 0, 2, 0", "0, 1, 2, 0", "0, 2, 1, 0", "0, 0, 2, 1"},
      expect = ACCEPTABLE,
      desc = "In order.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Lifo extends Base {
    Lifo(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
      container.add(2);
    }

    void runSecond(IIII_Result r) {
      r.r1 = container.remove();
      r.r2 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }

  /** Two threads each add and remove, and each element comes out once. */
  @Outcome(
      id = {"1, 2, 0, 0", "2, 1, 0, 0"},
      expect = ACCEPTABLE,
      desc = "Each once.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Exchange extends Base {
    Exchange(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
      r.r1 = container.remove();
    }

    void runSecond(IIII_Result r) {
      container.add(2);
      r.r2 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
    }
  }

  /** One removal is slow, while the other thread frees a node and uses it again. */
  @Outcome(
      id = {"(?=.*1)(?=.*2)(?=.*3)[1-3], [1-3], [1-3], 0"},
      expect = ACCEPTABLE,
      desc = "Each once.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Reuse extends Base {
    Reuse(Container container) {
      super(container);
      container.add(1);
      container.add(2);
    }

    void runFirst(IIII_Result r) {
      r.r1 = container.remove();
    }

    void runSecond(IIII_Result r) {
      r.r2 = container.remove();
      container.add(3);
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }

  /** One producer and one consumer go round a ring, or across segments. */
  @Outcome(
      id = {"2, 3, 0, 0", "2, 0, 3, 0"},
      expect = ACCEPTABLE,
      desc = "In order.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class Stream extends Base {
    Stream(Container container) {
      super(container);
      container.add(1);
      container.add(2);
      container.remove();
    }

    void runFirst(IIII_Result r) {
      container.add(3);
    }

    void runSecond(IIII_Result r) {
      r.r1 = container.remove();
      r.r2 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }

  /** Two threads add while a third removes. */
  @Outcome(
      id = {"1, 2, 0, 0", "2, 1, 0, 0", "0, 1, 2, 0", "0, 2, 1, 0"},
      expect = ACCEPTABLE,
      desc = "Each once.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class TwoProducers extends Base {
    TwoProducers(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
    }

    void runSecond(IIII_Result r) {
      container.add(2);
    }

    void runThird(IIII_Result r) {
      r.r1 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r2 = container.remove();
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }

  /** Two threads add while two others remove. */
  @Outcome(
      id = {"[0, ]*(1[0, ]*2|2[0, ]*1)[0, ]*"},
      expect = ACCEPTABLE,
      desc = "Each once.")
  @Outcome(expect = FORBIDDEN, desc = "An element is lost, repeated, out of order or incomplete.")
  public static class TwoAndTwo extends Base {
    TwoAndTwo(Container container) {
      super(container);
    }

    void runFirst(IIII_Result r) {
      container.add(1);
    }

    void runSecond(IIII_Result r) {
      container.add(2);
    }

    void runThird(IIII_Result r) {
      r.r1 = container.remove();
    }

    void runFourth(IIII_Result r) {
      r.r2 = container.remove();
    }

    void runRest(IIII_Result r) {
      r.r3 = container.remove();
      r.r4 = container.remove();
    }
  }
}
