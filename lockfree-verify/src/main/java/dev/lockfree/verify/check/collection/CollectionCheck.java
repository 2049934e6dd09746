package dev.lockfree.verify.check.collection;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides a queue, stack or priority queue by a {@link OrderMonitor}, with pending removals.
 *
 * <p>A pending removal may take an <em>unmatched</em> value, one that no completed call removes. It
 * may do so at any later time, so giving it one never hurts, and the only question is the order in
 * which those values get them. Earliest deadline first nearly always works. Otherwise this searches
 * the orders, and prunes by letting all undecided ones share the next removal.
 */
public final class CollectionCheck {
  private final Lifetimes life;
  private final Discipline discipline;
  private final Budget budget;

  private CollectionCheck(Lifetimes life, Discipline discipline, Budget budget) {
    this.life = life;
    this.discipline = discipline;
    this.budget = budget;
  }

  /** The monitors start empty, so the first contents become calls before all the others. */
  public static Answer decide(
      Call[] calls, BuiltInModel<?> builtIn, Discipline discipline, Budget budget) {
    List<?> contents = (List<?>) builtIn.initial();
    if (contents.isEmpty()) {
      return decideFromEmpty(calls, discipline, budget);
    }
    List<Call> longer = new ArrayList<>();
    for (Object element : contents) {
      Invocation add = Invocation.of(builtIn.operations().get(0), element);
      longer.add(new Call(-1, -1, null, add, null, 2 * longer.size(), 2 * longer.size() + 1, 0, 0));
    }
    int shift = 2 * contents.size();
    Map<Call, Call> originals = new IdentityHashMap<>();
    for (Call call : calls) {
      if (Math.max(call.invoked(), call.isPending() ? 0 : call.returned()) >= Call.NEVER - shift) {
        return Answer.UNDECIDED;
      }
      int returned = call.isPending() ? Call.NEVER : call.returned() + shift;
      longer.add(call.withPositions(call.invoked() + shift, returned));
      originals.put(longer.get(longer.size() - 1), call);
    }
    Answer answer = decideFromEmpty(Calls.toArray(longer), discipline, budget);
    if (answer.isYes()) {
      return Answer.yes(() -> Calls.restore(answer.order(), originals));
    }
    return answer.isDecided() ? Answer.NO : answer;
  }

  private static Answer decideFromEmpty(Call[] calls, Discipline discipline, Budget budget) {
    Lifetimes life = new Lifetimes(calls, budget);
    if (!life.repeats) {
      return decide(life, discipline, budget, order -> {});
    }
    // The values that are added only once may be enough to refute it.
    Answer distinct =
        budget.attempt(200L * calls.length, () -> decide(life, discipline, budget, order -> {}));
    return RepeatedValues.decide(calls, discipline, distinct == Answer.NO, budget);
  }

  /** The first guess is seldom wrong, so a test perturbs it to make the search work. */
  public static Answer decide(
      Call[] calls, Discipline discipline, Budget budget, Consumer<int[]> perturb) {
    return decide(new Lifetimes(calls, budget), discipline, budget, perturb);
  }

  private static Answer decide(
      Lifetimes life, Discipline discipline, Budget budget, Consumer<int[]> perturb) {
    if (life.impossible) {
      return Answer.NO;
    } else if (discipline.isSorted() && !life.rankByPriority()) {
      return Answer.UNDECIDED;
    }
    OrderMonitor monitor = new CollectionCheck(life, discipline, budget).solve(perturb);
    if (monitor == null) {
      return Answer.NO;
    }
    return life.partial
        ? Answer.UNDECIDED
        : Answer.yes(() -> Calls.select(life.calls, monitor.order()));
  }

