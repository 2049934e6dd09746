package dev.lockfree.verify.check.graph;

import dev.lockfree.verify.check.graph.Versions.Read;
import dev.lockfree.verify.check.graph.Versions.Transaction;
import dev.lockfree.verify.check.graph.Versions.Variable;
import dev.lockfree.verify.check.graph.Versions.Write;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Lists the writes that a read may have seen, where values repeat. */
final class Sources {
  /** The lag of a reader that time does not bind at all. */
  static final int UNTIMED = Integer.MAX_VALUE;

  private final ToIntFunction<Transaction> lags;
  private final Budget budget;

  /** For each variable and each of its writes, the earliest return of a required one from there. */
  private final Map<Variable, int[]> firstReturns = new HashMap<>();

  /** For each list of writes and each of them, the nearest earlier one that returns later. */
  private final Map<List<Write>, int[]> outlasting = new IdentityHashMap<>();

  /** A reader sees no write from the future, and may miss as many of the latest as its lag. */
  Sources(ToIntFunction<Transaction> lags, Budget budget) {
    this.lags = lags;
    this.budget = budget;
  }

  /** Returns them all, those invoked nearest to the read first, and null for the initial value. */
  Iterator<@Nullable Write> of(Read read) {
    List<Write> writes = read.negated ? read.version.variable.writes : read.version.writes;
    int middle = Ints.firstWhere(0, writes.size(), i -> writes.get(i).by.index > read.by.index);
    int returned = read.by.call.returned();
    int end =
        lags.applyAsInt(read.by) != UNTIMED
            ? Ints.firstWhere(
                middle, writes.size(), i -> returned < writes.get(i).by.call.invoked())
            : writes.size();
    int horizon = horizon(read);
    return new Iterator<>() {
      private int earlier = middle - 1;
      private int later = middle;
      private boolean initialLeft = read.accepts(null) && !isOverwritten(-1, horizon, read);
      private @Nullable Write found = find();

      private @Nullable Write find() {
        while (earlier >= 0 || later < end) {
          budget.step();
          boolean back = later == end || (earlier >= 0 && middle - earlier <= later - middle + 1);
          int index = back ? earlier-- : later++;
          Write write = writes.get(index);
          if (back && isOverwritten(write.by.call.returned(), horizon, read)) {
            earlier = outlasting.computeIfAbsent(writes, Sources::outlasting)[index];
          } else if (write.by != read.by && read.accepts(write)) {
            return write;
          }
        }
        return null;
      }

      @Override
      public boolean hasNext() {
        return found != null || initialLeft;
      }

      @Override
      public @Nullable Write next() {
        Write next = found;
        if (next == null || (initialLeft && earlier < 0)) {
          initialLeft = false;
          return null;
        }
        found = find();
        return next;
      }
    };
  }

  /** The earliest position at which a read can have taken effect. */
  private int horizon(Read read) {
    int lag = lags.applyAsInt(read.by);
    if (lag == 0) {
      return read.by.call.invoked();
    }
    List<Write> writes = read.version.variable.writes;
    int earlier = Ints.firstWhere(0, writes.size(), i -> writes.get(i).by.index > read.by.index);
    return earlier < lag ? 0 : writes.get(earlier - lag).by.call.invoked();
  }

  /** Whether real time puts a whole write of the variable between a position and the horizon. */
  private boolean isOverwritten(int position, int horizon, Read read) {
    if (horizon <= position) {
      return false;
    }
    List<Write> writes = read.version.variable.writes;
    int next = Ints.firstWhere(0, writes.size(), i -> writes.get(i).by.call.invoked() > position);
    return firstReturns.computeIfAbsent(read.version.variable, Sources::firstReturns)[next]
        < horizon;
  }

  private static int[] outlasting(List<Write> writes) {
    int[] nearest = new int[writes.size()];
    for (int i = 0; i < nearest.length; i++) {
      int other = i - 1;
      while (other >= 0
          && writes.get(other).by.call.returned() <= writes.get(i).by.call.returned()) {
        other = nearest[other];
      }
      nearest[i] = other;
    }
    return nearest;
  }

  private static int[] firstReturns(Variable variable) {
    int[] first = Ints.filled(variable.writes.size() + 1, Call.NEVER);
    for (int i = variable.writes.size() - 1; i >= 0; i--) {
      first[i] = Math.min(first[i + 1], variable.writes.get(i).by.call.returned());
    }
    return first;
  }
}
