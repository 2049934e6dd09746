package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.HappensBefore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What earlier executions of one scenario have settled, so that most need no check of their own.
 */
final class KnownOrders {
  private final int size;
  private final Set<Object> passed = new HashSet<>();

  /** For each set of results, the orders of the calls that were found to explain it. */
  private final Map<List<@Nullable Object>, List<int[]>> legalOrders = new HashMap<>();

  /** Takes the number of calls in the scenario. */
  KnownOrders(int size) {
    this.size = size;
  }

  boolean hasPassed(Object key) {
    return passed.contains(key);
  }

  void pass(Object key) {
    passed.add(key);
  }

  /** All that the verdict on a complete execution depends on. */
  Object key(Execution execution, CallLog calls) {
    HappensBefore weak = execution.weakOrder();
    BitSet related = new BitSet();
    for (int id = 0; id < size; id++) {
      CallSpan call = calls.get(id);
      for (int i = 0; call != null && call.isParallel() && i < size; i++) {
        CallSpan other = calls.get(i);
        if (other != null
            && other.isParallel()
            && other.thread() != call.thread()
            && (weak == null
                ? RealTimeOrders.mustOverlapOrPrecede(other, call)
                : other.happensBefore(call, weak))) {
          related.set(id * size + i);
        }
      }
    }
    return List.of(results(calls), related);
  }

  /** The orders known to explain a complete execution's results. The caller may add to them. */
  List<int[]> legalOrders(CallLog calls) {
    return legalOrders.computeIfAbsent(results(calls), unused -> new ArrayList<>());
  }

  private List<@Nullable Object> results(CallLog calls) {
    @Nullable Object[] results = new Object[size];
    for (int id = 0; id < size; id++) {
      CallSpan call = calls.get(id);
      results[id] = call == null ? null : call.result();
    }
    return Arrays.asList(results);
  }

  /** Whether one of the orders that explain these results also keeps this real time. */
  boolean fitsAny(List<int[]> orders, List<CallSpan> moments) {
    int[] invoked = new int[size];
    int[] returned = new int[size];
    for (int position = 0; position < moments.size(); position++) {
      int id = moments.get(position).id();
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
