package dev.lockfree.verify.check.queue;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Discipline;
import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Budget;

/** The least element first, or if it is not sorted any element. */
public record Priority(boolean isSorted) implements Discipline {
  @Override
  public OrderMonitor monitor(Lifetimes life, int[] removal, Budget budget) {
    return new PriorityMonitor(life, removal, isSorted, budget);
  }

  @Override
  public CollectionSweep<?> sweep(Operations operations, Budget budget) {
    return new PrioritySweep(operations, budget);
  }

  @Override
  public int rank(Lifetimes life, int value, boolean seen) {
    return isSorted ? -life.priority[value] : seen ? Integer.MAX_VALUE : 0;
  }
}
