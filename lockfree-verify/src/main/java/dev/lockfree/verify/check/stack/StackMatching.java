package dev.lockfree.verify.check.stack;

import dev.lockfree.verify.check.collection.CollectionCheck;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.stack.Pile.Cell;
import dev.lockfree.verify.check.stack.Pile.Fork;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.check.sweep.Counts;
import dev.lockfree.verify.check.sweep.Lane;
import dev.lockfree.verify.check.sweep.Layer;
import dev.lockfree.verify.check.sweep.Pools;
import dev.lockfree.verify.check.sweep.Sweep;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the push that each pop undoes, one invocation of a pop a step. With that the elements
 * are distinct, and the {@link StackMonitor} finds the order. It can only confirm a history.
 *
 * <p>No pushes are ordered. A pop that overlaps its push cancels it and bears on nothing else. Any
 * other goes as early as it can and its push as late, and the pushes in between move below that
 * one, or must first be popped. So there is little to choose unless equal values are close.
 */
final class StackMatching implements Sweep<StackMatching.Matching> {
  private static final int FIRST_WIDTH = 16;

  /** About that of a lost call, lest those who put off paying crowd out those who have paid. */
  private static final int COST_OF_WAITING = 4;

  /** One way to match the pops so far, or several that differ only deep in the pile. */
  final class Matching extends Configuration<Matching> {
    /** The pops that wait for later ones to clear their way. */
    private final int[] waiting;

    /** The pushes that are cancelled and yet to return. */
    private final int[] cancelled;

    private final int paid;
    private Pile pile;
    private @Nullable MatchChoice choices;

    /** Whether its step is over, so that it may still take in others. */
    private boolean finished;

    private Matching(
        int[] waiting,
        int[] cancelled,
        Pile pile,
        Counts used,
        int paid,
        @Nullable MatchChoice choices) {
      super(used, paid + COST_OF_WAITING * waiting.length);
      this.paid = paid;
      this.waiting = waiting;
      this.cancelled = cancelled;
      this.pile = pile;
      this.choices = choices;
    }

    @Override
    protected int group() {
      int hash = Arrays.hashCode(waiting) * 92_821 + Arrays.hashCode(cancelled);
      return hash * 92_821 + (finished ? pile.topPush() : (int) pile.hash);
    }

    private boolean hasTheCallsOf(Matching other) {
      return Arrays.equals(waiting, other.waiting) && Arrays.equals(cancelled, other.cancelled);
    }

    @Override
    protected boolean covers(Matching other) {
      return pile.hash == other.pile.hash && hasTheCallsOf(other);
    }

    @Override
    protected boolean absorb(Matching other) {
      if (!finished
          || pile.hash == other.pile.hash
          || !used.equals(other.used)
          || !hasTheCallsOf(other)) {
        return false;
      }
      List<Cell> shared = pile.sharedWith(other.pile);
      budget.spend(1L + shared.size());
      Pile mine = pile.without(shared.size());
      Pile theirs = other.pile.without(shared.size());
      if (!mine.offers(theirs)) {
        Fork fork = new Fork(mine, theirs);
        choices = new MatchChoice.Join(fork, choices, other.choices);
        pile = fork;
        for (int i = shared.size() - 1; i >= 0; i--) {
          pile = new Cell(shared.get(i).push, shared.get(i).latest, pile);
        }
      }
      return true;
    }

    @Override
    protected int penalty() {
      return waiting.length;
    }
  }

  private final Operations operations;
  private final Call[] calls;
  private final Budget budget;
  private final int[] pops;
  private final int[] pushes;

  /** For each step, how many pushes have returned. */
  private final int[] returned;

  /** For each value, its completed pushes in order of return, and the longest of them. */
  private final Ints[] pushesOf;

  private final int[] longest;
  private final Layer<Matching> unfinished;
  private @Nullable BeamSearch<Matching> search;
  private int now;

  StackMatching(Operations operations, Budget budget) {
    this.operations = operations;
    this.budget = budget;
    calls = operations.calls;
    unfinished = new Layer<>(false, budget);
    pops = IntStream.range(0, calls.length).filter(call -> !operations.isAdd(call)).toArray();
    pushes = IntStream.of(Calls.byReturn(calls)).filter(operations::isAdd).toArray();
    returned = new int[pops.length + 1];
    for (int step = 0, count = 0; step < pops.length; step++) {
      while (count < pushes.length && calls[pushes[count]].returned() < time(step)) {
        count++;
      }
      returned[step + 1] = count;
    }
    pushesOf = new Ints[operations.nothing + 1];
    longest = new int[pushesOf.length];
    Arrays.setAll(pushesOf, value -> new Ints());
    for (int push : pushes) {
      int value = operations.value[push];
      pushesOf[value].add(push);
      longest[value] = Math.max(longest[value], calls[push].returned() - calls[push].invoked());
    }
    budget.spend(8L * calls.length);
  }

