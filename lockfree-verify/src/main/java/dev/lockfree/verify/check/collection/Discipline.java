package dev.lockfree.verify.check.collection;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which element a collection gives up next, as the algorithms that know it. */
public interface Discipline {
  /** Takes the call that removes each value. */
  OrderMonitor monitor(Lifetimes life, int[] removal, Budget budget);

  CollectionSweep<?> sweep(Operations operations, Budget budget);

  /** A value is surely in the way of one that was {@code seen} if its rank is above that one's. */
  int rank(Lifetimes life, int value, boolean seen);

  /** Whether the least element goes first. */
  default boolean isSorted() {
    return false;
  }

  /** Starts a search that can only say yes, to take turns with the sweep; or null for none. */
  default @Nullable Supplier<Budget.Attempt<Answer>> confirmer(Operations calls, Budget budget) {
    return null;
  }
}
