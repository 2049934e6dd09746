package dev.lockfree.verify.check.search;

import static dev.lockfree.verify.check.search.Frontier.NONE;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The general search: depth first through the orders that a precedence allows (Wing and Gong),
 * never twice from the same calls and state (Lowe). Its stack is on the heap.
 */
public final class Search<S> {
  private final Call[] calls;
  private final Machine<S> machine;
  private final Predicate<S> goal;
  private final Frontier frontier;
  private final Visited visited;
  private final Budget budget;
  private final int[] symmetric;
  private final BitSet taken = new BitSet();

  /** One configuration on the current path, and how far its alternatives have been tried. */
  private static final class Frame<S> {
    final S state;
    final @Nullable Frame<S> parent;
    int call = NONE;
    List<S> outcomes = List.of();
    int tried;
    boolean forced;

    Frame(S state, @Nullable Frame<S> parent) {
      this.state = state;
      this.parent = parent;
    }
  }

  private Search(
      Call[] calls, Machine<S> machine, Predicate<S> goal, Precedence precedence, Budget budget) {
    this.calls = calls;
    this.machine = machine;
    this.goal = goal;
    this.budget = budget;
    frontier = Frontier.of(calls, precedence);
    visited = new Visited(calls.length, frontier);
    symmetric = symmetric(precedence);
  }

  public static <S> Answer decide(
      Call[] calls, Machine<S> machine, Precedence precedence, Budget budget) {
    return decide(calls, machine, state -> true, precedence, budget);
  }

  /** Searches for an order that ends in a state which meets a goal. */
  public static <S> Answer decide(
      Call[] calls, Machine<S> machine, Predicate<S> goal, Precedence precedence, Budget budget) {
    int[] order = new Search<>(calls, machine, goal, precedence, budget).run();
    return order == null ? Answer.NO : Answer.yes(() -> Calls.select(calls, order));
  }

  /**
   * For each free call, an earlier one that is just like it: by symmetry, they are taken in order.
   */
  private int[] symmetric(Precedence precedence) {
    int[] earlier = Ints.filled(calls.length, NONE);
    if (machine.ignoresThreads() && precedence.equals(Precedence.REAL_TIME)) {
      Map<List<@Nullable Object>, Integer> latest = new HashMap<>();
      for (int i = 0; i < calls.length; i++) {
        if (calls[i].isPending()) {
          Integer previous =
              latest.put(Arrays.<@Nullable Object>asList(calls[i].key(), calls[i].invocation()), i);
          earlier[i] = previous == null ? NONE : previous;
        }
      }
    }
    return earlier;
  }

  /** Returns the indexes of the calls in an order that meets the goal, or null. */
  private int @Nullable [] run() {
    int required = visited.left();
    Frame<S> frame = new Frame<>(machine.initial(), null);
    visited.add(frame.state);
    if (required == 0 && goal.test(frame.state)) {
      return path(frame);
    }
    while (frame != null) {
      budget.step();
      if (frame.tried < frame.outcomes.size()) {
        S next = frame.outcomes.get(frame.tried++);
        visited.flip(frame.call);
        if (!visited.add(next)) {
          visited.flip(frame.call);
          continue;
        }
        frontier.take(frame.call);
        taken.set(frame.call);
        frame = new Frame<>(next, frame);
        budget.reached(required - visited.left(), required);
        if (visited.left() == 0 && goal.test(next)) {
          return path(frame);
        }
      } else if (!advance(frame)) {
        frame = frame.parent;
        if (frame != null) {
          frontier.undo(frame.call);
          taken.clear(frame.call);
          visited.flip(frame.call);
        }
      }
    }
    return null;
  }

  /** Moves a frame on to its next candidate, and returns whether there is one. */
  private boolean advance(Frame<S> frame) {
    if (frame.forced) {
      return false;
    }
    if (frame.call == NONE && machine.ignoresThreads() && observe(frame)) {
      return true;
    }
    do {
      frame.call = frontier.next(frame.call);
    } while (frame.call != NONE
        && symmetric[frame.call] != NONE
        && !taken.get(symmetric[frame.call]));
    if (frame.call == NONE) {
      return false;
    }
    frame.tried = 0;
    frame.outcomes = machine.after(frame.state, frame.call);
    if (calls[frame.call].isPending() && !frontier.isFree(frame.call)) {
      // Other calls wait for this one, so leaving it out has to be a step too.
      frame.outcomes = new ArrayList<>(frame.outcomes);
      frame.outcomes.add(frame.state);
    }
    return true;
  }

  /** Takes a call that is ready and legal and changes nothing, with no alternative. */
  private boolean observe(Frame<S> frame) {
    for (int call = frontier.next(NONE); call != NONE; call = frontier.next(call)) {
      if (!calls[call].isPending() && machine.onlyObserves(call)) {
        frame.outcomes = machine.after(frame.state, call);
        if (!frame.outcomes.isEmpty()) {
          frame.call = call;
          frame.forced = true;
          return true;
        }
      }
    }
    return false;
  }

  private int[] path(Frame<S> last) {
    Ints reversed = new Ints();
    for (Frame<S> frame = last; frame.parent != null; frame = frame.parent) {
      int call = frame.parent.call;
      if (!calls[call].isPending() || !frame.state.equals(frame.parent.state)) {
        reversed.add(call);
      }
    }
    reversed.reverse();
    return reversed.toArray();
  }
}
