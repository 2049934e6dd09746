package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.FormatException.quote;

import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs each process's invocations with its completions, whichever format they came in. */
final class Events {
  private static final String HINT = "; if values are [key value] tuples, pass --independent";

  private record Open(int handle, int line, @Nullable Object key, Invocation invocation) {}

  private final BuiltInModel<?> model;
  private final boolean independent;
  private final History.Builder history = History.builder();
  private final Map<Integer, Open> open = new HashMap<>();
  private final Map<String, Integer> named = new HashMap<>();

  /** One instance for each of the first calls, which saves memory when there are few values. */
  private final Map<Invocation, Invocation> shared = new HashMap<>();

  private boolean any;

  Events(BuiltInModel<?> model, boolean independent) {
    this.model = model;
    this.independent = independent;
  }

  static boolean isNemesis(@Nullable Object process) {
    return !(process instanceof Long) && name(process).startsWith("nemesis");
  }

  private static String name(@Nullable Object word) {
    String name =
        word instanceof Keyword keyword
            ? keyword.folded
            : String.valueOf(word).toLowerCase(Locale.ROOT);
    return (name.startsWith(":") ? name.substring(1) : name).strip();
  }

  static FormatException noCall(int line, @Nullable Object process) {
    return new FormatException(
        line, "process " + quote(process) + " completes a call that it did not invoke");
  }

  void add(
      int line,
      @Nullable Object process,
      @Nullable Object type,
      @Nullable Object operation,
      @Nullable Object key,
      @Nullable Object value)
      throws FormatException {
    any = true; // A run in which only the nemesis acted is a history too, with no call.
    if (isNemesis(process)) {
      return;
    }
    try {
      String kind = name(type);
      switch (kind) {
        case "invoke" -> invoke(line, process, name(operation), key, value);
        case "ok", "fail", "info" -> complete(line, process, kind, name(operation), key, value);
        default ->
            throw new FormatException(
                line, "unknown type " + quote(type) + ": it is invoke, ok, fail or info");
      }
    } catch (IllegalArgumentException e) {
      boolean tuple =
          !independent && isPair(value) && !String.valueOf(e.getMessage()).startsWith("unknown");
      throw new FormatException(line, e.getMessage() + (tuple ? HINT : ""));
    }
  }

  private static boolean isPair(@Nullable Object value) {
    return value instanceof List<?> pair && pair.size() == 2;
  }

  private static @Nullable Object part(@Nullable Object tuple, int index) {
    if (tuple instanceof List<?> pair && pair.size() == 2) {
      return pair.get(index);
    }
    throw new IllegalArgumentException(
        "with independent keys a value is [key value], not " + quote(tuple));
  }

  private void invoke(
      int line,
      @Nullable Object process,
      String operation,
      @Nullable Object key,
      @Nullable Object value)
      throws FormatException {
    Invocation invocation = model.invocation(operation, independent ? part(value, 1) : value);
    if (!independent && isPair(value) && looksKeyed(invocation, value)) {
      throw new IllegalArgumentException(operation + " cannot be invoked with " + quote(value));
    }
    Invocation known =
        shared.size() < 256 ? shared.putIfAbsent(invocation, invocation) : shared.get(invocation);
    invocation = known == null ? invocation : known;
    Object object = independent ? part(value, 0) : key;
    if (independent && key != null) {
      object = Arrays.<@Nullable Object>asList(key, object);
    }
    int thread = thread(process);
    Open earlier =
        open.put(
            thread,
            new Open(history.invoke(thread, object, invocation, line), line, object, invocation));
    if (earlier != null) {
      throw new FormatException(
          line,
          "process "
              + quote(process)
              + " invokes again while its call on line "
              + earlier.line
              + " is open");
    }
  }

  /** Tuples read as plain values would give a verdict on another history, so they are refused. */
  private static boolean looksKeyed(Invocation invocation, @Nullable Object pair) {
    Object first = part(pair, 0);
    Object second = part(pair, 1);
    return first != null
        && !(first instanceof List)
        && (invocation.arguments().isEmpty()
            ? second == null
            : invocation.operation().equals("cas") && isPair(second));
  }

  private void complete(
      int line,
      @Nullable Object process,
      String type,
      String operation,
      @Nullable Object key,
      @Nullable Object value)
      throws FormatException {
    Open call = open.remove(thread(process));
    if (call == null) {
      throw noCall(line, process);
    }
    boolean ok = type.equals("ok");
    Object object = independent ? (ok && key == null ? part(value, 0) : null) : key;
    if (!model.operation(operation).equals(call.invocation.operation())
        || (object != null && !object.equals(call.key))) {
      throw new FormatException(
          line, "the operation or key differs from that of the call on line " + call.line);
    }
    if (ok) {
      BuiltInModel.Completion completion =
          model.completion(call.invocation, independent ? part(value, 1) : value);
      history.complete(call.handle, completion.invocation(), completion.result(), line);
    } else if (type.equals("fail")) {
      history.cancel(call.handle);
    }
  }

  private int thread(@Nullable Object process) {
    if (process instanceof Long number && number >= 0 && number <= Integer.MAX_VALUE) {
      return number.intValue();
    }
    String name = String.valueOf(process);
    Integer known = named.get(name);
    if (known == null) {
      known = name.matches("0|[1-9][0-9]{0,8}") ? Integer.parseInt(name) : -1 - named.size();
      named.put(name, known);
    }
    return known;
  }

  HistoryFile finish() throws FormatException {
    if (!any) {
      throw new FormatException(
          0,
          "there is no usable event: a history is Jepsen's EDN, JSON or log, or lines like q Enq(x)"
              + " A");
    }
    Map<Integer, String> names = new HashMap<>();
    for (Map.Entry<String, Integer> entry : named.entrySet()) {
      names.put(entry.getValue(), entry.getKey());
    }
    return new HistoryFile(history.build(), Collections.unmodifiableMap(names));
  }
}
