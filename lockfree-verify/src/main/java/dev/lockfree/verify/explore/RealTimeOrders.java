package dev.lockfree.verify.explore;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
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

  private final int[] begun;
  private final int[] ended;

  RealTimeOrders(List<CallRecord> calls) {
    for (CallRecord call : calls) {
      if (call.isParallel()) {
        while (threads.size() < call.strand.id) {
          threads.add(new ArrayList<>());
        }
        threads.get(call.strand.id - 1).add(call);
      } else {
        (call.strand.last ? after : moments)
            .addAll(Collections.nCopies(call.returned ? 2 : 1, call));
      }
    }
    begun = new int[threads.size()];
    ended = new int[threads.size()];
  }

  /** Whether {@code other} must begin before {@code call} returns. */
  static boolean mustOverlapOrPrecede(CallRecord other, CallRecord call) {
    return call.end != null && other.begin != null && Clocks.has(call.end.causes, other.begin);
  }

  /** Returns the first thing that {@code judge} finds, given each call twice in some order. */
  <T> @Nullable T first(Function<List<CallRecord>, @Nullable T> judge) {
    return first(judge, 0);
  }

  /**
   * Calls that begin with no return between them do so in the order of threads, from {@code least}.
   */
  private <T> @Nullable T first(Function<List<CallRecord>, @Nullable T> judge, int least) {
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
        if (t >= least || moments.size() > size) {
          moments.add(threads.get(t).get(begun[t]++));
          found = first(judge, t);
          moments.remove(moments.size() - 1);
          begun[t]--;
        }
      }
    }
    if (complete) {
      List<CallRecord> all = new ArrayList<>(moments);
      all.addAll(after);
      found = judge.apply(all);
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
