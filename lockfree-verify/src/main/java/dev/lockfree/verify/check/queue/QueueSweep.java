package dev.lockfree.verify.check.queue;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Counts;
import dev.lockfree.verify.check.sweep.Lane;
import dev.lockfree.verify.check.sweep.Layer;
import dev.lockfree.verify.check.sweep.Pools;
import dev.lockfree.verify.check.sweep.Trail;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a queue's history, one dequeue or peek a step.
 *
 * <p>The contents are never stored. The enqueues keep their own time, behind that of the dequeues,
 * and one is taken only when its element comes to the front: so their order is chosen just when a
 * result reveals it. A lost dequeue takes an element only when that is in the way.
 */
final class QueueSweep implements CollectionSweep<QueueSweep.Front> {
  private static final int NONE = -1;

  /** One way in which the sweep may have got to the present. */
  final class Front extends Configuration<Front> {
    final int[] readyAdds;
    final int[] readyResults;

    /** The element whose enqueue is taken and whose dequeue is not, or none. */
    final int element;

    /** The last invocation among the calls taken. The queue is not empty before it. */
    final int clock;

    final @Nullable Trail trail;

    Front(
        int[] readyAdds,
        int[] readyResults,
        int element,
        int clock,
        Counts used,
        int cost,
        @Nullable Trail trail) {
      super(used, cost);
      this.readyAdds = readyAdds;
      this.readyResults = readyResults;
      this.element = element;
      this.clock = clock;
      this.trail = trail;
    }

    @Override
    protected int group() {
      return (Arrays.hashCode(readyAdds) * 92_821 + Arrays.hashCode(readyResults)) * 31 + element;
    }

    @Override
    protected boolean covers(Front other) {
      return element == other.element
          && clock <= other.clock
          && Arrays.equals(readyAdds, other.readyAdds)
          && Arrays.equals(readyResults, other.readyResults);
    }

    @Override
    protected int penalty() {
      return adds.disorder(readyAdds) + results.disorder(readyResults);
    }

    int deadline() {
      return results.deadline(readyResults);
    }

    private Front after(int call, int[] newAdds, int[] newResults, Counts newUsed, int price) {
      int next = operations.removes(call) ? NONE : element;
      return new Front(
          newAdds,
          newResults,
          operations.isAdd(call) ? operations.value[call] : next,
          Math.max(clock, operations.calls[call].invoked()),
          newUsed,
          cost + price,
          new Trail(call, trail));
    }

    Front add(int place) {
      return after(
          adds.index(readyAdds[place]), adds.take(readyAdds, place), readyResults, used, 0);
    }

    Front result(int place) {
      int call = results.index(readyResults[place]);
      return after(call, readyAdds, results.take(readyResults, place), used, 0);
    }

    /** Takes the next lost call of a pool, if it is invoked by a position. */
    @Nullable Front lost(int pool, int position) {
      int call = operations.lost.next(used, pool, position);
      if (call == Pools.NONE) {
        return null;
      }
      int price = operations.lost.price(used, pool, position);
      return after(call, readyAdds, readyResults, used.plus(pool, 1), price);
    }

    /** Lets a lost dequeue take the front element, or else that of the most urgent enqueue. */
    @Nullable Front discard() {
      if (operations.lost.next(used, operations.nothing, deadline()) == Pools.NONE
          || (element == NONE
              && (readyAdds.length == 0 || adds.invoked(readyAdds[0]) > deadline()))) {
        return null;
      }
      budget.spend(4);
      return (element == NONE ? add(0) : this).lost(operations.nothing, deadline());
    }
  }

  private final Operations operations;
  private final Budget budget;
  private final Lane adds;
  private final Lane results;
  private int passesBefore = Integer.MIN_VALUE;

  QueueSweep(Operations operations, Budget budget) {
    this.operations = operations;
    this.budget = budget;
    adds = new Lane(operations.calls, operations::isAdd);
    results = new Lane(operations.calls, call -> !operations.isAdd(call));
  }

  @Override
  public int firstWidth() {
    return 16;
  }

  @Override
  public boolean isWorthRelaxing() {
    return !operations.lost.isEmpty();
  }

  @Override
  public int steps() {
    return results.size();
  }

  @Override
  public int passesBefore(int furthest) {
    return passesBefore;
  }

  @Override
  public List<Front> start() {
    return List.of(
        new Front(adds.ready(), results.ready(), NONE, 0, operations.lost.unused(), 0, null));
  }

