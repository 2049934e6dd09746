package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Steps {@code list-append} where elements repeat, so that reads do not tell the order of appends.
 *
 * <p>A list only grows, so it must pass through its longest read, and nobody reads it after that.
 * Its state is just how much of that read it holds, and appends that nobody saw have no order.
 */
public final class ListPrefixMachine implements Machine<List<Integer>> {
  private final Call[] calls;
  private final Budget budget;
  private final Map<@Nullable Object, Integer> numbers = new HashMap<>();
  private final List<List<?>> longest = new ArrayList<>();
  private final List<Integer> initial = new ArrayList<>();
  private final List<List<Access>> steps = new ArrayList<>();

  /** Whether each list's reads, and its start, are all prefixes of the longest. */
  private boolean compatible = true;

  /** Takes what each list holds at first. Returns null if some result is not a list of reads. */
  public static @Nullable Machine<?> of(
      Call[] calls, Function<Object, @Nullable Object> first, Budget budget) {
    return Stream.of(calls).allMatch(Access::isPlain)
        ? new ListPrefixMachine(calls, first, budget)
        : null;
  }

  private ListPrefixMachine(Call[] calls, Function<Object, @Nullable Object> first, Budget budget) {
    this.calls = calls;
    this.budget = budget;
    for (Call call : calls) {
      steps.add(Access.of(call));
      for (Access step : steps.get(steps.size() - 1)) {
        int list = listOf(call, step);
        if (list == longest.size()) {
          longest.add(List.of());
          initial.add(note(list, first.apply(step.key())));
        }
        if (step.isRead()) {
          note(list, step.value());
        }
      }
    }
  }

  private int listOf(Call call, Access step) {
    return Calls.number(numbers, Arrays.<@Nullable Object>asList(call.key(), step.key()));
  }

  /** Notes what a list held at some moment, and returns its length. */
  private int note(int list, @Nullable Object value) {
    if (!(value instanceof List<?> held)) {
      compatible = false;
      return 0;
    }
    List<?> known = longest.get(list);
    int common = Math.min(held.size(), known.size());
    budget.spend(1 + common / 4);
    compatible &= held.subList(0, common).equals(known.subList(0, common));
    longest.set(list, held.size() > common ? held : known);
    return held.size();
  }

  @Override
  public List<Integer> initial() {
    return initial;
  }

  @Override
  public List<List<Integer>> after(List<Integer> state, int call) {
    if (!compatible) {
      return List.of();
    }
    budget.spend(state.size() / 8);
    List<Integer> next = new ArrayList<>(state);
    for (Access step : steps.get(call)) {
      int list = listOf(calls[call], step);
      int length = next.get(list);
      List<?> goal = longest.get(list);
      boolean legal =
          step.isRead()
              ? step.value() instanceof List<?> seen && seen.size() == length
              : length >= goal.size() || Objects.equals(goal.get(length), step.value());
      if (!legal) {
        return List.of();
      } else if (!step.isRead()) {
        next.set(list, Math.min(length, goal.size()) + 1);
      }
    }
    return List.of(next);
  }

  @Override
  public boolean onlyObserves(int call) {
    return Calls.onlyObserves(calls[call]);
  }

  @Override
  public boolean ignoresThreads() {
    return true;
  }
}
