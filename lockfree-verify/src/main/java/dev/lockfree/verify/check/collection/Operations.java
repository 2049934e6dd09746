package dev.lockfree.verify.check.collection;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.sweep.Pools;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.Models;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A collection's calls with their values numbered, in a priority queue from the least up. */
public final class Operations {
  /** The value of a lost removal or peek. */
  public static final int UNKNOWN = -1;

  public final Call[] calls;
  public final boolean sorted;

  /** What each call adds or returns. */
  public final int[] value;

  /** The number after all values. It stands for an empty result, and is the lost removals' pool. */
  public final int nothing;

  /** The lost adds of each value, and the lost removals. */
  public final Pools lost;

  private final BitSet adds = new BitSet();
  private final BitSet peeks = new BitSet();

  private Operations(Call[] calls, boolean sorted, int[] value, int nothing) {
    this.calls = calls;
    this.sorted = sorted;
    this.value = value;
    this.nothing = nothing;
    for (int i = 0; i < calls.length; i++) {
      adds.set(i, Calls.isAdd(calls[i]));
      peeks.set(i, calls[i].invocation().operation().equals("peek"));
    }
    lost =
        new Pools(
            calls, nothing + 1, i -> adds.get(i) ? value[i] : peeks.get(i) ? Pools.NONE : nothing);
  }

  /** Returns null if a completed call has no result, or two priorities tie. */
  public static @Nullable Operations of(Call[] calls, boolean sorted) {
    Set<Object> distinct = new LinkedHashSet<>();
    for (Call call : calls) {
      if (!Calls.isAdd(call) && !call.isPending() && !call.hasResult()) {
        return null;
      }
      Object element = elementOf(call);
      if (element != null) {
        distinct.add(element);
      }
    }
    List<Object> elements = new ArrayList<>(distinct);
    if (sorted) {
      elements.sort(Models.priorityOrder());
      for (int i = 1; i < elements.size(); i++) {
        if (Models.priorityOrder().compare(elements.get(i - 1), elements.get(i)) == 0) {
          return null;
        }
      }
    }
    Map<Object, Integer> numbers = new HashMap<>();
    elements.forEach(element -> numbers.put(element, numbers.size()));
    int[] value = new int[calls.length];
    for (int i = 0; i < calls.length; i++) {
      Object element = elementOf(calls[i]);
      int otherwise = calls[i].isPending() ? UNKNOWN : elements.size();
      value[i] = element == null ? otherwise : requireNonNull(numbers.get(element));
    }
    return new Operations(calls, sorted, value, elements.size());
  }

  private static @Nullable Object elementOf(Call call) {
    if (Calls.isAdd(call)) {
      return call.invocation().argument(0);
    }
    return call.hasResult() ? call.result() : null;
  }

  public boolean isAdd(int call) {
    return adds.get(call);
  }

  public boolean isPeek(int call) {
    return peeks.get(call);
  }

  /** Whether the call takes an element out, or is lost and may have. */
  public boolean removes(int call) {
    return !adds.get(call) && !peeks.get(call) && value[call] != nothing;
  }

  /** Whether two calls do the same. */
  public boolean areAlike(int one, int other) {
    return value[one] == value[other]
        && (value[one] == nothing || (isAdd(one) == isAdd(other) && isPeek(one) == isPeek(other)));
  }

  /** Leaves out all values but two, which keeps a legal history legal. */
  Operations keeping(int one, int other) {
    List<Call> kept = new ArrayList<>();
    for (int i = 0; i < calls.length; i++) {
      if (value[i] == one || value[i] == other || value[i] == nothing || value[i] == UNKNOWN) {
        kept.add(calls[i]);
      }
    }
    return requireNonNull(of(Calls.toArray(kept), sorted));
  }
}
