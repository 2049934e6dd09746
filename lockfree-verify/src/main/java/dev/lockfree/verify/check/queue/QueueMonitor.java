package dev.lockfree.verify.check.queue;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.support.Links;
import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;

/**
 * Takes away, again and again, a value that can be at the front: no other was surely added before
 * it, and none was seen at the front before it can leave.
 */
final class QueueMonitor extends OrderMonitor {
  private final Ints fifo = new Ints();

  QueueMonitor(Lifetimes life, int[] removal, Budget budget) {
    super(life, removal, budget);
  }

  @Override
  protected boolean arrangeValues() {
    int count = life.values();
    int[] observation = new int[count];
    Arrays.setAll(observation, life::firstObservation);
    Links byLow = Links.of(Ints.sortedBy(Ints.upTo(count), value -> life.low[value]));
    Links byObservation = Links.of(Ints.sortedBy(Ints.upTo(count), value -> observation[value]));
    // Of the values whose add can be first, the one that can leave soonest is the best to try.
    PriorityQueue<Long> addable = new PriorityQueue<>();
    BitSet taken = new BitSet();
    int admitted = 0;
    while (fifo.size() < count) {
      budget.step();
      for (; admitted < count && life.add.get(admitted) <= life.low[byLow.first(0)]; admitted++) {
        addable.add((long) high[admitted] << 32 | admitted);
      }
      while (taken.get(addable.element().intValue())) {
        addable.remove();
      }
      int urgent = byObservation.first(0);
      int value = addable.element().intValue();
      if (high[value] > observation[urgent]) {
        // Only the value that is seen first is not held back by that observation.
        int second = byObservation.next(urgent);
        if (urgent >= admitted || (second != NONE && high[urgent] > observation[second])) {
          return false;
        }
        value = urgent;
      }
      taken.set(value);
      byLow.unlink(value);
      byObservation.unlink(value);
      fifo.add(value);
    }
    return true;
  }

  @Override
  protected int[] order() {
    int[] empties = Ints.sortedBy(life.empties.toArray(), call -> point[call]);
    int[] gap = new int[life.values()]; // How many empty results come before each value.
    int added = 0;
    int front = 0;
    for (int value : fifo.toArray()) {
      added = Math.max(added, life.add.get(value));
      point[life.add.get(value)] = added;
      int arrived = Math.max(front, added);
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        point[peek] = Math.max(arrived, peek);
      }
      front = Math.max(arrived, high[value]);
      if (removal[value] != NONE) {
        point[removal[value]] = front;
      }
      gap[value] = Ints.firstWhere(0, empties.length, i -> point[empties[i]] > anchor(value));
    }
    Ints listed = new Ints();
    int passed = 0;
    for (int value : Ints.sortedBy(fifo.toArray(), each -> gap[each])) {
      while (passed < gap[value]) {
        listed.add(empties[passed++]);
      }
      int from = passed == 0 ? 0 : point[empties[passed - 1]];
      int to = passed == empties.length ? life.end : point[empties[passed]];
      for (int call : callsOf(value, from, to)) {
        listed.add(call);
      }
    }
    while (passed < empties.length) {
      listed.add(empties[passed++]);
    }
    return byPoint(listed.toArray());
  }
}