  @Override
  public void advance(List<Front> layer, int step, Layer<Front> next) {
    for (Front from : layer) {
      if (!next.isRelaxed()) {
        passesBefore = Math.max(passesBefore, from.deadline());
      }
      expand(from, next);
    }
  }

  private int valueAt(Front from, int place) {
    return operations.value[results.index(from.readyResults[place])];
  }

  private void expand(Front from, Layer<Front> next) {
    boolean mayEmpty = false;
    for (int place = 0; place < from.readyResults.length; place++) {
      if (valueAt(from, place) == operations.nothing) {
        if (isEmptyFor(from, place)) {
          next.add(from.result(place));
          return;
        }
        mayEmpty = true;
      }
    }
    for (int place = 0; place < from.readyResults.length; place++) {
      budget.spend(1 + from.readyAdds.length / 8);
      if (!isWorthTrying(from.readyResults, place, mayEmpty)) {
        continue;
      }
      if (valueAt(from, place) == operations.nothing) {
        findEmpty(from, place, next);
      } else {
        findElement(from, place, next);
      }
    }
  }

  /** A call that returns later than its like can only help by leaving time for an empty result. */
  private boolean isWorthTrying(int[] ready, int place, boolean mayEmpty) {
    for (int i = 0; i < place; i++) {
      if (operations.areAlike(results.index(ready[i]), results.index(ready[place]))
          && (!mayEmpty || results.invoked(ready[i]) <= results.invoked(ready[place]))) {
        return false;
      }
    }
    return true;
  }

  private boolean isEmptyFor(Front at, int place) {
    int position = Math.max(at.clock, results.invoked(at.readyResults[place]));
    return at.element == NONE && position <= adds.deadline(at.readyAdds);
  }

  private void findEmpty(Front from, int place, Layer<Front> next) {
    Front at = from;
    while (at != null && !isEmptyFor(at, place)) {
      at = at.discard();
    }
    if (at != null) {
      next.add(at.result(place));
    }
  }

  /** Discards ever more elements, and tries each enqueue of the value that this lets go next. */
  private void findElement(Front from, int place, Layer<Front> next) {
    int value = valueAt(from, place);
    if (from.element == value) {
      next.add(from.result(place));
      return;
    }
    Front at = from.element == NONE ? from : from.discard();
    int tried = Integer.MIN_VALUE; // The enqueues invoked by this position have had their turn.
    boolean found = false;
    for (int discarded = 0; at != null; discarded++) {
      if (found && discarded > 1 + next.width() / 8) {
        next.truncate();
        return;
      }
      Front added = enqueue(at, value, tried);
      if (added != null) {
        next.add(added.result(place));
        found = true;
      }
      if (at.readyAdds.length == 0 || operations.value[adds.index(at.readyAdds[0])] == value) {
        return;
      }
      tried = adds.deadline(at.readyAdds);
      at = at.discard();
    }
  }

  /** Takes the most urgent enqueue of a value that can go next, or else a lost one, if untried. */
  private @Nullable Front enqueue(Front at, int value, int tried) {
    for (int place = 0; place < at.readyAdds.length; place++) {
      int add = at.readyAdds[place];
      if (operations.value[adds.index(add)] == value && adds.invoked(add) <= at.deadline()) {
        return adds.invoked(add) > tried ? at.add(place) : null;
      }
    }
    return operations.lost.next(at.used, value, tried) == Pools.NONE
        ? at.lost(value, Math.min(at.deadline(), adds.deadline(at.readyAdds)))
        : null;
  }

  /** Gives each call the first position that its own lane allows, and merges the lanes. */
  @Override
  public int[] order(Front survivor, BeamSearch<Front> search) {
    Front all = survivor;
    while (all.readyAdds.length > 0) {
      all = all.add(0);
    }
    int[] taken = Trail.calls(all.trail);
    int[] position = new int[operations.calls.length];
    int back = 0;
    int front = 0;
    for (int call : taken) {
      front = Math.max(front, operations.calls[call].invoked());
      if (operations.isAdd(call)) {
        back = Math.max(back, operations.calls[call].invoked());
      } else if (operations.value[call] == operations.nothing) {
        back = front;
      }
      position[call] = operations.isAdd(call) ? back : front;
    }
    return Ints.sortedBy(taken, call -> position[call]);
  }
}
