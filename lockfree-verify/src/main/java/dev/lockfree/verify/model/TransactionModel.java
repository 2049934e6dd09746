package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A store with one operation, {@code txn}. Each of its arguments is an invocation, {@code
 * read(key)} or the store's one update of a key with a value, and its result lists what the reads
 * saw.
 */
abstract sealed class TransactionModel<S> extends BuiltInModel<S>
    permits MultiRegisterModel, ListAppendModel {
  private final String update;

  TransactionModel(Kind kind, String update) {
    super(kind, "txn");
    this.update = update;
  }

  /** Returns what a read saw, as {@link #step} gives it. */
  abstract @Nullable Object seen(@Nullable Object value);

  /** Returns the reads and updates of a call. */
  final List<Invocation> accesses(Invocation invocation) {
    if (!invocation.operation().equals("txn")) {
      throw unknown(invocation.operation());
    }
    List<Invocation> accesses = new ArrayList<>(invocation.arguments().size());
    for (Object argument : invocation.arguments()) {
      if (!(argument instanceof Invocation access)) {
        throw new IllegalArgumentException("txn takes invocations, not " + Values.brief(argument));
      }
      String name = access.operation();
      if (access.arguments().size() != (name.equals("read") ? 1 : name.equals(update) ? 2 : -1)) {
        throw new IllegalArgumentException(
            "txn holds reads and " + update + "s, not " + Values.brief(access));
      }
      requireKey(access.argument(0));
      accesses.add(access);
    }
    return accesses;
  }

  @Override
  final void validateArguments(Invocation invocation) {
    accesses(invocation);
  }

  @Override
  final Invocation readInvocation(String operation, @Nullable Object value) {
    return read(value, false).invocation();
  }

  @Override
  final boolean isTransaction(@Nullable Object value) {
    return value instanceof List<?> parts
        && !parts.isEmpty()
        && parts.get(0) instanceof List<?> access
        && access.size() == 3
        && List.of("read", update).contains(accessName(access.get(0)));
  }

  /** Elle needs no name for a transaction, and some clients name it for what it holds. */
  @Override
  final String unalias(String name) {
    return name.isEmpty() || List.of("read", update).contains(accessName(name)) ? "txn" : name;
  }

  @Override
  public final Completion completion(Invocation invocation, @Nullable Object value) {
    Completion completion = read(value, true);
    if (invocation.arguments().isEmpty()
        && completion.result() instanceof List<?> reads
        && reads.size() == completion.invocation().arguments().size()) {
      return completion;
    } else if (!completion.invocation().equals(invocation)) {
      throw new IllegalArgumentException(
          Values.brief(completion.invocation()) + " does not complete " + Values.brief(invocation));
    }
    return new Completion(invocation, completion.result());
  }

  private Completion read(@Nullable Object value, boolean completed) {
    if (!(value instanceof List<?> parts)) {
      throw malformed(value);
    }
    List<@Nullable Object> accesses = new ArrayList<>(parts.size());
    List<@Nullable Object> reads = new ArrayList<>();
    for (Object part : parts) {
      if (!(part instanceof List<?> access) || access.size() < 2 || access.size() > 3) {
        throw malformed(part);
      }
      String name = accessName(access.get(0));
      Object key = requireKey(access.get(1));
      if (name.equals("read")) {
        accesses.add(Invocation.of(name, key));
        reads.add(completed ? seen(access.size() == 3 ? access.get(2) : null) : null);
      } else if (access.size() == 3 && name.equals(update)) {
        accesses.add(Invocation.of(update, key, access.get(2)));
      } else {
        throw malformed(part);
      }
    }
    return new Completion(new Invocation("txn", Collections.unmodifiableList(accesses)), reads);
  }

  private static String accessName(@Nullable Object word) {
    String name = String.valueOf(word).toLowerCase(Locale.ROOT);
    return switch (name) {
      case "r", ":r", "read", ":read" -> "read";
      case "w", ":w", "write", ":write" -> "write";
      case "a", ":a", "append", ":append" -> "append";
      default -> name;
    };
  }

  static Object requireKey(@Nullable Object key) {
    if (key == null) {
      throw new IllegalArgumentException("a transaction's key cannot be nil");
    }
    return key;
  }

  private IllegalArgumentException malformed(@Nullable Object value) {
    return new IllegalArgumentException(
        "txn needs a list of [read key value] and ["
            + update
            + " key value], not "
            + Values.brief(value));
  }

  @Override
  public final boolean returnsValue(Invocation invocation) {
    return true;
  }
}
