package dev.lockfree.verify.check.replay;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.Model;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An object of a built-in model whose state can be large, which changes in place. A model copies
 * its state at each step, which would make a long replay quadratic.
 */
public abstract class InPlace {
  /** Applies a call, and returns a result that lasts until the next. */
  abstract @Nullable Object apply(Call call);

  /**
   * Returns true only if the calls are legal in this order. False leaves it to the model, which
   * alone knows the choices among elements that tie.
   */
  boolean confirms(Call[] calls, Budget budget) {
    for (Call call : calls) {
      budget.step();
      Object result = apply(call);
      if (call.hasResult() && !Objects.deepEquals(call.result(), result)) {
        return false;
      }
    }
    return true;
  }

  /** A queue or a stack, on an empty one of Java's that has its order. */
  public static InPlace collection(Queue<Object> elements, Collection<?> start) {
    start.forEach(elements::add);
    return new InPlace() {
      @Override
      @Nullable Object apply(Call call) {
        if (Calls.isAdd(call)) {
          elements.add(requireNonNull(call.invocation().argument(0)));
          return null;
        }
        return call.invocation().operation().equals("peek") ? elements.peek() : elements.poll();
      }
    };
  }

  public static InPlace set(Collection<?> start) {
    Set<@Nullable Object> elements = new LinkedHashSet<>(start);
    return new InPlace() {
      @Override
      Object apply(Call call) {
        return switch (call.invocation().operation()) {
          case "add" -> elements.add(call.invocation().argument(0));
          case "remove" -> elements.remove(call.invocation().argument(0));
          case "contains" -> elements.contains(call.invocation().argument(0));
          default -> elements; // A read.
        };
      }
    };
  }

  /**
   * An unordered queue. A dequeue with no result does not say what it took, so it is only noted,
   * and at the end takes an element that was there by then and that no other call took.
   */
  public static final class Bag extends InPlace {
    /** For each element, how many such dequeues came before each of its copies. */
    private final Map<@Nullable Object, Deque<Integer>> copies = new HashMap<>();

    private int unnamed;
    private int size;

    public Bag(Collection<?> start) {
      start.forEach(this::add);
    }

    private void add(@Nullable Object element) {
      copies.computeIfAbsent(element, unused -> new ArrayDeque<>(1)).push(unnamed);
      size++;
    }

    @Override
    @Nullable Object apply(Call call) {
      if (Calls.isAdd(call)) {
        add(call.invocation().argument(0));
        return null;
      } else if (size == 0) {
        return null;
      }
      size--;
      unnamed += call.hasResult() ? 0 : 1;
      Deque<Integer> same = copies.remove(call.result());
      if (same != null && same.size() > 1) {
        same.pop(); // The newest, which is of the least use to those dequeues.
        copies.put(call.result(), same);
      }
      return same != null ? call.result() : Call.UNKNOWN_RESULT;
    }

    @Override
    boolean confirms(Call[] calls, Budget budget) {
      if (!super.confirms(calls, budget)) {
        return false;
      }
      int[] left =
          copies.values().stream().flatMap(Deque::stream).mapToInt(i -> i).sorted().toArray();
      return IntStream.range(0, unnamed).allMatch(i -> left[i] <= i);
    }
  }

  /** Runs the model, and each step of a transaction with a state of its own for each key. */
  public static final class Store<S> extends InPlace {
    private final Model<S> model;
    private final Map<@Nullable Object, S> states = new HashMap<>();

    public Store(Model<S> model) {
      this.model = model;
    }

    @Override
    @Nullable Object apply(Call call) {
      if (!call.invocation().operation().equals("txn")) {
        return step(null, call.invocation());
      }
      List<@Nullable Object> reads = new ArrayList<>();
      for (Object part : call.invocation().arguments()) {
        Object key = ((Invocation) requireNonNull(part)).argument(0);
        reads.addAll((List<?>) requireNonNull(step(key, Invocation.of("txn", part))));
      }
      return reads;
    }

    private @Nullable Object step(@Nullable Object key, Invocation invocation) {
      Model.Step<S> step =
          model.step(states.getOrDefault(key, model.initial()), 0, invocation).get(0);
      states.put(key, step.next());
      return step.result();
    }
  }
}
