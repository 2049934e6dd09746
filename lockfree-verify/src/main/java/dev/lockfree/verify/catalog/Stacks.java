package dev.lockfree.verify.catalog;

import dev.lockfree.stack.ConcurrentStack;
import dev.lockfree.stack.RefCountedStack;
import dev.lockfree.stack.StampedStack;
import dev.lockfree.stack.TreiberStack;
import dev.lockfree.verify.AtRest;
import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import org.jspecify.annotations.Nullable;

/** The subjects of the core stacks. */
final class Stacks {
  private static final int CAPACITY = 3;

  private Stacks() {}

  @SpecifiedBy(SequenceModel.Unbounded.class)
  abstract static class Any {
    final ConcurrentStack<Parcel> stack;

    Any(ConcurrentStack<Parcel> stack) {
      this.stack = stack;
    }

    @Operation
    boolean push(@Distinct int element) {
      return stack.push(new Parcel(element));
    }

    @Operation
    @Nullable Integer pop() {
      return Parcel.open(stack.pop());
    }

    @Operation
    @Nullable Integer top() {
      return Parcel.open(stack.peek());
    }

    @Operation
    boolean isEmpty() {
      return stack.isEmpty();
    }
  }

  /** Each of the two other threads may hold one node. */
  static final class Bounded extends SequenceModel {
    Bounded() {
      super(CAPACITY, 2);
    }
  }

  @SpecifiedBy(Bounded.class)
  abstract static class Pooled extends Any {
    Pooled(ConcurrentStack<Parcel> stack) {
      super(stack);
    }

    @AtRest
    boolean hasEveryNodeOnce() {
      return SequenceModel.holdsExactly(CAPACITY, this::push, this::pop);
    }
  }

  static final class Treiber extends Any {
    Treiber() {
      super(new TreiberStack<>());
    }
  }

  static final class Stamped extends Pooled {
    Stamped() {
      super(new StampedStack<>(CAPACITY));
    }
  }

  static final class RefCounted extends Pooled {
    RefCounted() {
      super(new RefCountedStack<>(CAPACITY));
    }
  }
}
