package dev.lockfree.verify.check.queue;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Discipline;
import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Budget;

/** First in, first out. */
public final class Fifo implements Discipline {
  @Override
  public OrderMonitor monitor(Lifetimes life, int[] removal, Budget budget) {
    return new QueueMonitor(life, removal, budget);
  }

  @Override
  public CollectionSweep<?> sweep(Operations operations, Budget budget) {
    return new QueueSweep(operations, budget);
  }

  @Override
  public int rank(Lifetimes life, int value, boolean seen) {
    return seen ? -life.add.get(value) : -life.low[value];
  }
}
