package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Discipline;
import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Last in, first out. */
public final class Lifo implements Discipline {
  @Override
  public OrderMonitor monitor(Lifetimes life, int[] removal, Budget budget) {
    return new StackMonitor(life, removal, budget);
  }

  @Override
  public CollectionSweep<?> sweep(Operations operations, Budget budget) {
    return new StackSweep(operations, budget);
  }

  @Override
  public int rank(Lifetimes life, int value, boolean seen) {
    return seen ? life.low[value] : life.add.get(value);
  }

  @Override
  public @Nullable Supplier<Budget.Attempt<Answer>> confirmer(Operations calls, Budget budget) {
    boolean peeks = IntStream.range(0, calls.calls.length).anyMatch(calls::isPeek);
    return peeks ? null : () -> new StackMatching(calls, budget)::confirm;
  }
}
