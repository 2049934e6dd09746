package dev.lockfree.verify.check.support;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Helpers for the checker's working form of a history: an array in order of invocation. */
public final class Calls {
  private Calls() {}

  public static Call[] toArray(List<Call> calls) {
    return calls.toArray(new Call[0]);
  }

  public static List<Call> select(Call[] calls, int[] indexes) {
    List<Call> selected = new ArrayList<>(indexes.length);
    for (int index : indexes) {
      selected.add(calls[index]);
    }
    return selected;
  }

  /** Returns the indexes of the completed calls, in order of return. */
  public static int[] byReturn(Call[] calls) {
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

  public static Call[] filter(Call[] calls, Predicate<Call> test) {
    return Stream.of(calls).filter(test).toArray(Call[]::new);
  }

  /** Returns the calls with {@code fresh} in place of the one that has its id. */
  public static Call[] replace(Call[] calls, Call fresh) {
    return Stream.of(calls)
        .map(call -> call.id() == fresh.id() ? fresh : call)
        .toArray(Call[]::new);
  }

  public static Call withInvocation(Call call, Invocation invocation) {
    return new Call(
        call.id(),
        call.thread(),
        call.key(),
        invocation,
        call.result(),
        call.invoked(),
        call.returned(),
        call.line(),
        call.returnLine());
  }

  public static Map<Call, Integer> indexes(Call[] calls) {
    Map<Call, Integer> indexes = new IdentityHashMap<>();
    for (int i = 0; i < calls.length; i++) {
      indexes.put(calls[i], i);
    }
    return indexes;
  }

  /** Returns the calls of {@code all} that have the ids of {@code some}. */
  public static List<Call> originalsOf(Call[] some, Call[] all) {
    Set<Integer> ids = Stream.of(some).map(Call::id).collect(Collectors.toSet());
    return List.of(filter(all, call -> ids.contains(call.id())));
  }

  /** Maps an order of stand-ins back, leaving out those that stand for nothing. */
  public static @Nullable List<Call> restore(
      @Nullable List<Call> order, Map<Call, Call> originals) {
    return order == null
        ? null
        : order.stream()
            .filter(originals::containsKey)
            .map(call -> requireNonNull(originals.get(call)))
            .toList();
  }

  /** Merges the orders of separate objects, each call going at the first moment that it can. */
  public static @Nullable List<Call> merge(List<Answer> parts) {
    List<Call> all = new ArrayList<>();
    Ints moments = new Ints();
    for (Answer part : parts) {
      List<Call> order = part.order();
      if (order == null) {
        return null;
      }
      int moment = 0;
      for (Call call : order) {
        moment = Math.max(moment, call.invoked());
        moments.add(moment);
        all.add(call);
      }
    }
    return select(toArray(all), Ints.sortedBy(Ints.upTo(all.size()), moments::get));
  }

  public static boolean haveOneKey(Call[] calls) {
    for (Call call : calls) {
      if (!Objects.equals(call.key(), calls[0].key())) {
        return false;
      }
    }
    return true;
  }

  public static List<Call[]> splitByKey(Call[] calls) {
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
  public static int number(Map<@Nullable Object, Integer> numbers, @Nullable Object value) {
    Integer number = numbers.get(value);
    if (number == null) {
      number = numbers.size();
      numbers.put(value, number);
    }
    return number;
  }

  /** Returns whether a call on a built-in model, with its result, cannot have changed anything. */
  public static boolean onlyObserves(Call call) {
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

  /** Whether a call on a queue or stack adds its argument. */
  public static boolean isAdd(Call call) {
    return !call.invocation().arguments().isEmpty();
  }

  /** The string that a call on {@code kv} puts or appends. */
  public static String text(Call update) {
    return String.valueOf(update.invocation().argument(0));
  }

  /** Returns the call with its result forgotten, and free to take effect later or never. */
  public static Call asPending(Call call) {
    return call.isPending() ? call : call.withPositions(call.invoked(), Call.NEVER);
  }
}
