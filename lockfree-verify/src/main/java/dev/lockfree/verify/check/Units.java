package dev.lockfree.verify.check;

import static dev.lockfree.verify.check.Lifetimes.NONE;

import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A collection's history in the parts that a proof may drop: a value, or one empty result. */
final class Units {
  private final Call[] calls;
  private final ValueTable numbers;
  private final List<Call> others = new ArrayList<>();

  // The calls of each unit, as a list.
  private final int[] first;
  private final int[] next;

  Units(Call[] calls) {
    this.calls = calls;
    numbers = new ValueTable(calls.length);
    first = Ints.filled(calls.length, NONE);
    next = new int[calls.length];
    for (int i = calls.length - 1; i >= 0; i--) {
      Object unit = of(calls[i]);
      if (unit == null) {
        others.add(calls[i]);
      } else {
        int number = numbers.add(unit);
        next[i] = first[number];
        first[number] = i;
      }
    }
  }

  /** Returns a call's unit, or null if its result is not known. */
  static @Nullable Object of(Call call) {
    if (Lifetimes.isAdd(call)) {
      return call.invocation().argument(0);
    }
    return !call.hasResult() ? null : call.result() == null ? call : call.result();
  }

  static Set<Object> in(Call[] some) {
    Set<Object> units = new LinkedHashSet<>();
    Stream.of(some).map(Units::of).filter(Objects::nonNull).forEach(units::add);
    return units;
  }

  /** The calls that belong to no unit. */
  List<Call> others() {
    return others;
  }

  void addCalls(Object unit, List<Call> to) {
    int number = numbers.find(unit);
    for (int i = number == NONE ? NONE : first[number]; i != NONE; i = next[i]) {
      to.add(calls[i]);
    }
  }
}
