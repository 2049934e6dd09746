package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a call on a register, a list or a string.
 *
 * @param key the register or list within the call's object
 */
record Access(Type type, Object key, @Nullable Object value) {
  /** The key of an object that has only one. */
  static final Object WHOLE = "";

  enum Type {
    READ,
    /** A read of anything but the value: a compare-and-set that failed. */
    READ_OTHER,
    WRITE,
    APPEND
  }

  /** Whether the call's result, if it has one, is of a form that {@link #of} can take apart. */
  static boolean isPlain(Call call) {
    return switch (call.invocation().operation()) {
      case "txn" ->
          !call.hasResult()
              || (call.result() instanceof List<?> seen && seen.size() == countReads(call));
      case "cas" -> call.isPending() || call.result() instanceof Boolean;
      case "read", "get" -> true;
      default -> !call.hasResult() || call.result() == null;
    };
  }

  private static int countReads(Call transaction) {
    int reads = 0;
    for (Object part : transaction.invocation().arguments()) {
      reads += part instanceof Invocation access && access.operation().equals("read") ? 1 : 0;
    }
    return reads;
  }

  /** Returns a call's steps in order, without the reads whose result is not known. */
  static List<Access> of(Call call) {
    Invocation invocation = call.invocation();
    return switch (invocation.operation()) {
      case "txn" -> ofTransaction(call);
      case "write" -> List.of(new Access(Type.WRITE, WHOLE, invocation.argument(0)));
      case "put" -> List.of(new Access(Type.WRITE, WHOLE, Calls.text(call)));
      case "append" -> List.of(new Access(Type.APPEND, WHOLE, Calls.text(call)));
      case "cas" ->
          Boolean.FALSE.equals(call.result())
              ? List.of(new Access(Type.READ_OTHER, WHOLE, invocation.argument(0)))
              : List.of(
                  new Access(Type.READ, WHOLE, invocation.argument(0)),
                  new Access(Type.WRITE, WHOLE, invocation.argument(1)));
      default ->
          call.hasResult() ? List.of(new Access(Type.READ, WHOLE, call.result())) : List.of();
    };
  }

  private static List<Access> ofTransaction(Call call) {
    List<?> results = call.result() instanceof List<?> seen ? seen : List.of();
    List<Access> steps = new ArrayList<>(call.invocation().arguments().size());
    int reads = 0;
    for (Object argument : call.invocation().arguments()) {
      Invocation part = (Invocation) requireNonNull(argument);
      Object key = requireNonNull(part.argument(0));
      if (!part.operation().equals("read")) {
        Type type = part.operation().equals("write") ? Type.WRITE : Type.APPEND;
        steps.add(new Access(type, key, part.argument(1)));
      } else if (reads < results.size()) {
        steps.add(new Access(Type.READ, key, results.get(reads++)));
      }
    }
    return steps;
  }

  /** Whether a call that is no transaction has a read. */
  static boolean reads(Call call) {
    List<Access> steps = of(call);
    return !steps.isEmpty() && steps.get(0).isRead();
  }

  boolean isRead() {
    return type == Type.READ || type == Type.READ_OTHER;
  }
}
