package dev.lockfree.verify.check.collection;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.support.ValueTable;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.Models;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;

/**
 * A collection's history seen value by value, for the monitors. Only values that are added once are
 * in it: leaving a value out of a legal history keeps it legal.
 *
 * <p>Time is in <em>points</em>. Point {@code i} is the invocation of call {@code i}, so that call
 * spans the points {@code i} to {@code last[i]}, and point {@link #end} comes after everything. A
 * value is surely present strictly between its {@code low} and its {@code high}: the first return
 * and the last invocation among its calls.
 */
public final class Lifetimes {
  public static final int NONE = -1;

  final Call[] calls;
  public final int end;
  public final int[] last;

  /** The calls that found the collection empty, and the removals that never returned. */
  public final Ints empties = new Ints();

  final Ints pendingRemovals = new Ints();

  // For each value: its calls. Peeks form a list through nextPeek.
  public final Ints add = new Ints();
  final int[] remove;
  public final int[] firstPeek;
  public final int[] nextPeek;
  public final int[] low;

  /** For each value, how many are less, once they are {@linkplain #rankByPriority ranked}. */
  public int[] priority = {};

  /** Whether some value is added more than once. */
  final boolean repeats;

  /** Whether the values left out, or results not known, could still make the history fail. */
  boolean partial;

  /** Whether a value leaves twice, or is seen without having been added. */
  boolean impossible;

  Lifetimes(Call[] calls, Budget budget) {
    this.calls = calls;
    end = calls.length;
    last = lastPoints(calls);
    ValueTable numbers = new ValueTable(calls.length);
    BitSet repeated = new BitSet();
    for (int i = 0; i < end; i++) {
      if (Calls.isAdd(calls[i])) {
        int value = numbers.add(requireNonNull(calls[i].invocation().argument(0)));
        if (value < add.size()) {
          repeated.set(value);
        } else {
          add.add(i);
        }
        impossible |= calls[i].hasResult() && calls[i].result() != null;
      }
    }
    budget.spend(end);
    remove = Ints.filled(add.size(), NONE);
    firstPeek = Ints.filled(add.size(), NONE);
    nextPeek = new int[end];
    low = new int[add.size()];
    for (int i = end - 1; i >= 0; i--) {
      if (!Calls.isAdd(calls[i])) {
        observe(i, numbers, repeated);
      }
    }
    empties.reverse();
    pendingRemovals.reverse();
    repeats = !repeated.isEmpty();
    partial |= repeats;
    keepCertainValues(repeated);
  }

  private static int[] lastPoints(Call[] calls) {
    int[] invoked = new int[calls.length];
    Arrays.setAll(invoked, i -> calls[i].invoked());
    int[] last = new int[calls.length];
    for (int i = 0; i < calls.length; i++) {
      int returned = calls[i].returned();
      int point = i;
      for (int stride = 1; stride > 0; ) { // Gallops, as most calls are short.
        boolean within = point + stride < calls.length && invoked[point + stride] <= returned;
        point += within ? stride : 0;
        stride = within ? stride * 2 : stride / 2;
      }
      last[i] = calls[i].isPending() ? calls.length : point;
    }
    return last;
  }

  private void observe(int index, ValueTable numbers, BitSet repeated) {
    Call call = calls[index];
    boolean peek = call.invocation().operation().equals("peek");
    Object result = call.result();
    if (!call.hasResult()) {
      partial |= !call.isPending();
      if (!peek) {
        pendingRemovals.add(index);
      }
    } else if (result == null) {
      empties.add(index);
    } else {
      int value = numbers.find(result);
      if (value == NONE || (!peek && remove[value] != NONE && !repeated.get(value))) {
        impossible = true;
      } else if (peek) {
        nextPeek[index] = firstPeek[value];
        firstPeek[value] = index;
      } else {
        remove[value] = index;
      }
    }
  }

  /** Drops repeated values, and those whose add is pending and that nobody saw. */
  private void keepCertainValues(BitSet repeated) {
    int kept = 0;
    for (int value = 0; value < add.size(); value++) {
      int first = Math.min(last[add.get(value)], firstObservation(value));
      if (first < end && !repeated.get(value)) {
        add.set(kept, add.get(value));
        remove[kept] = remove[value];
        firstPeek[kept] = firstPeek[value];
        low[kept] = first;
        impossible |= first < add.get(kept);
        impossible |= remove[kept] != NONE && last[remove[kept]] < high(kept, remove[kept]);
        kept++;
      }
    }
    add.truncate(kept);
  }

  public int values() {
    return add.size();
  }

  /** The first return of a peek or removal that gave the value, or {@link #end}. */
  public int firstObservation(int value) {
    int first = removalEnd(value);
    for (int peek = firstPeek[value]; peek != NONE; peek = nextPeek[peek]) {
      first = Math.min(first, last[peek]);
    }
    return first;
  }

  /** The last point at which the value can leave. */
  public int removalEnd(int value) {
    return remove[value] == NONE ? end : last[remove[value]];
  }

  /** The first point at which the value can leave, if its removal is invoked at {@code point}. */
  int high(int value, int point) {
    int high = Math.max(point, add.get(value));
    for (int peek = firstPeek[value]; peek != NONE; peek = nextPeek[peek]) {
      high = Math.max(high, peek);
    }
    return high;
  }

  Object element(int value) {
    return requireNonNull(calls[add.get(value)].invocation().argument(0));
  }

  /** Returns false if two elements tie. */
  boolean rankByPriority() {
    Comparator<Integer> order = Comparator.comparing(this::element, Models.priorityOrder());
    Integer[] sorted = new Integer[values()];
    Arrays.setAll(sorted, value -> value);
    Arrays.sort(sorted, order);
    priority = new int[sorted.length];
    for (int i = 1; i < sorted.length; i++) {
      if (order.compare(sorted[i - 1], sorted[i]) == 0) {
        return false;
      }
      priority[sorted[i]] = i;
    }
    return true;
  }
}
