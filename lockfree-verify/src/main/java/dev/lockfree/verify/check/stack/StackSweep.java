package dev.lockfree.verify.check.stack;

import static dev.lockfree.verify.check.collection.WaitingCalls.NONE;
import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.collection.CollectionSweep;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.collection.WaitingCalls;
import dev.lockfree.verify.check.collection.WaitingCalls.Action;
import dev.lockfree.verify.check.stack.StackSets.Node;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Counts;
import dev.lockfree.verify.check.sweep.Lane;
import dev.lockfree.verify.check.sweep.Layer;
import dev.lockfree.verify.check.sweep.Pools;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a stack's history, one return a step.
 *
 * <p>The order of two pushes may be revealed only much later, so a configuration holds the whole
 * {@linkplain StackSets set} of stacks that its calls can have left. Calls take effect just in
 * time: before a push that returns go some pops and then some pushes, and before a pop only pops,
 * or the push of its own element. A lost pop takes an element only when that is in the way.
 */
final class StackSweep implements CollectionSweep<StackSweep.Stacks> {
  private static final int WIDTH_FOR_EACH_DISCARD = 32;
  private static final int FEW_CLIENTS = 12;
  private static final int NODES_BEFORE_FORGETTING = 30_000;

  /** A call that leads to a configuration, or no call if one was only carried into a step. */
  record Source(Stacks from, int call) {}

  /** The ways in which the sweep may have got to the present with the same calls. */
  final class Stacks extends Configuration<Stacks> {
    final int[] waiting;

    /** Whether a push was taken in this step, so that no pop follows. */
    final boolean rising;

    Node set;

    /** Known only while an order is sought. */
    List<Source> sources = List.of();

    Stacks(int[] waiting, boolean rising, Node set, Counts used, int cost) {
      super(used, cost);
      this.waiting = waiting;
      this.rising = rising;
      this.set = set;
    }

    @Override
    protected int group() {
      return shape() * 92_821 + used.hashCode();
    }

    @Override
    protected int shape() {
      return 2 * Arrays.hashCode(waiting) + (rising ? 1 : 0);
    }

    @Override
    protected boolean covers(Stacks other) {
      return false;
    }

    boolean hasTheCallsOf(Stacks other) {
      return rising == other.rising
          && Arrays.equals(waiting, other.waiting)
          && used.equals(other.used);
    }

    @Override
    protected boolean absorb(Stacks other) {
      if (!hasTheCallsOf(other)) {
        return false;
      }
      set = sets.union(set, other.set);
      if (recording) {
        sources.addAll(other.sources);
      }
      return true;
    }

    /** A call is the less likely to have taken effect, the more of it is still to come. */
    @Override
    protected int penalty() {
      int penalty = 0;
      for (int call : waiting) {
        long left = (long) open.lane.returned(call) - now;
        penalty -= (int) (64 * left / (open.lane.returned(call) - open.lane.invoked(call)));
      }
      return penalty;
    }

    private Stacks after(int call, int[] rest, boolean pushed, Node left, Counts more, int price) {
      boolean unfinished = WaitingCalls.isWaiting(rest, returning);
      Stacks after = new Stacks(rest, pushed && unfinished, left, more, cost + price);
      if (recording) {
        after.sources = new ArrayList<>(List.of(new Source(this, call)));
      }
      budget.spend(2);
      return after;
    }

    Stacks take(int place, Node left) {
      int call = waiting[place];
      boolean pushed = rising || open.action[call] == Action.ADD;
      return after(open.lane.index(call), Lane.without(waiting, place), pushed, left, used, 0);
    }

    boolean hasLost(int pool) {
      return operations.lost.next(used, pool, now) != Pools.NONE;
    }

    Stacks takeLost(int pool, Node left) {
      int call = operations.lost.next(used, pool, now);
      int price = operations.lost.price(used, pool, now);
      return after(call, waiting, operations.isAdd(call), left, used.plus(pool, 1), price);
    }

    /** Takes every peek of the element that is on top of all the stacks, or every empty result. */
    Stacks peek(int element) {
      Stacks at = this;
      for (int place; (place = open.first(at.waiting, Action.PEEK, element)) != NONE; ) {
        at = at.take(place, set);
      }
      return at;
    }

    /** Takes the most urgent push of an element, or else a lost one, and the peeks that see it. */
    @Nullable Stacks push(int element) {
      int place = open.first(waiting, Action.ADD, element);
      if (place == NONE && !hasLost(element)) {
        return null;
      }
      Node pushed = sets.push(element, set);
      return (place == NONE ? takeLost(element, pushed) : take(place, pushed)).peek(element);
    }
  }

  private final Operations operations;
  private final Budget budget;
  private final WaitingCalls open;
  private final StackSets sets;

  /** By how many calls wait. A move takes some, so a layer is whole before it is expanded. */
  private final List<Layer<Stacks>> unfinished = new ArrayList<>();

