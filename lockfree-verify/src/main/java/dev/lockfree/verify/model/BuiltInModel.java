package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One of the {@link Models}. Besides stepping, it can read Jepsen's events, which give a call as a
 * name and one value at each end.
 *
 * @param <S> the state
 */
public abstract class BuiltInModel<S> implements Model<S> {

  /** Which object a model describes. */
  public enum Kind {
    /** First in, first out. */
    QUEUE,
    /** A bag. */
    UNORDERED_QUEUE,
    /** Last in, first out. */
    STACK,
    /** Least first. */
    PRIORITY_QUEUE,
    /** Elements without order or repeats. */
    SET,
    /** One value. */
    REGISTER,
    /** One value, with compare-and-set. */
    CAS_REGISTER,
    /** Registers read and written in transactions. */
    MULTI_REGISTER,
    /** A string for each key. */
    KV,
    /** A lock with no owner. */
    MUTEX,
    /** Lists read and appended to in transactions. */
    LIST_APPEND,
    /** A number that is added to. */
    COUNTER;

    /** Returns the name on the command line, such as {@code cas-register}. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * A completed call as the model takes it.
   *
   * @param invocation the call, with any argument that only its completion told
   * @param result its result
   */
  public record Completion(Invocation invocation, @Nullable Object result) {}

  private final Kind kind;
  private final List<String> operations;

  BuiltInModel(Kind kind, String... operations) {
    this.kind = kind;
    this.operations = List.of(operations);
  }

  /** Returns which model this is. */
  public final Kind kind() {
    return kind;
  }

  /** Returns the names of the operations. */
  public final List<String> operations() {
    return operations;
  }

  /**
   * Reads an {@code invoke} event.
   *
   * @param name the event's {@code f}, in any letter case
   * @param value the event's {@code value}
   * @throws IllegalArgumentException if there is no such operation, or the value does not suit it
   */
  public final Invocation invocation(String name, @Nullable Object value) {
    if (value == null && operations.contains("txn") && name.equalsIgnoreCase("read")) {
      return Invocation.of("txn"); // It tells its keys only when it completes.
    }
    return readInvocation(isTransaction(value) ? "txn" : operation(name), value);
  }

  /** Returns whether an event with this {@code f} and value is meant for one of the operations. */
  public final boolean has(String name, @Nullable Object value) {
    return operations.contains(unalias(name.toLowerCase(Locale.ROOT))) || isTransaction(value);
  }

  /** Whether a value is a transaction of this model, whatever the event calls it. */
  boolean isTransaction(@Nullable Object value) {
    return false;
  }

  /**
   * Reads the {@code ok} event of a call that {@link #invocation} read.
   *
   * @throws IllegalArgumentException if the value does not suit the call
   */
  public abstract Completion completion(Invocation invocation, @Nullable Object value);

  /**
   * Returns the model's own spelling of an operation, which may be given in any letter case or by a
   * usual short name such as {@code enq}.
   *
   * @throws IllegalArgumentException if there is no such operation
   */
  public final String operation(String name) {
    int index = operations.indexOf(name);
    if (index < 0) {
      index = operations.indexOf(unalias(name.toLowerCase(Locale.ROOT)));
    }
    if (index < 0) {
      throw unknown(name);
    }
    return operations.get(index);
  }

  /**
   * Checks that a call is one of this model's.
   *
   * @throws IllegalArgumentException if there is no such operation, or its arguments do not suit it
   */
  public final void validate(Invocation invocation) {
    String operation = invocation.operation();
    if (!operations.contains(operation)) {
      throw unknown(operation);
    }
    int arity =
        switch (operation) {
          case "dequeue", "pop", "poll", "peek", "read", "get", "acquire", "release", "drain" -> 0;
          case "cas" -> 2;
          case "txn" -> invocation.arguments().size();
          default -> 1;
        };
    if (invocation.arguments().size() != arity) {
      throw new IllegalArgumentException(
          operation + " takes " + arity + " arguments, unlike " + Values.brief(invocation));
    }
    validateArguments(invocation);
  }

  /** Checks the arguments of a call that has the right number of them. */
  void validateArguments(Invocation invocation) {
    if (invocation.arguments().size() == 1
        && (invocation.argument(0) == null || !takesAnyValue())) {
      readInvocation(invocation.operation(), invocation.argument(0));
    }
  }

  /** Whether every argument but nil suits the model. */
  boolean takesAnyValue() {
    return true;
  }

  /** Returns whether the operation returns a value, so that a report should show its result. */
  public abstract boolean returnsValue(Invocation invocation);

  @Override
  public final String toString() {
    return kind.toString();
  }

  abstract Invocation readInvocation(String operation, @Nullable Object value);

  String unalias(String name) {
    return name;
  }

  final IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "unknown operation '"
            + Values.clip(name)
            + "': "
            + kind
            + " has "
            + String.join(", ", operations));
  }

  /** Completes a call whose {@code ok} event only repeats its one argument, or first tells it. */
  static Completion echo(Invocation invocation, @Nullable Object value) {
    boolean toldLate = invocation.argument(0) == null && value != null;
    return new Completion(
        toldLate ? Invocation.of(invocation.operation(), value) : invocation, null);
  }
}