  /** Goes on looking for a matching. Returns a yes, or that there is none to be had this way. */
  Answer confirm() {
    if (search == null) {
      search = new BeamSearch<>(this, FIRST_WIDTH, budget);
    }
    Matching found = search.run((step, allowance) -> false);
    return found == null ? Answer.UNDECIDED : decideDistinct(found);
  }

  private Answer decideDistinct(Matching found) {
    Call[] distinct = calls.clone();
    int[] pushOf = Ints.filled(calls.length, -1);
    MatchChoice.collect(found.choices, pushOf);
    Map<Call, Call> originals = new IdentityHashMap<>();
    for (int i = 0; i < calls.length; i++) {
      if (operations.isAdd(i)) {
        distinct[i] = Calls.withInvocation(calls[i], Invocation.of("push", i));
      } else if (pushOf[i] >= 0) {
        distinct[i] = calls[i].withResult(pushOf[i]);
      }
      originals.put(distinct[i], calls[i]);
    }
    Answer answer = CollectionCheck.decide(distinct, new Lifo(), budget, order -> {});
    return answer.isYes()
        ? Answer.yes(() -> Calls.restore(answer.order(), originals))
        : Answer.UNDECIDED;
  }

  private int time(int step) {
    return step < pops.length ? calls[pops[step]].invoked() : Call.NEVER;
  }

  @Override
  public int steps() {
    return pops.length;
  }

  @Override
  public List<Matching> start() {
    return List.of(
        new Matching(Lane.NOBODY, Lane.NOBODY, Pile.EMPTY, operations.lost.unused(), 0, null));
  }

  @Override
  public void advance(List<Matching> layer, int step, Layer<Matching> next) {
    now = time(step);
    unfinished.reset(next.width());
    int pop = pops[step];
    int[] overlapping = calls[pop].isPending() ? Lane.NOBODY : overlapping(pop);
    for (Matching each : layer) {
      Matching from = admit(each, step);
      unfinished.add(from);
      for (int push : overlapping) {
        if (Arrays.binarySearch(from.cancelled, push) < 0) {
          int[] waiting = Lane.without(from.waiting, from.waiting.length - 1);
          MatchChoice pair = new MatchChoice.Pair(pop, push, from.choices);
          unfinished.add(
              new Matching(
                  waiting, with(from.cancelled, push), from.pile, from.used, from.paid, pair));
        }
      }
    }
    for (int i = 0; i < unfinished.size(); i++) {
      Matching from = unfinished.get(i);
      if (!from.isDropped()) {
        expand(from, time(step + 1), i > 16L * next.width(), next);
      }
    }
  }

  private int[] overlapping(int pop) {
    Ints same = pushesOf[operations.value[pop]];
    long end = (long) calls[pop].returned() + longest[operations.value[pop]];
    Ints found = new Ints();
    int i = Ints.firstWhere(0, same.size(), each -> calls[same.get(each)].returned() >= now);
    for (; i < same.size() && calls[same.get(i)].returned() <= end; i++) {
      budget.step();
      if (calls[same.get(i)].invoked() <= calls[pop].returned()) {
        found.add(same.get(i));
      }
    }
    return found.toArray();
  }

  private static int[] with(int[] sorted, int item) {
    int[] longer = Arrays.copyOf(sorted, sorted.length + 1);
    longer[sorted.length] = item;
    Arrays.sort(longer);
    return longer;
  }

  /** Stacks the pushes that have returned since the last step, and lets this step's pop wait. */
  private Matching admit(Matching from, int step) {
    Pile top = from.pile;
    int[] cancelled = from.cancelled;
    for (int i = returned[step]; i < returned[step + 1]; i++) {
      budget.step();
      int place = Arrays.binarySearch(cancelled, pushes[i]);
      if (place >= 0) {
        cancelled = Lane.without(cancelled, place);
      } else {
        top = new Cell(pushes[i], calls[pushes[i]].returned(), top);
      }
    }
    int[] waiting = calls[pops[step]].isPending() ? from.waiting : with(from.waiting, pops[step]);
    return new Matching(waiting, cancelled, top, from.used, from.paid, from.choices);
  }

