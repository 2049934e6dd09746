package dev.lockfree.verify.check.queue;

import static dev.lockfree.verify.check.collection.WaitingCalls.NONE;
import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.collection.WaitingCalls;
import dev.lockfree.verify.check.collection.WaitingCalls.Action;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Counts;
import dev.lockfree.verify.check.sweep.Lane;
import dev.lockfree.verify.check.sweep.Layer;
import dev.lockfree.verify.check.sweep.Pools;
import dev.lockfree.verify.check.sweep.Trail;
import dev.lockfree.verify.history.Call;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the history of a priority queue or an unordered one, one return a step.
 *
 * <p>An element goes in as late as it can. It comes out as early as it can, unless a call that is
 * yet to be invoked may need it more. So the only choice is which results to get before an element
 * goes in that would hide them. A lost removal takes an element only when that is in the way.
 */
final class PrioritySweep implements CollectionSweep<PrioritySweep.Bag> {
  /** One way in which the sweep may have got to the present. */
  final class Bag extends Configuration<Bag> {
    final int[] waiting;
    final Counts contents;
    final @Nullable Trail trail;

    Bag(int[] waiting, Counts contents, Counts used, int cost, @Nullable Trail trail) {
      super(used, cost);
      this.waiting = waiting;
      this.contents = contents;
      this.trail = trail;
    }

    @Override
    protected int group() {
      return shape() * 92_821 + contents.hashCode();
    }

    @Override
    protected int shape() {
      return Arrays.hashCode(waiting);
    }

    @Override
    protected boolean covers(Bag other) {
      return Arrays.equals(waiting, other.waiting) && contents.equals(other.contents);
    }

    @Override
    protected int penalty() {
      int penalty = 0;
      for (int call : waiting) {
        penalty += open.action[call] == Action.ADD ? -1 : 2;
      }
      return penalty;
    }

    Bag take(int place) {
      int call = waiting[place];
      budget.spend(3);
      Counts changed =
          open.action[call] == Action.PEEK
              ? contents
              : contents.plus(open.value[call], open.action[call] == Action.ADD ? 1 : -1);
      Trail longer = new Trail(open.lane.index(call), trail);
      return new Bag(Lane.without(waiting, place), changed, used, cost, longer);
    }

    /** Adds or removes an element by the most urgent call that can, or else by a lost one. */
    @Nullable Bag change(Action action, int element) {
      int place = open.first(waiting, action, element);
      if (place != NONE) {
        return take(place);
      }
      int pool = action == Action.ADD ? element : operations.nothing;
      int call = operations.lost.next(used, pool, now);
      if (call == Pools.NONE) {
        return null;
      }
      budget.spend(6);
      return new Bag(
          waiting,
          contents.plus(element, action == Action.ADD ? 1 : -1),
          used.plus(pool, 1),
          cost + operations.lost.price(used, pool, now),
          new Trail(call, trail));
    }

    /** Takes every peek of an element that is in view, or every empty result. */
    Bag peek(int element) {
      Bag at = this;
      for (int place; (place = open.first(at.waiting, Action.PEEK, element)) != NONE; ) {
        at = at.take(place);
      }
      return at;
    }
  }

  private final Operations operations;
  private final Budget budget;
  private final WaitingCalls open;
  private final Layer<Bag> unfinished;

  /** For a removal: when the last call is invoked that may need its element more. */
  private final int[] lastRival;

  /** For a removal: when the last add of its element is invoked that it could wait for. */
  private final int[] lastAdd;

  private int now;

  PrioritySweep(Operations operations, Budget budget) {
    this.operations = operations;
    this.budget = budget;
    open = new WaitingCalls(operations);
    unfinished = new Layer<>(false, budget);
    lastRival = new int[open.lane.size()];
    lastAdd = new int[open.lane.size()];
    Call[] calls = operations.calls;
    int[] rivals = new int[operations.nothing + 1];
    int[] adds = new int[operations.nothing + 1];
    for (int call = 0, i = 0; call < lastRival.length; call++) {
      for (; i < calls.length && calls[i].invoked() <= open.lane.returned(call); i++) {
        if (!calls[i].isPending() && !operations.removes(i)) {
          (operations.isAdd(i) ? adds : rivals)[operations.value[i]] = calls[i].invoked();
        }
      }
      int value = open.value[call];
      lastRival[call] = rivals[value];
      lastAdd[call] = adds[value];
      if (open.action[call] == Action.REMOVE) {
        rivals[value] = Math.max(rivals[value], open.lane.invoked(call));
      }
    }
  }

