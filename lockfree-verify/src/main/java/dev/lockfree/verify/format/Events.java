package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.FormatException.quote;

import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.BuiltInModel.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs each process's invocations with its completions, as calls of one model. */
final class Events implements EventSink {
  private static final String HINT = "; if values are [key value] tuples, pass --independent";

  private record Open(
      int handle,
      int line,
      @Nullable Object key,
      String name,
      Invocation invocation,
      @Nullable Absent argument) {}

  final BuiltInModel<?> model;
  final boolean independent;
  private final History.Builder history = History.builder();
  private final Processes processes = new Processes();
  private final Map<Integer, Open> open = new HashMap<>();

  /** Open drains whose clients log each dequeue as a call of its own. */
  private final Map<Integer, Open> draining = new HashMap<>();

  /** One instance for each of the first calls, which saves memory when there are few values. */
  private final Map<Invocation, Invocation> shared = new HashMap<>();

  private final MissingValues missing = new MissingValues();

  /** What there is to say of this reading, in case it is the one that is chosen. */
  final List<FormatWarning> warnings = new ArrayList<>();

  Events(BuiltInModel<?> model, boolean independent) {
    this.model = model;
    this.independent = independent;
  }

  static boolean isNemesis(@Nullable Object process) {
    return !(process instanceof Long) && name(process).startsWith("nemesis");
  }

  /** Returns a word in lower case and without its colon. It is empty for nil. */
  static String name(@Nullable Object word) {
    String name =
        word instanceof Keyword keyword
            ? keyword.folded
            : word == null ? "" : word.toString().toLowerCase(Locale.ROOT);
    return name.equals("nil") ? "" : (name.startsWith(":") ? name.substring(1) : name).strip();
  }

  static FormatException noCall(int line, @Nullable Object process) {
    return new FormatException(
        line, "process " + quote(process) + " completes a call that it did not invoke");
  }

  @Override
  public void add(
      int line,
      @Nullable Object process,
      @Nullable Object type,
      @Nullable Object operation,
      @Nullable Object key,
      @Nullable Object given)
      throws FormatException {
    if (isNemesis(process)) {
      return;
    }
    Absent absent = given instanceof Absent none ? none : null;
    Object value = absent != null ? null : given instanceof Unfinished last ? last.value() : given;
    String kind = name(type);
    String name = name(operation);
    boolean invokes =
        switch (kind) {
          case "invoke" -> true;
          case "ok", "fail", "info" -> false;
          default ->
              throw new FormatException(
                  line, "unknown type " + quote(type) + ": it is invoke, ok, fail or info");
        };
    try {
      int thread = processes.thread(readable(process));
      if (thread < 0 && !open.containsKey(thread) && isNoCall(line, thread, kind, name, value)) {
        return;
      }
      if (absent == null) {
        missing.present(value == null);
      }
      if (given instanceof Unfinished last
          && isCut(line, invokes ? null : open.get(thread), last)) {
        return;
      }
      if (invokes) {
        invoke(line, thread, name, readable(key), usable(value), absent);
      } else {
        complete(line, thread, kind, name, readable(key), value, absent);
      }
    } catch (IllegalArgumentException e) {
      boolean known = model.has(name, value);
      if (!known && name.isEmpty()) {
        throw new FormatException(line, "the event has no 'f'");
      }
      if (known
          && absent != null
          && !(key instanceof Unreadable || process instanceof Unreadable)) {
        throw new FormatException(
            line, "the event has no 'value'" + MissingValues.found(absent.otherKeys()));
      }
      boolean tuple = known && !independent && isPair(value) && !isTransaction(value);
      throw new FormatException(line, e.getMessage() + (tuple ? HINT : ""));
    }
  }

  /** Warns of the value with which the file ends, and returns whether to leave its event out. */
  private boolean isCut(int line, @Nullable Open call, Unfinished last) {
    if (call == null || !model.returnsValue(call.invocation)) {
      warnings.add(CutResult.unended(line));
      return false;
    }
    CutResult result = new CutResult(last.text(), history.build(), model);
    warnings.add(result.warning(line));
    return result.isCut();
  }

