package dev.lockfree.verify.check.collection;

import static dev.lockfree.verify.check.collection.Lifetimes.NONE;

import dev.lockfree.verify.check.support.Ints;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * For a value that no completed call removes: a point by which a pending one must have, because it
 * would otherwise hide a value that was seen, or spoil an empty result. The true deadline may be
 * earlier, but is never later.
 */
final class Deadlines {
  private Deadlines() {}

  /**
   * A call that a value is in the way of, if its rank is above this one and it is there in time.
   */
  private record Observation(int rank, int start, int end) {}

  /** Returns the deadline of each value in {@code unmatched}, indexed by value. */
  static int[] of(Lifetimes life, int[] unmatched, Discipline discipline) {
    List<Observation> observations = new ArrayList<>();
    for (int call : life.empties.toArray()) {
      observations.add(new Observation(Integer.MIN_VALUE, call, life.last[call]));
    }
    for (int value = 0; value < life.values(); value++) {
      int add = life.add.get(value);
      int rank = discipline.rank(life, value, true);
      if (rank == Integer.MAX_VALUE) {
        continue;
      }
      if (life.remove[value] != NONE) {
        int start = life.high(value, life.remove[value]);
        observations.add(new Observation(rank, start, life.removalEnd(value)));
      }
      for (int peek = life.firstPeek[value]; peek != NONE; peek = life.nextPeek[peek]) {
        observations.add(new Observation(rank, Math.max(peek, add), life.last[peek]));
      }
    }
    observations.sort(Comparator.comparingInt(Observation::rank));
    IntUnaryOperator rankOf = value -> discipline.rank(life, value, false);
    int[] deadlines = new int[life.values()];
    int[] earliest = Ints.filled(life.end + 2, life.end); // A Fenwick tree over starts, reversed.
    int admitted = 0;
    for (int value : Ints.sortedBy(unmatched, rankOf)) {
      for (int rank = rankOf.applyAsInt(value);
          admitted < observations.size() && observations.get(admitted).rank < rank;
          admitted++) {
        Observation observation = observations.get(admitted);
        for (int i = life.end - observation.start; i < earliest.length; i += i & -i) {
          earliest[i] = Math.min(earliest[i], observation.end);
        }
      }
      deadlines[value] = life.end;
      for (int i = life.end - life.low[value] - 1; i > 0; i -= i & -i) {
        deadlines[value] = Math.min(deadlines[value], earliest[i]);
      }
    }
    return deadlines;
  }
}