  private boolean recording;
  private int returning;
  private int now;

  StackSweep(Operations operations, Budget budget) {
    this.operations = operations;
    this.budget = budget;
    open = new WaitingCalls(operations);
    sets = new StackSets(NODES_BEFORE_FORGETTING, budget);
  }

  /** A layer for a few clients seldom fills, so room costs little, and saves going back far. */
  @Override
  public int firstWidth() {
    if (!operations.lost.isEmpty()) {
      return 32;
    }
    return open.lane.mostOpen() <= FEW_CLIENTS ? 256 : 48;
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
  public List<Stacks> start() {
    return List.of(new Stacks(Lane.NOBODY, false, StackSets.BOTTOM, operations.lost.unused(), 0));
  }

  @Override
  public void advance(List<Stacks> layer, int step, Layer<Stacks> next) {
    returning = step;
    now = open.lane.returned(step);
    unfinished.forEach(each -> each.reset(next.width()));
    sets.forgetIfFull();
    for (Stacks each : layer) {
      each.set = sets.recall(each.set);
      reach(
          each.after(NONE, open.lane.admit(each.waiting, step), false, each.set, each.used, 0),
          next);
    }
    for (int size = unfinished.size() - 1; size > 0; size--) {
      for (Stacks from : unfinished.get(size).survivors()) {
        expand(from, next);
      }
      if (unfinished.get(size).isTruncated()) {
        next.truncate();
      }
    }
  }

  private void reach(@Nullable Stacks reached, Layer<Stacks> next) {
    if (reached == null) {
      return;
    }
    Stacks settled = reached.set.depth == 0 ? reached.peek(operations.nothing) : reached;
    if (!WaitingCalls.isWaiting(settled.waiting, returning)) {
      next.add(settled);
      return;
    }
    while (unfinished.size() <= settled.waiting.length) {
      unfinished.add(new Layer<>(false, budget));
      unfinished.get(unfinished.size() - 1).reset(next.width());
    }
    unfinished.get(settled.waiting.length).add(settled);
  }

  private void expand(Stacks from, Layer<Stacks> next) {
    int own = open.value[returning];
    boolean mayPush = open.action[returning] != Action.REMOVE && own != operations.nothing;
    if (open.action[returning] == Action.REMOVE) {
      Stacks pushed = from.push(own);
      reach(pushed == null ? null : pushed.take(0, from.set), next);
    }
    for (int place = 0; place < from.waiting.length; place++) {
      int call = from.waiting[place];
      int value = open.value[call];
      if (!open.isFirstOfItsKind(from.waiting, place)) {
        continue;
      }
      if (open.action[call] != Action.ADD && !from.rising) {
        uncover(from, place, next);
      }
      boolean seesLostPush =
          open.action[call] == Action.PEEK
              && value != operations.nothing
              && open.first(from.waiting, Action.ADD, value) == NONE;
      if (mayPush && (open.action[call] == Action.ADD || seesLostPush)) {
        reach(from.push(value), next);
      }
    }
  }

  /** Takes a pop or a peek, after none or ever more lost pops of other elements. */
  private void uncover(Stacks from, int place, Layer<Stacks> next) {
    int call = from.waiting[place];
    int value = open.value[call];
    boolean insist = place == 0 || value == operations.nothing;
    Stacks at = from;
    for (int discarded = 0; ; discarded++) {
      Node below = at.set.pop(value);
      if (below != null) {
        reach(
            at.take(place, open.action[call] == Action.PEEK ? sets.push(value, below) : below),
            next);
        insist = false;
      } else if (at.set.depth == 0 && value == operations.nothing) {
        reach(at, next);
      }
      if (at.set.tops.length == (below == null ? 0 : 1) || !at.hasLost(operations.nothing)) {
        return;
      }
      if (!insist && discarded >= next.width() / WIDTH_FOR_EACH_DISCARD) {
        next.truncate();
        return;
      }
      at = at.takeLost(operations.nothing, requireNonNull(sets.popAnyBut(value, at.set)));
    }
  }

  /** Sweeps each stretch again to learn the sources, last first, and follows one stack back. */
  @Override
  public int[] order(Stacks survivor, BeamSearch<Stacks> search) {
    recording = true;
    StackRewind rewind = new StackRewind(operations, survivor.set);
    Stacks at = survivor;
    for (int end = steps(); end > 0; end = search.checkpointBefore(end)) {
      List<Stacks> again = search.repeat(search.checkpointBefore(end), end);
      at = again.stream().filter(at::hasTheCallsOf).findFirst().orElseThrow();
      while (!at.sources.isEmpty()) {
        at =
            at.sources.stream()
                .filter(source -> rewind.undo(source.call, source.from.set))
                .findFirst()
                .orElseThrow()
                .from;
      }
    }
    return rewind.order();
  }
}
