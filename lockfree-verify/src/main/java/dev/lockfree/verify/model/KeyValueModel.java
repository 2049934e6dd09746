package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The string under one key of a store. The key is the call's, so each is an object of its own. */
final class KeyValueModel extends BuiltInModel<String> {
  private final String initial;

  KeyValueModel(@Nullable Object value) {
    super(Kind.KV, "get", "put", "append");
    initial = text(value);
  }

  @Override
  public String initial() {
    return initial;
  }

  @Override
  public List<Step<String>> step(String state, int thread, Invocation invocation) {
    return switch (invocation.operation()) {
      case "get" -> Step.only(state, state);
      case "put" -> Step.only(null, text(invocation.argument(0)));
      case "append" -> Step.only(null, state.concat(text(invocation.argument(0))));
      default -> throw unknown(invocation.operation());
    };
  }

  @Override
  public String show(String state) {
    return '"' + state + '"';
  }

  private static String text(@Nullable Object value) {
    if (value instanceof String || value instanceof Number) {
      return value.toString();
    }
    throw new IllegalArgumentException("kv holds strings, not " + Values.brief(value));
  }

  @Override
  boolean takesAnyValue() {
    return false;
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    return operation.equals("get")
        ? Invocation.of(operation)
        : Invocation.of(operation, text(value));
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    return new Completion(
        invocation, returnsValue(invocation) && value != null ? text(value) : null);
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return invocation.operation().equals("get");
  }
}
