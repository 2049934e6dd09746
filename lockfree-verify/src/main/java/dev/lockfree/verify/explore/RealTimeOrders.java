package dev.lockfree.verify.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The orders of invocations and returns that one execution stands for.
 *
 * <p>Reduction merges schedules that differ only in when calls began and returned, but
 * linearizability depends on just that. So each execution is judged under every such order that its
 * conflicts allow. A call returns as early as it can, since that only makes a check stricter.
 */
final class RealTimeOrders {
  private final List<List<CallRecord>> threads = new ArrayList<>();
  private final List<CallRecord> after = new ArrayList<>();
  private final List<CallRecord> moments = new ArrayList<>();
  private final Set<List<Integer>> seen = new HashSet<>();
  private final int[] begun;
  private final int[] ended;

  /** For each call that has begun, by id: how many of each thread's had returned by then. */
  private final Integer[] cuts;

  RealTimeOrders(List<CallRecord> calls) {
    for (CallRecord call : calls) {
      if (call.isParallel()) {
        List<CallRecord> own =
            threads.stream()
                .filter(list -> list.get(0).strand == call.strand)
                .findFirst()
                .orElse(null);
        if (own == null) {
          threads.add(new ArrayList<>(List.of(call)));
        } else {
          own.add(call);
        }
      } else {
        (call.strand.last ? after : moments)
            .addAll(Collections.nCopies(call.returned ? 2 : 1, call));
      }
    }
    begun = new int[threads.size()];
    ended = new int[threads.size()];
    cuts = new Integer[1 + calls.stream().mapToInt(call -> call.id).max().orElse(0)];
  }

  /** Whether {@code other} must begin before {@code call} returns. */
  static boolean mustOverlapOrPrecede(CallRecord other, CallRecord call) {
    return call.end != null && other.begin != null && Clocks.has(call.end.causes, other.begin);
  }

  /** Returns the first thing that {@code judge} finds, given each call twice in some order. */
  <T> @Nullable T first(Function<List<CallRecord>, @Nullable T> judge) {
    int size = moments.size();
    int[] endedBefore = ended.clone();
    for (int t = 0; t < threads.size(); t++) {
      if (ended[t] < begun[t] && canReturn(threads.get(t).get(ended[t]))) {
        moments.add(threads.get(t).get(ended[t]++));
      }
    }
    T found = null;
    boolean complete = true;
    for (int t = 0; t < threads.size() && found == null; t++) {
      if (begun[t] == ended[t] && begun[t] < threads.get(t).size()) {
        complete = false;
        CallRecord call = threads.get(t).get(begun[t]++);
        cuts[call.id] = IntStream.of(ended).reduce(0, (code, count) -> 64 * code + count);
        moments.add(call);
        found = first(judge);
        moments.remove(moments.size() - 1);
        begun[t]--;
      }
    }
    if (complete && seen.add(Arrays.asList(cuts.clone()))) {
      found = judge.apply(Stream.concat(moments.stream(), after.stream()).toList());
    }
    moments.subList(size, moments.size()).clear();
    System.arraycopy(endedBefore, 0, ended, 0, ended.length);
    return found;
  }

  private boolean canReturn(CallRecord call) {
    for (int t = 0; t < threads.size(); t++) {
      if (begun[t] < threads.get(t).size()
          && mustOverlapOrPrecede(threads.get(t).get(begun[t]), call)) {
        return false;
      }
    }
    return call.returned;
  }
}