  /** Whether an event of a process that has a name and no open call is a note by a helper. */
  private boolean isNoCall(int line, int thread, String kind, String name, @Nullable Object value) {
    if (kind.equals("info")) {
      return true;
    } else if (model.has(name, independent && isPair(value) ? part(value, 1) : value)) {
      return false;
    }
    try {
      model.operation(name);
    } catch (IllegalArgumentException e) {
      String problem = name.isEmpty() ? "the event has no 'f'" : String.valueOf(e.getMessage());
      processes.suspect(thread, new FormatException(line, problem));
    }
    return true;
  }

  private static @Nullable Object readable(@Nullable Object value) {
    if (value instanceof Unreadable unreadable) {
      throw new IllegalArgumentException(unreadable.problem());
    }
    return value;
  }

  private @Nullable Object usable(@Nullable Object value) {
    return value instanceof Symbol word && model.kind() == Kind.KV ? word.name() : readable(value);
  }

  private static boolean isPair(@Nullable Object value) {
    return value instanceof List<?> pair && pair.size() == 2;
  }

  private static boolean isTransaction(@Nullable Object value) {
    return value instanceof List<?> parts
        && !parts.isEmpty()
        && parts.get(0) instanceof List<?> access
        && access.size() == 3
        && List.of("r", "read", "w", "write", "append").contains(name(access.get(0)));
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
      int thread,
      String operation,
      @Nullable Object key,
      @Nullable Object value,
      @Nullable Absent absent)
      throws FormatException {
    Object argument = independent ? part(value, 1) : value;
    Invocation invocation = model.invocation(operation, argument);
    if (invocation.arguments().isEmpty() && isTransaction(argument)) {
      throw new IllegalArgumentException(
          operation + " is invoked with a transaction; pass --model rw-register or list-append");
    }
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
    processes.addClient(thread);
    int handle = history.invoke(thread, object, invocation, line);
    Absent lacking = invocation.arguments().isEmpty() ? null : absent;
    Open earlier = open.put(thread, new Open(handle, line, object, operation, invocation, lacking));
    if (earlier == null) {
      return;
    }
    if (earlier.invocation.operation().equals("drain")
        && invocation.operation().equals("dequeue")
        && draining.putIfAbsent(thread, earlier) == null) {
      return;
    }
    throw new FormatException(
        line,
        "process "
            + quote(processes.name(thread))
            + " invokes again while its call on line "
            + earlier.line
            + " is open");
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
      int thread,
      String type,
      String operation,
      @Nullable Object key,
      @Nullable Object value,
      @Nullable Absent absent)
      throws FormatException {
    Open own = open.remove(thread);
    Open call = own == null ? draining.remove(thread) : own;
    if (call == null) {
      throw noCall(line, processes.name(thread));
    }
    boolean ok = type.equals("ok");
    Object whole = ok ? usable(value) : null;
    Object object = independent ? (ok && key == null ? part(whole, 0) : null) : key;
    if (!(operation.equals(call.name)
            || model.operation(operation).equals(call.invocation.operation()))
        || (object != null && !object.equals(call.key))) {
      throw new FormatException(
          line, "the operation or key differs from that of the call on line " + call.line);
    }
    if (call.argument != null && (ok ? absent != null : type.equals("info"))) {
      missing.needed(call.line, call.argument);
    } else if (ok && absent != null && isRead(call.invocation)) {
      missing.needed(line, absent);
    }
    if (ok) {
      Object result = independent ? part(whole, 1) : whole;
      BuiltInModel.Completion completion =
          model.completion(
              call.invocation, own == null && result instanceof Collection ? List.of() : result);
      history.complete(call.handle, completion.invocation(), completion.result(), line);
    } else if (type.equals("fail") && call.invocation.operation().equals("txn")) {
      history.abort(call.handle, line);
    } else if (type.equals("fail") || own == null) {
      history.cancel(call.handle);
    }
  }

  private boolean isRead(Invocation invocation) {
    return invocation.arguments().isEmpty() && model.returnsValue(invocation);
  }

  HistoryFile finish(boolean textbook) throws FormatException {
    processes.reportUnknownOperations(warnings::add);
    for (Open call : open.values()) {
      if (call.argument != null) {
        missing.needed(call.line, call.argument);
      }
    }
    missing.report(warnings::add);
    for (Open drain : draining.values()) {
      history.cancel(drain.handle);
    }
    History whole = history.build();
    EmptyPass.report(whole, model, warnings::add);
    return new HistoryFile(whole, processes.names(), textbook);
  }
}
