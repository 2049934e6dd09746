package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Helpers for the checker's working form of a history: an array in order of invocation. */
final class Calls {
  private Calls() {}

  static Call[] toArray(List<Call> calls) {
    return calls.toArray(new Call[0]);
  }

  static List<Call> select(Call[] calls, int[] indexes) {
    List<Call> selected = new ArrayList<>(indexes.length);
    for (int index : indexes) {
      selected.add(calls[index]);
    }
    return selected;
  }

  /** Returns the indexes of the completed calls, in order of return. */
  static int[] byReturn(Call[] calls) {
    long[] keys = new long[calls.length];
    int count = 0;
    for (int i = 0; i < calls.length; i++) {
      if (!calls[i].isPending()) {
        keys[count++] = (long) calls[i].returned() << 32 | i;
      }
    }
    Arrays.sort(keys, 0, count);
    int[] indexes = new int[count];
    for (int i = 0; i < count; i++) {
      indexes[i] = (int) keys[i];
    }
    return indexes;
  }

  static boolean haveOneKey(Call[] calls) {
    for (Call call : calls) {
      if (!Objects.equals(call.key(), calls[0].key())) {
        return false;
      }
    }
    return true;
  }

  static List<Call[]> splitByKey(Call[] calls) {
    if (haveOneKey(calls)) {
      return List.<Call[]>of(calls);
    }
    Map<@Nullable Object, List<Call>> groups = new LinkedHashMap<>();
    for (Call call : calls) {
      groups.computeIfAbsent(call.key(), key -> new ArrayList<>()).add(call);
    }
    List<Call[]> parts = new ArrayList<>(groups.size());
    for (List<Call> group : groups.values()) {
      parts.add(toArray(group));
    }
    return parts;
  }

  /** Returns the number of {@code value}, giving it the next one if it has none. */
  static int number(Map<@Nullable Object, Integer> numbers, @Nullable Object value) {
    Integer number = numbers.get(value);
    if (number == null) {
      number = numbers.size();
      numbers.put(value, number);
    }
    return number;
  }

  /** Returns whether a call on a built-in model, with its result, cannot have changed anything. */
  static boolean onlyObserves(Call call) {
    return switch (call.invocation().operation()) {
      case "read", "get", "peek", "contains" -> true;
      case "dequeue", "pop", "poll" -> call.result() == null;
      case "add", "remove", "cas" -> Boolean.FALSE.equals(call.result());
      case "txn" -> onlyReads(call.invocation());
      default -> false;
    };
  }

  private static boolean onlyReads(Invocation transaction) {
    for (Object access : transaction.arguments()) {
      if (!(access instanceof Invocation part && part.operation().equals("read"))) {
        return false;
      }
    }
    return true;
  }
}