  private @Nullable OrderMonitor solve(Consumer<int[]> perturb) {
    int[] unmatched = Arrays.stream(Ints.upTo(life.values())).filter(this::isUnmatched).toArray();
    int choices = Math.min(unmatched.length, life.pendingRemovals.size());
    if (choices == 0) {
      return attempt(unmatched, 0);
    }
    int[] deadlines = Deadlines.of(life, unmatched, discipline);
    int[] order = Ints.sortedBy(unmatched, value -> deadlines[value]);
    for (int i = 0; i < order.length; i++) {
      if (deadlines[order[i]] < (i < choices ? life.pendingRemovals.get(i) : life.end)) {
        return null; // Too few removals begin in time.
      }
    }
    perturb.accept(order);
    OrderMonitor first = attempt(order, choices);
    return first != null || attempt(order, 0) == null ? first : search(order, choices);
  }

  private boolean isUnmatched(int value) {
    return life.remove[value] == NONE;
  }

  /** Backtracks through the orders. Trying {@code order[i]} at a depth rotates it to that place. */
  private @Nullable OrderMonitor search(int[] order, int choices) {
    int[] tried = new int[choices];
    for (int depth = 0; ; ) {
      OrderMonitor monitor = attempt(order, choices);
      if (monitor != null) {
        return monitor;
      }
      // The first choice that fails even if all later values share the next removal.
      depth = Ints.firstWhere(depth, choices - 1, d -> attempt(order, d + 1) == null);
      do {
        while (depth >= 0 && !nextFeasibleChoice(order, depth, tried)) {
          depth--;
        }
        if (depth < 0) {
          return null;
        }
      } while (attempt(order, depth + 1) == null);
    }
  }

  /** Skips the values that fail at {@code depth} even when they all share its removal. */
  private boolean nextFeasibleChoice(int[] order, int depth, int[] tried) {
    int from = depth + tried[depth] + 1;
    int feasible =
        Ints.firstWhere(from, order.length, last -> attempt(order, depth, from, last) != null);
    for (int skipped = from; skipped < feasible; skipped++) {
      nextChoice(order, depth, tried);
    }
    return nextChoice(order, depth, tried);
  }

  /** Puts the next untried value at {@code depth}, or restores the order if there is none. */
  private static boolean nextChoice(int[] order, int depth, int[] tried) {
    int current = order[depth];
    if (depth + ++tried[depth] < order.length) {
      order[depth] = order[depth + tried[depth]];
      order[depth + tried[depth]] = current;
      return true;
    }
    System.arraycopy(order, depth + 1, order, depth, order.length - depth - 1);
    order[order.length - 1] = current;
    tried[depth] = 0;
    return false;
  }

  /** Gives the first values a pending removal each, and lets the others share the next one. */
  private @Nullable OrderMonitor attempt(int[] order, int decided) {
    return attempt(order, decided, decided, order.length);
  }

  /**
   * Only those from {@code from} to {@code last} share the next one, and the rest the one after.
   */
  private @Nullable OrderMonitor attempt(int[] order, int decided, int from, int last) {
    int[] removal = life.remove.clone();
    for (int i = 0; i < order.length; i++) {
      int rank = i < decided ? i : from <= i && i <= last ? decided : decided + 1;
      removal[order[i]] =
          rank < life.pendingRemovals.size() ? life.pendingRemovals.get(rank) : NONE;
    }
    OrderMonitor monitor = discipline.monitor(life, removal, budget);
    return monitor.holds() ? monitor : null;
  }

  /** Whether a collection gives up a value more often than it got it, which no order explains. */
  public static boolean removesMoreThanAdded(Call[] calls, List<?> initial) {
    for (Call[] object : Calls.splitByKey(calls)) {
      Map<@Nullable Object, Integer> copies = new HashMap<>();
      initial.forEach(element -> copies.merge(element, 1, Integer::sum));
      for (Call call : object) {
        if (Calls.isAdd(call)) {
          copies.merge(call.invocation().argument(0), 1, Integer::sum);
        } else if (call.hasResult() && !Calls.onlyObserves(call)) {
          copies.merge(call.result(), -1, Integer::sum);
        }
      }
      if (copies.values().stream().anyMatch(count -> count < 0)) {
        return true;
      }
    }
    return false;
  }
}
