package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One value, which may be null. {@code cas} returns whether it wrote. */
final class RegisterModel extends BuiltInModel<Optional<Object>> {
  private final Optional<Object> initial;

  RegisterModel(Kind kind, @Nullable Object value) {
    super(kind, "read", "write", "cas");
    initial = Optional.ofNullable(value);
  }

  @Override
  public Optional<Object> initial() {
    return initial;
  }

  @Override
  public List<Step<Optional<Object>>> step(
      Optional<Object> state, int thread, Invocation invocation) {
    return switch (invocation.operation()) {
      case "read" -> Step.only(state.orElse(null), state);
      case "write" -> Step.only(null, Optional.ofNullable(invocation.argument(0)));
      case "cas" ->
          Objects.equals(state.orElse(null), invocation.argument(0))
              ? Step.only(true, Optional.ofNullable(invocation.argument(1)))
              : Step.only(false, state);
      default -> throw unknown(invocation.operation());
    };
  }

  @Override
  public String show(Optional<Object> state) {
    return Values.show(state.orElse(null));
  }

  @Override
  Invocation readInvocation(String operation, @Nullable Object value) {
    if (!operation.equals("cas")) {
      return operation.equals("read") ? Invocation.of(operation) : Invocation.of(operation, value);
    }
    if (value instanceof List<?> pair && pair.size() == 2) {
      return Invocation.of(operation, pair.get(0), pair.get(1));
    }
    throw new IllegalArgumentException("cas needs [old new], not " + Values.brief(value));
  }

  @Override
  public Completion completion(Invocation invocation, @Nullable Object value) {
    return switch (invocation.operation()) {
      case "read" -> new Completion(invocation, value);
      case "write" -> echo(invocation, value);
      default -> new Completion(invocation, !Boolean.FALSE.equals(value));
    };
  }

  @Override
  public boolean returnsValue(Invocation invocation) {
    return !invocation.operation().equals("write");
  }
}
