package dev.lockfree.verify.check;

import static dev.lockfree.verify.check.Lifetimes.NONE;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.BuiltInModel.Kind;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides a queue, stack or priority queue by a {@link Monitor}, with pending removals.
 *
 * <p>A pending removal may take a <em>leftover</em>, a value that no completed call removes. It may
 * do so at any later time, so giving it one never hurts, and the only question is the order in
 * which the leftovers get them. Earliest deadline first nearly always works. Otherwise this
 * searches the orders, and prunes by letting all undecided leftovers share the next removal.
 */
final class CollectionCheck {
  private final Lifetimes life;
  private final int[] ascending;
  private final Budget budget;

  private CollectionCheck(Lifetimes life, int[] ascending, Budget budget) {
    this.life = life;
    this.ascending = ascending;
    this.budget = budget;
  }

  static Answer decide(Call[] calls, Kind kind, Budget budget) {
    return decide(calls, kind, budget, order -> {});
  }

  /** The first guess is seldom wrong, so a test spoils it to make the search work. */
  static Answer decide(Call[] calls, Kind kind, Budget budget, Consumer<int[]> spoil) {
    Lifetimes life = new Lifetimes(calls, kind, budget);
    if (life.impossible) {
      return Answer.NO;
    }
    int[] ascending = kind == Kind.PRIORITY_QUEUE ? life.byPriority() : Ints.upTo(life.values());
    if (ascending == null) {
      return Answer.UNDECIDED;
    }
    Monitor monitor = new CollectionCheck(life, ascending, budget).solve(spoil);
    if (monitor == null) {
      return Answer.NO;
    }
    return life.partial ? Answer.UNDECIDED : Answer.yes(() -> Calls.select(calls, monitor.order()));
  }

  private @Nullable Monitor solve(Consumer<int[]> spoil) {
    int[] leftovers = Arrays.stream(Ints.upTo(life.values())).filter(this::isLeftover).toArray();
    int choices = Math.min(leftovers.length, life.pendingRemovals.size());
    if (choices == 0) {
      return attempt(leftovers, 0);
    }
    int[] deadlines = Deadlines.of(life, leftovers, ascending);
    int[] order = Ints.sortedBy(leftovers, value -> deadlines[value]);
    for (int i = 0; i < order.length; i++) {
      if (deadlines[order[i]] < (i < choices ? life.pendingRemovals.get(i) : life.end)) {
        return null; // Too few removals begin in time.
      }
    }
    spoil.accept(order);
    Monitor first = attempt(order, choices);
    return first != null || attempt(order, 0) == null ? first : search(order, choices);
  }

  private boolean isLeftover(int value) {
    return life.remove[value] == NONE;
  }

  /** Backtracks through the orders. Trying {@code order[i]} at a depth rotates it to that place. */
  private @Nullable Monitor search(int[] order, int choices) {
    int[] tried = new int[choices];
    for (int depth = 0; ; ) {
      Monitor monitor = attempt(order, choices);
      if (monitor != null) {
        return monitor;
      }
      // The first choice that fails even with the best of luck afterwards.
      depth = Ints.firstWhere(depth, choices - 1, d -> attempt(order, d + 1) == null);
      do {
        while (depth >= 0 && !nextHopefulChoice(order, depth, tried)) {
          depth--;
        }
        if (depth < 0) {
          return null;
        }
      } while (attempt(order, depth + 1) == null);
    }
  }

  /** Skips the leftovers that fail at {@code depth} even when they all share its removal. */
  private boolean nextHopefulChoice(int[] order, int depth, int[] tried) {
    int from = depth + tried[depth] + 1;
    int hopeful =
        Ints.firstWhere(from, order.length, last -> attempt(order, depth, from, last) != null);
    for (int skipped = from; skipped < hopeful; skipped++) {
      nextChoice(order, depth, tried);
    }
    return nextChoice(order, depth, tried);
  }

  /** Puts the next untried leftover at {@code depth}, or restores the order if there is none. */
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

  /** Gives the first leftovers a pending removal each, and lets the others share the next one. */
  private @Nullable Monitor attempt(int[] order, int decided) {
    return attempt(order, decided, decided, order.length);
  }

  /**
   * Only those from {@code from} to {@code last} share the next one, and the rest the one after.
   */
  private @Nullable Monitor attempt(int[] order, int decided, int from, int last) {
    int[] removal = life.remove.clone();
    for (int i = 0; i < order.length; i++) {
      int rank = i < decided ? i : from <= i && i <= last ? decided : decided + 1;
      removal[order[i]] =
          rank < life.pendingRemovals.size() ? life.pendingRemovals.get(rank) : NONE;
    }
    Monitor monitor =
        switch (life.kind) {
          case QUEUE -> new QueueMonitor(life, removal, budget);
          case STACK -> new StackMonitor(life, removal, budget);
          default -> new PriorityMonitor(life, removal, ascending, budget);
        };
    return monitor.holds() ? monitor : null;
  }
}
