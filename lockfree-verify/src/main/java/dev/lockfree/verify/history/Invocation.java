package dev.lockfree.verify.history;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * An operation with its arguments, such as {@code enqueue(1)}.
 *
 * @param operation the operation's name
 * @param arguments its arguments, which may be null and must not change afterwards
 */
public record Invocation(String operation, List<@Nullable Object> arguments) {
  /** Rejects a missing name or list. The list is not copied. */
  public Invocation {
    Objects.requireNonNull(operation, "operation");
    Objects.requireNonNull(arguments, "arguments");
  }

  /** Returns an invocation of {@code operation} with a copy of the given arguments. */
  public static Invocation of(String operation, @Nullable Object... arguments) {
    return new Invocation(
        operation,
        switch (arguments.length) {
          case 0 -> Collections.<@Nullable Object>emptyList();
          case 1 -> Collections.<@Nullable Object>singletonList(arguments[0]);
          default ->
              Collections.unmodifiableList(Arrays.<@Nullable Object>asList(arguments.clone()));
        });
  }

  /** Returns the argument at {@code index}, counting from 0. */
  public @Nullable Object argument(int index) {
    return arguments.get(index);
  }

  // Written out, here and below, because a record's own methods take tens of milliseconds to link.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Invocation that
        && operation.equals(that.operation)
        && arguments.equals(that.arguments);
  }

  @Override
  public int hashCode() {
    return 31 * operation.hashCode() + arguments.hashCode();
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", operation.concat("("), ")");
    for (Object argument : arguments) {
      text.add(String.valueOf(argument));
    }
    return text.toString();
  }
}
