package dev.lockfree.verify.check.collection;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import java.util.Arrays;

/**
 * Decides a collection's history in O(n log n), once every value is told when its removal began.
 *
 * <p>The conditions are those of Lee and Mathur, "Efficient Decrease-and-Conquer Linearizability
 * Monitoring" (arXiv 2410.04581). An empty result needs a point at which no value is surely
 * present, and beyond that it constrains nothing. Each subclass decides the rest, and gives every
 * call a point, from which {@link #order} builds a linearization.
 */
public abstract class OrderMonitor {
  protected final Lifetimes life;
  protected final Budget budget;

  /** For each value, the call that removes it: perhaps a pending one, or {@code NONE}. */
  protected final int[] removal;

  protected final int[] high;

  /** For each call, the point at which it takes effect. */
  protected final int[] point;

  protected OrderMonitor(Lifetimes life, int[] removal, Budget budget) {
    this.life = life;
    this.removal = removal;
    this.budget = budget;
    high = new int[life.values()];
    Arrays.setAll(high, v -> life.high(v, removal[v] == NONE ? life.end : removal[v]));
    point = new int[life.end];
  }

  /** Decides the history without its empty results. */
  protected abstract boolean arrangeValues();

  /** Returns the calls that took effect, in a legal order, after {@link #holds} said yes. */
  protected abstract int[] order();

  final boolean holds() {
    budget.spend(life.end);
    if (!life.empties.isEmpty()) {
      FreePoints free = new FreePoints(life.end);
      for (int value = 0; value < life.values(); value++) {
        free.block(life.low[value], high[value]);
      }
      for (int i = 0; i < life.empties.size(); i++) {
        int call = life.empties.get(i);
        point[call] = free.firstFrom(call);
        if (point[call] > life.last[call]) {
          return false;
        }
      }
    }
    return arrangeValues();
  }

  /** The first point at which a peek of the value can take effect. */
  protected final int peekStart(int value, int peek) {
    return Math.max(peek, life.add.get(value));
  }

  /** The last such point. */
  protected final int peekEnd(int value, int peek) {
    return Math.min(life.last[peek], life.removalEnd(value));
  }

  /** A point within the value's life that every order must keep within it. */
  protected final int anchor(int value) {
    return Math.min(life.low[value], high[value]);
  }

  /** Returns the value's calls in order, with their points moved into a range if need be. */
  protected final int[] callsOf(int value, int from, int to) {
    int add = life.add.get(value);
    int[] calls =
        life.firstPeek[value] != NONE
            ? withPeeks(value)
            : removal[value] == NONE ? new int[] {add} : new int[] {add, removal[value]};
    for (int call : calls) {
      point[call] = Math.max(from, Math.min(point[call], to));
    }
    return calls;
  }

  private int[] withPeeks(int value) {
    Ints peeks = new Ints();
    for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
      peeks.add(peek);
    }
    Ints calls = new Ints();
    calls.add(life.add.get(value));
    for (int peek : Ints.sortedBy(peeks.toArray(), call -> point[call])) {
      calls.add(peek);
    }
    if (removal[value] != NONE) {
      calls.add(removal[value]);
    }
    return calls.toArray();
  }

  /** Sorts calls by their points, keeping the given order at each, and drops those at the end. */
  protected final int[] byPoint(int[] calls) {
    int[] before = Arrays.stream(calls).filter(call -> point[call] < life.end).toArray();
    return Ints.sortedBy(before, call -> point[call]);
  }

  /**
   * Builds an order value by value. Each value's whole life goes into one gap between the calls
   * placed so far, which is legal if it hides none of them and none of them hides it.
   *
   * @param values from the one that all others may hide, to the one that none may
   * @param adds whether an add needs its value to be the next to leave
   * @param results whether a peek or a removal does
   */
  protected final int[] nest(int[] values, boolean adds, boolean results) {
    int head = life.end;
    int[] next = Ints.filled(life.end + 1, NONE);
    PointSet taken = new PointSet(life.end + 1);
    int[] lastAt = new int[life.end + 1];
    int previous = head;
    for (int empty : Ints.sortedBy(life.empties.toArray(), call -> point[call])) {
      next[previous] = empty;
      previous = empty;
      taken.add(point[empty]);
      lastAt[point[empty]] = empty;
    }
    for (int value : values) {
      budget.step();
      int at = Math.min(anchor(value), life.end - 1);
      int left = taken.below(at + 1);
      int right = taken.above(at);
      int limit = right == PointSet.NONE ? life.end : right;
      previous = left == PointSet.NONE ? head : lastAt[left];
      for (int call : callsOf(value, left, limit)) {
        next[call] = next[previous];
        next[previous] = call;
        previous = call;
        if (point[call] < limit && (call == life.add.get(value) ? adds : results)) {
          taken.add(point[call]);
          lastAt[point[call]] = call;
        }
      }
    }
    Ints listed = new Ints();
    for (int call = next[head]; call != NONE; call = next[call]) {
      listed.add(call);
    }
    return byPoint(listed.toArray());
  }
}
