package dev.lockfree.verify.check.stack;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.collection.Lifetimes;
import dev.lockfree.verify.check.collection.OrderMonitor;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes away, again and again, a value that can be at the bottom: each of its calls has a point at
 * which no other value that is left is surely present. Taking one away frees more points.
 */
final class StackMonitor extends OrderMonitor {
  private static final int UNPLACED = -1;

  private final Ints bottomUp = new Ints();

  /**
   * The values that can be taken away. The latest goes first: its points are still in the cache.
   */
  private final Ints ready = new Ints();

  /** For each value, how many of its calls have no point yet. */
  private final int[] waiting;

  // The needs: intervals that wait for a free point, listed by their first point.
  private final int[] firstNeed;
  private final Ints nextNeed = new Ints();
  private final Ints needValue = new Ints();
  private final Ints needCall = new Ints();
  private final Ints needEnd = new Ints();

  /** For each value, the earliest point found for its removal, which several may share. */
  private final int[] leaves;

  /** For each point, minus the furthest end among the needs that start there. */
  private final int[] reach;

  StackMonitor(Lifetimes life, int[] removal, Budget budget) {
    super(life, removal, budget);
    waiting = new int[life.values()];
    leaves = new int[life.values()];
    firstNeed = Ints.filled(life.end + 1, NONE);
    reach = Ints.filled(life.end + 1, 1);
    for (int value = 0; value < life.values(); value++) {
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        point[peek] = UNPLACED;
      }
    }
  }

  @Override
  protected boolean arrangeValues() {
    int[] cover = new int[life.end + 1];
    int[] owners = new int[life.end + 1]; // The sum of the values that cover a point.
    Ints instantaneous = new Ints();
    boolean peeks = false;
    for (int value = 0; value < life.values(); value++) {
      if (life.low[value] >= high[value]) {
        instantaneous.add(value); // All its calls fit at one point, on top of everything.
        continue;
      }
      cover[life.low[value] + 1]++;
      cover[high[value]]--;
      owners[life.low[value] + 1] += value;
      owners[high[value]] -= value;
      peeks |= life.firstPeek[value] != NONE;
      addNeeds(value);
    }
    Arrays.parallelPrefix(cover, Integer::sum);
    if (!removeBottomUp(cover, peeks ? new SumTree(owners) : null)) {
      return false;
    }
    for (int value : instantaneous.toArray()) {
      leaves[value] = high[value];
      point[life.add.get(value)] = high[value];
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        point[peek] = high[value];
      }
      bottomUp.add(value);
    }
    return true;
  }

  private void addNeeds(int value) {
    int add = life.add.get(value);
    need(value, add, add, life.low[value]);
    for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
      need(value, peek, peekStart(value, peek), peekEnd(value, peek));
    }
    need(value, NONE, high[value], life.removalEnd(value));
  }

  private void need(int value, int call, int start, int end) {
    nextNeed.add(firstNeed[start]);
    firstNeed[start] = needValue.size();
    needValue.add(value);
    needCall.add(call);
    needEnd.add(end);
    reach[start] = Math.min(reach[start], -end);
    waiting[value]++;
  }

  /** With {@code owners}, also finds the points that only one value covers, for its peeks. */
  private boolean removeBottomUp(int[] cover, @Nullable SumTree owners) {
    MinTree needs = new MinTree(reach);
    MinTree free = new MinTree(cover);
    MinTree lone = owners == null ? null : new MinTree(cover);
    while (true) {
      for (int at; (at = free.firstAtMost(life.end, 0)) != NONE; free.set(at, MinTree.FAR)) {
        for (int start; (start = needs.firstAtMost(at, -at)) != NONE; ) {
          needs.set(start, meet(start, at));
        }
      }
      while (lone != null && owners != null) {
        int at = lone.firstAtMost(life.end, 1);
        if (at == NONE) {
          break;
        }
        if (lone.get(at) == 1) {
          meetPeeks(owners.sumTo(at), at);
        }
        lone.set(at, MinTree.FAR);
      }
      if (ready.isEmpty()) {
        return Arrays.stream(waiting).allMatch(count -> count == 0);
      }
      budget.spend(8);
      int value = ready.removeLast();
      bottomUp.add(value);
      free.add(life.low[value] + 1, high[value], -1);
      if (lone != null && owners != null) {
        lone.add(life.low[value] + 1, high[value], -1);
        owners.add(life.low[value] + 1, -value);
        owners.add(high[value], value);
      }
    }
  }

  /** Meets the needs from {@code start} that reach the free point, and returns the new reach. */
  private int meet(int start, int at) {
    int furthest = 1;
    int need = firstNeed[start];
    firstNeed[start] = NONE;
    for (int next; need != NONE; need = next) {
      next = nextNeed.get(need);
      int value = needValue.get(need);
      int call = needCall.get(need);
      if (needEnd.get(need) < at) {
        furthest = Math.min(furthest, -needEnd.get(need));
        nextNeed.set(need, firstNeed[start]);
        firstNeed[start] = need;
      } else if (call == NONE) {
        leaves[value] = at;
        met(value);
      } else if (call == life.add.get(value) || point[call] == UNPLACED) {
        point[call] = at;
        met(value);
      }
    }
    budget.step();
    return furthest;
  }

  private void meetPeeks(int value, int at) {
    for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
      budget.step();
      if (point[peek] == UNPLACED && peekStart(value, peek) <= at && at <= peekEnd(value, peek)) {
        point[peek] = at;
        met(value);
      }
    }
  }

  private void met(int value) {
    if (--waiting[value] == 0) {
      ready.add(value);
    }
  }

  @Override
  protected int[] order() {
    for (int value = 0; value < life.values(); value++) {
      // A peek's point that lies outside the add's and the removal's suits that call as well.
      int add = life.add.get(value);
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        point[add] = Math.min(point[add], point[peek]);
        leaves[value] = Math.max(leaves[value], point[peek]);
      }
      if (removal[value] != NONE) {
        point[removal[value]] = leaves[value];
      }
    }
    return nest(bottomUp.toArray(), true, true);
  }
}
