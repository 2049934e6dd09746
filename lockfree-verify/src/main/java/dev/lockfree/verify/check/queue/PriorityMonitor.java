package dev.lockfree.verify.check.queue;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.collection.FreePoints;
import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Budget;
import java.util.Arrays;

/**
 * Goes from the least value up: each must be seen at points where no lesser one is surely present.
 * In an unordered queue no value hides another.
 */
final class PriorityMonitor extends OrderMonitor {
  private final boolean sorted;
  private final int[] ascending;

  PriorityMonitor(Lifetimes life, int[] removal, boolean sorted, Budget budget) {
    super(life, removal, budget);
    this.sorted = sorted;
    ascending = new int[life.values()];
    for (int value = 0; value < ascending.length; value++) {
      ascending[sorted ? life.priority[value] : value] = value;
    }
  }

  @Override
  protected boolean arrangeValues() {
    FreePoints free = new FreePoints(life.end);
    for (int value : ascending) {
      budget.step();
      int leaves = free.firstFrom(high[value]);
      int firstSeen = leaves;
      if (leaves > life.removalEnd(value)) {
        return false;
      }
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        point[peek] = free.firstFrom(peekStart(value, peek));
        firstSeen = Math.min(firstSeen, point[peek]);
        if (point[peek] > peekEnd(value, peek)) {
          return false;
        }
      }
      if (removal[value] != NONE) {
        point[removal[value]] = leaves;
      }
      point[life.add.get(value)] = Math.min(life.low[value], firstSeen);
      if (sorted) {
        free.block(life.low[value], high[value]);
      }
    }
    return true;
  }

  @Override
  protected int[] order() {
    // A value is present from its add to its removal, which may reach beyond where it surely is.
    // The points there are blocked by lesser values, so no greater value is seen at them.
    int[] descending = new int[ascending.length];
    Arrays.setAll(descending, i -> ascending[ascending.length - 1 - i]);
    return nest(descending, false, sorted);
  }
}
