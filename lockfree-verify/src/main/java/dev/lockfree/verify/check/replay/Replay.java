package dev.lockfree.verify.check.replay;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Model;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks an order of calls against the definitions.
 *
 * @param inPlace makes an object that is quicker than the model, if there is one
 */
public record Replay<S>(Model<S> model, @Nullable Supplier<InPlace> inPlace, Budget budget) {

  /** Whether an order has every completed call, keeps a precedence, and is legal. */
  public boolean confirms(List<Call> order, Call[] calls, Precedence precedence) {
    return isComplete(order, calls) && keeps(order, precedence) && isLegal(order);
  }

  /**
   * The same for one thread's view of registers or strings under causal consistency, where the
   * calls of the other threads only write. It may leave out what is before and after all that
   * matters to the thread's {@code reads}.
   */
  public boolean confirmsView(List<Call> view, List<Call> reads) {
    int thread = reads.get(0).thread();
    Set<Call> missing = Collections.newSetFromMap(new IdentityHashMap<>());
    missing.addAll(reads);
    List<Call> seen = new ArrayList<>();
    for (Call call : view) {
      Invocation invocation = call.invocation();
      if (call.thread() == thread) {
        seen.add(call);
        missing.remove(call);
      } else if (!Calls.onlyObserves(call)) {
        seen.add(
            invocation.operation().equals("cas")
                ? Calls.withInvocation(call, Invocation.of("write", invocation.argument(1)))
                    .withResult(null)
                : call);
      }
    }
    return missing.isEmpty() && keeps(view, Precedence.PROGRAM_ORDER) && isLegal(seen);
  }

  private static boolean isComplete(List<Call> order, Call[] calls) {
    boolean[] present = new boolean[calls.length];
    Map<Call, Integer> indexes = null;
    for (Call call : order) {
      int index = call.id(); // Nearly always so, which saves the map.
      if (indexes != null || index < 0 || index >= calls.length || calls[index] != call) {
        indexes = indexes == null ? Calls.indexes(calls) : indexes;
        index = indexes.getOrDefault(call, -1);
      }
      if (index < 0 || present[index]) {
        return false;
      }
      present[index] = true;
    }
    for (int i = 0; i < calls.length; i++) {
      if (!present[i] && !calls[i].isPending()) {
        return false;
      }
    }
    return true;
  }

  /** Whether no call comes after one that it precedes. */
  public static boolean keeps(List<Call> order, Precedence precedence) {
    if (precedence.equals(Precedence.REAL_TIME)) {
      int lastInvoked = 0;
      for (Call call : order) {
        lastInvoked = Math.max(lastInvoked, call.invoked());
        if (call.returned() < lastInvoked) {
          return false;
        }
      }
    } else if (precedence.equals(Precedence.PROGRAM_ORDER)) {
      Map<Integer, Integer> lastInvoked = new HashMap<>();
      for (Call call : order) {
        if (call.returned() < lastInvoked.merge(call.thread(), call.invoked(), Math::max)) {
          return false;
        }
      }
    } else if (!precedence.equals(Precedence.NONE)) {
      for (int later = 0; later < order.size(); later++) {
        for (int earlier = 0; earlier < later; earlier++) {
          if (precedence.precedes(order.get(later), order.get(earlier))) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private boolean isLegal(List<Call> order) {
    for (Call[] object : Calls.splitByKey(Calls.toArray(order))) {
      if ((inPlace == null || !inPlace.get().confirms(object, budget)) && !steps(object)) {
        return false;
      }
    }
    return true;
  }

  /** A state that the first {@code done} calls can leave. */
  private record Branch<S>(int done, S state) {}

  /** Steps the model, and comes back to the other states where it allows several. */
  private boolean steps(Call[] calls) {
    Deque<Branch<S>> untried = new ArrayDeque<>();
    Set<Branch<S>> tried = new HashSet<>();
    S state = model.initial();
    for (int done = 0; done < calls.length; ) {
      budget.step();
      Call call = calls[done++];
      S next = null;
      for (Model.Step<S> step : model.step(state, call.thread(), call.invocation())) {
        if (call.hasResult() && !Objects.deepEquals(call.result(), step.result())) {
          continue;
        }
        if (next == null) {
          next = step.next();
        } else if (tried.add(new Branch<>(done, step.next()))) {
          untried.push(new Branch<>(done, step.next()));
        }
      }
      if (next == null && untried.isEmpty()) {
        return false;
      } else if (next == null) {
        Branch<S> branch = untried.pop();
        done = branch.done;
        next = branch.state;
      }
      state = next;
    }
    return true;
  }

  /**
   * Returns what a call gives at its place in a legal order. The model must have one outcome for
   * each call, which leaves out the queues that allow ties.
   */
  public @Nullable Object resultOf(Call call, List<Call> order) {
    InPlace object = inPlace == null ? new InPlace.Store<>(model) : inPlace.get();
    for (Call next : order) {
      budget.step();
      Object result = Objects.equals(next.key(), call.key()) ? object.apply(next) : null;
      if (next.id() == call.id()) {
        return result;
      }
    }
    throw new IllegalArgumentException(call + " is not in the order");
  }
}
