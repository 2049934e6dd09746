package dev.lockfree.verify.check.proof;

import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.support.ValueTable;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A collection's history in the parts that a proof may drop: a value, or one empty result. */
final class ValueGroups {
  private static final int NONE = -1;

  private final Call[] calls;
  private final ValueTable numbers;

  /** The removals whose result is not known, made pending. They stay in every part. */
  private final List<Call> removals = new ArrayList<>();

  // The calls of each group, as a list.
  private final int[] first;
  private final int[] next;

  ValueGroups(Call[] calls) {
    this.calls = calls;
    numbers = new ValueTable(calls.length);
    first = Ints.filled(calls.length, NONE);
    next = new int[calls.length];
    for (int i = calls.length - 1; i >= 0; i--) {
      Object group = of(calls[i]);
      if (group == null && !Calls.onlyObserves(calls[i])) {
        removals.add(Calls.asPending(calls[i]));
      } else if (group != null) {
        int number = numbers.add(group);
        next[i] = first[number];
        first[number] = i;
      }
    }
  }

  /** Returns a call's group, or null if its result is not known. */
  static @Nullable Object of(Call call) {
    if (Calls.isAdd(call)) {
      return call.invocation().argument(0);
    }
    return !call.hasResult() ? null : call.result() == null ? call : call.result();
  }

  static Set<Object> in(Call[] some) {
    Set<Object> groups = new LinkedHashSet<>();
    Stream.of(some).map(ValueGroups::of).filter(Objects::nonNull).forEach(groups::add);
    return groups;
  }

  /** Returns the history of some groups, with one more call if it is not among them. */
  Call[] project(Collection<Object> groups, @Nullable Call extra) {
    List<Call> kept = new ArrayList<>(removals);
    for (Object group : groups) {
      int number = numbers.find(group);
      for (int i = number == NONE ? NONE : first[number]; i != NONE; i = next[i]) {
        kept.add(calls[i]);
      }
    }
    if (extra != null && kept.stream().noneMatch(call -> call.id() == extra.id())) {
      kept.add(extra);
    }
    return Calls.toArray(History.of(kept).calls());
  }
}
