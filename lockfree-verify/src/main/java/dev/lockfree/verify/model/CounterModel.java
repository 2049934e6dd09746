package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A 64-bit counter. {@code add} takes any whole number, and returns nothing. */
final class CounterModel extends BuiltInModel<Long> {
  private final Long initial;

  CounterModel(Object start) {
    super(Kind.COUNTER, "add", "read");
    initial = whole(start);
  }

  @Override
  public Long initial() {
    return initial;
  }

  @Override
  public List<Step<Long>> step(Long state, int thread, Invocation invocation) {
    return switch (invocation.operation()) {
      case "read" -> Step.only(state, state);
      case "add" -> Step.only(null, state + whole(invocation.argument(0)));
      default -> throw unknown(invocation.operation());
    };
  }

  private static long whole(@Nullable Object value) {
    if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return ((Number) value).longValue();
    }
    throw new IllegalArgumentException(
        "a counter holds whole numbers of 64 bits, not " + Values.brief(value));
  }

  @Override
  boolean takesAnyValue() {
    return false;
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    return operation.equals("read")
        ? Invocation.of(operation)
        : Invocation.of(operation, whole(value));
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    return new Completion(
        invocation, returnsValue(invocation) && value != null ? (Object) whole(value) : null);
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return invocation.operation().equals("read");
  }
}