  /** Lets each pop take effect. One that returns before the next step must. */
  private void expand(Matching from, int nextTime, boolean crowded, Layer<Matching> next) {
    boolean due = false;
    for (int pop : from.waiting) {
      due |= calls[pop].returned() < nextTime;
    }
    if (!due) {
      Matching done =
          new Matching(from.waiting, from.cancelled, from.pile, from.used, from.paid, from.choices);
      done.finished = true;
      next.add(done);
    }
    if (crowded) {
      next.truncate();
      return;
    }
    for (int place = 0; place < from.waiting.length; place++) {
      boolean last = calls[from.waiting[place]].returned() < nextTime;
      new Descent(from, place, last, next).search();
      if (last) {
        cancelLostPush(from, place);
      }
    }
  }

  private void cancelLostPush(Matching from, int place) {
    int pop = from.waiting[place];
    int value = operations.value[pop];
    int position = calls[pop].returned();
    int push = operations.lost.next(from.used, value, position);
    if (value != operations.nothing && push != Pools.NONE) {
      unfinished.add(
          new Matching(
              Lane.without(from.waiting, place),
              from.cancelled,
              from.pile,
              from.used.plus(value, 1),
              from.paid + operations.lost.price(from.used, value, position),
              new MatchChoice.Pair(pop, push, from.choices)));
    }
  }

  /** The side of a fork that is left for later, below so many cells. */
  private record Branch(Pile pile, int depth, @Nullable MatchChoice choices) {}

  /** Tries the pushes of one pop's value from the top down, or the bottom for an empty result. */
  private final class Descent {
    private final Matching from;
    private final int place;
    private final Layer<Matching> next;
    private final int value;
    private final int spare;
    private final List<Cell> above = new ArrayList<>();
    private final Deque<Branch> branches = new ArrayDeque<>(2);

    /** How many lost pops it may spend. */
    private int limit;

    Descent(Matching from, int place, boolean last, Layer<Matching> next) {
      this.from = from;
      this.place = place;
      this.next = next;
      value = operations.value[from.waiting[place]];
      spare = operations.lost.left(from.used, operations.nothing, now);
      limit = last ? spare : Math.min(spare, next.width() / 8);
    }

    void search() {
      follow(from.pile, from.choices);
      for (int left = 2 * next.width(); !branches.isEmpty(); left--) {
        if (left == 0) {
          next.truncate();
          return;
        }
        Branch branch = branches.pop();
        above.subList(branch.depth, above.size()).clear();
        follow(branch.pile, branch.choices);
      }
    }

    private void follow(Pile start, @Nullable MatchChoice choices) {
      for (Pile at = start; at != Pile.EMPTY; ) {
        budget.step();
        if (at instanceof Fork fork) {
          branches.push(
              new Branch(fork.second, above.size(), new MatchChoice.SecondSide(fork, choices)));
          at = fork.first;
          continue;
        }
        Cell cell = (Cell) at;
        boolean fits = operations.value[cell.push] == value;
        if ((fits || above.size() > limit) && !canClear(inTheWay(cell.latest))) {
          return;
        }
        if (fits) {
          take(
              cell.latest,
              cell.below,
              new MatchChoice.Pair(from.waiting[place], cell.push, choices));
          limit = Math.min(limit, next.width() / 32);
        }
        above.add(cell);
        at = cell.below;
      }
      if (value == operations.nothing && canClear(above.size())) {
        take(Integer.MIN_VALUE, Pile.EMPTY, choices);
      }
    }

    private boolean canClear(int cells) {
      if (cells > limit && limit < spare) {
        next.truncate();
      }
      return cells <= limit;
    }

    /** Counts the cells above whose push began after a position. */
    private int inTheWay(int position) {
      int count = 0;
      for (int i = 0; i < above.size(); i++) {
        count += calls[above.get(i).push].invoked() > position ? 1 : 0;
      }
      budget.spend(above.size() / 4);
      return count;
    }

    /** Moves the cells above down to a position. Lost pops take those that cannot move. */
    private void take(int position, Pile below, @Nullable MatchChoice choices) {
      Pile pile = below;
      Counts used = from.used;
      int cost = from.paid;
      for (int i = above.size() - 1; i >= 0; i--) {
        int push = above.get(i).push;
        if (calls[push].invoked() <= position) {
          pile = new Cell(push, position, pile);
        } else {
          cost += operations.lost.price(used, operations.nothing, now);
          used = used.plus(operations.nothing, 1);
        }
      }
      budget.spend(2L + above.size());
      int[] waiting = Lane.without(from.waiting, place);
      unfinished.add(new Matching(waiting, from.cancelled, pile, used, cost, choices));
    }
  }
}
