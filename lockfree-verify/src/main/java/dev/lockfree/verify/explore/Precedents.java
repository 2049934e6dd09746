package dev.lockfree.verify.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What earlier executions of one scenario have settled, so that most need no check of their own.
 */
final class Precedents {
  private final int size;
  private final Set<List<@Nullable Object>> passed = new HashSet<>();

  /** For each set of results, the orders of the calls that were found to explain it. */
  private final Map<List<@Nullable Object>, List<int[]>> legalOrders = new HashMap<>();

  /** Takes the number of calls in the scenario. */
  Precedents(int size) {
    this.size = size;
  }

  boolean hasPassed(List<@Nullable Object> key) {
    return passed.contains(key);
  }

  void pass(List<@Nullable Object> key) {
    passed.add(key);
  }

  /** All that the verdict on a complete execution depends on. */
  List<@Nullable Object> key(Performance played) {
    Object[] key = new Object[2 * size + 1];
    WeakMemory weak = played.execution.weak;
    for (CallRecord call : played.calls) {
      long related = 0;
      for (int i = 0; call.isParallel() && i < played.calls.size(); i++) {
        CallRecord other = played.calls.get(i);
        boolean before =
            weak == null
                ? RealTimeOrders.mustOverlapOrPrecede(other, call)
                : other.happensBefore(call, weak.order);
        related |= (before && other.strand != call.strand) ? (1L << other.id) : 0;
      }
      key[2 * call.id] = call.result;
      key[2 * call.id + 1] = call.returned ? related : null;
    }
    key[2 * size] = played.execution.ending;
    return Arrays.asList(key);
  }

  /** The orders known to explain an execution's results. The caller may add to them. */
  List<int[]> legalOrders(Performance played) {
    return played.execution.ending == Execution.Ending.COMPLETE
        ? legalOrders.computeIfAbsent(results(played), unused -> new ArrayList<>())
        : new ArrayList<>();
  }

  private List<@Nullable Object> results(Performance played) {
    Object[] results = new Object[size];
    played.calls.forEach(call -> results[call.id] = call.result);
    return Arrays.asList(results);
  }

  /** Whether one of the orders that explain these results also keeps this real time. */
  boolean fitsAny(List<int[]> orders, List<CallRecord> moments) {
    int[] invoked = new int[size];
    int[] returned = new int[size];
    for (int position = 0; position < moments.size(); position++) {
      int id = moments.get(position).id;
      (invoked[id] == 0 ? invoked : returned)[id] = position + 1;
    }
    for (int[] order : orders) {
      int now = 0;
      int placed = 0;
      while (placed < order.length
          && (now = Math.max(now, invoked[order[placed]])) < returned[order[placed]]) {
        placed++;
      }
      if (placed == order.length) {
        return true;
      }
    }
    return false;
  }
}