  @Override
  public int firstWidth() {
    return 8;
  }

  @Override
  public int steps() {
    return open.lane.size();
  }

  @Override
  public int passesBefore(int furthest) {
    return furthest < steps() ? open.lane.returned(furthest) : Integer.MIN_VALUE;
  }

  @Override
  public List<Bag> start() {
    Counts nothing = Counts.empty(operations.nothing + 1);
    return List.of(new Bag(Lane.NOBODY, nothing, operations.lost.unused(), 0, null));
  }

  @Override
  public void advance(List<Bag> layer, int step, Layer<Bag> next) {
    now = open.lane.returned(step);
    unfinished.reset(next.width());
    for (Bag each : layer) {
      int[] waiting = open.lane.admit(each.waiting, step);
      reach(new Bag(waiting, each.contents, each.used, each.cost, each.trail), step, next);
    }
    for (int i = 0; i < unfinished.size(); i++) {
      Bag from = unfinished.get(i);
      if (i > 3L * next.width() + from.waiting.length) {
        next.truncate();
        break;
      }
      if (!from.isDropped()) {
        expand(from, step, next);
      }
    }
  }

  private void expand(Bag from, int step, Layer<Bag> next) {
    int value = open.value[step];
    reach(open.action[step] == Action.ADD ? from.take(0) : observe(from, 0), step, next);
    if (open.action[step] == Action.REMOVE) {
      return;
    }
    for (int place = 1; place < from.waiting.length; place++) {
      int call = from.waiting[place];
      if (open.action[call] != Action.ADD
          && hides(value, open.value[call])
          && open.isFirstOfItsKind(from.waiting, place)) {
        reach(observe(from, place), step, next);
      }
    }
  }

  private void reach(@Nullable Bag reached, int step, Layer<Bag> next) {
    if (reached != null) {
      Bag settled = settle(reached);
      (WaitingCalls.isWaiting(settled.waiting, step) ? unfinished : next).add(settled);
    }
  }

  /** Whether an element in the collection keeps a call from having a result. */
  private boolean hides(int element, int result) {
    return element < result && (result == operations.nothing || operations.sorted);
  }

  /** Clears the way for the call at a place, adds its element if need be, and takes it. */
  private @Nullable Bag observe(Bag from, int place) {
    int call = from.waiting[place];
    int value = open.value[call];
    Bag at = from;
    while (at != null && hides(at.contents.least(), value)) {
      int least = at.contents.least();
      at = at.peek(least).change(Action.REMOVE, least);
    }
    if (at != null && value != operations.nothing && at.contents.count(value) == 0) {
      at = at.change(Action.ADD, value);
    }
    if (at == null) {
      return null;
    }
    at = at.peek(value);
    return open.action[call] == Action.PEEK ? at : at.take(Arrays.binarySearch(at.waiting, call));
  }

  /** Takes the calls that lose nothing by going now. */
  private Bag settle(Bag from) {
    Bag at = from;
    int least = at.contents.least();
    for (int place = 0; place < at.waiting.length; place++) {
      int call = at.waiting[place];
      if (open.action[call] != Action.ADD && !hides(least, open.value[call]) && isFree(at, place)) {
        at = requireNonNull(observe(at, place));
        least = at.contents.least();
        place = -1;
      }
    }
    budget.spend(1 + at.waiting.length / 2);
    return at;
  }

  private boolean isFree(Bag at, int place) {
    int call = at.waiting[place];
    int value = open.value[call];
    boolean present = value == operations.nothing || at.contents.count(value) > 0;
    if (open.action[call] == Action.PEEK) {
      return present;
    }
    return lastRival[call] <= now
        && open.isFirstOfItsKind(at.waiting, place)
        && (present || (lastAdd[call] <= now && open.first(at.waiting, Action.ADD, value) != NONE));
  }

  @Override
  public int[] order(Bag survivor, BeamSearch<Bag> search) {
    return Trail.calls(survivor.trail);
  }
}
