package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Causal memory of registers and strings, by trying every origin of every read and every view. */
final class CausalMemory {
  private final List<Call> calls;
  private final Object initial;

  /** The writes that made each read's value, in order. */
  private final Map<Call, List<Call>> origins = new HashMap<>();

  private CausalMemory(List<Call> calls, Object initial) {
    this.calls = calls;
    this.initial = initial;
  }

  /** Tries each call that has no result with each, and each pending one left out. */
  static boolean holds(List<Call> calls, Model<?> model) {
    Object initial =
        model.initial() instanceof Optional<?> value ? value.orElse(null) : model.initial();
    return holds(calls, new ArrayList<>(), initial);
  }

  private static boolean holds(List<Call> left, List<Call> chosen, Object initial) {
    if (left.isEmpty()) {
      return new CausalMemory(chosen, initial).explain();
    }
    Call call = left.get(0);
    boolean read = call.invocation().arguments().isEmpty();
    List<List<Call>> ways = new ArrayList<>();
    if (call.isPending() || (read && !call.hasResult())) {
      ways.add(List.of());
    }
    if (is(call, "cas") && !call.isPending() && !call.hasResult()) {
      ways.add(List.of(call.withResult(true)));
      ways.add(List.of(call.withResult(false)));
    } else if (!read || call.hasResult()) {
      ways.add(List.of(call));
    }
    return ways.stream()
        .anyMatch(way -> holds(left.subList(1, left.size()), join(chosen, way), initial));
  }

  private static List<Call> join(List<Call> first, List<Call> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static boolean is(Call call, String operation) {
    return call.invocation().operation().equals(operation);
  }

  private static boolean writes(Call call) {
    return !call.invocation().arguments().isEmpty() && !Boolean.FALSE.equals(call.result());
  }

  private boolean explain() {
    for (Call call : calls) {
      if ((is(call, "cas") || call.invocation().arguments().isEmpty())
          && !origins.containsKey(call)) {
        return explain(call, List.of(), initial);
      }
    }
    return haveViews();
  }

  private boolean explain(Call read, List<Call> origin, Object value) {
    boolean fits =
        is(read, "cas")
            ? Objects.equals(value, read.invocation().argument(0)) == writes(read)
            : Objects.equals(value, read.result());
    origins.put(read, origin);
    if (fits && explain()) {
      return true;
    }
    origins.remove(read);
    for (Call write : calls) {
      List<Object> arguments = write.invocation().arguments();
      if (writes(write)
          && write != read
          && Objects.equals(write.key(), read.key())
          && !origin.contains(write)
          && (origin.isEmpty() || is(write, "append"))) {
        Object written = arguments.get(arguments.size() - 1);
        if (explain(
            read,
            join(origin, List.of(write)),
            is(write, "append") ? "" + value + written : written)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean haveViews() {
    Set<List<Call>> causes = new HashSet<>();
    for (Call a : calls) {
      for (Call b : calls) {
        if (Precedence.PROGRAM_ORDER.precedes(a, b)
            || origins.getOrDefault(b, List.of()).contains(a)) {
          causes.add(List.of(a, b));
        }
      }
    }
    for (Call via : calls) {
      for (Call a : calls) {
        for (Call b : calls) {
          if (causes.contains(List.of(a, via)) && causes.contains(List.of(via, b))) {
            causes.add(List.of(a, b));
          }
        }
      }
    }
    Precedence before = (a, b) -> causes.contains(List.of(a, b));
    return origins.keySet().stream()
        .map(Call::thread)
        .distinct()
        .allMatch(
            thread ->
                BruteForce.anyOrder(calls, before, List.of(), view -> sees(view, thread), true));
  }

  private boolean sees(List<Call> view, int thread) {
    Map<Object, List<Call>> made = new HashMap<>();
    for (Call call : view) {
      List<Call> now = made.getOrDefault(call.key(), List.of());
      if (call.thread() == thread && !now.equals(origins.getOrDefault(call, now))) {
        return false;
      }
      if (writes(call)) {
        made.put(call.key(), join(is(call, "append") ? now : List.of(), List.of(call)));
      }
    }
    return true;
  }
}
