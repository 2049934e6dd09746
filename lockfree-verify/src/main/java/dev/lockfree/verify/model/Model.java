package dev.lockfree.verify.model;

import dev.lockfree.verify.history.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sequential specification.
 *
 * @param <S> the state: never null, never changed, and compared by {@code equals} and {@code
 *     hashCode}
 */
public interface Model<S> {
  /** Returns the state before any call. */
  S initial();

  /**
   * Returns everything that {@code invocation} may do in {@code state}. An empty list means that
   * the call blocks there. This must be a pure function; what it throws reaches the checker's
   * caller.
   */
  List<Step<S>> step(S state, int thread, Invocation invocation);

  /** Returns {@code state} as a report should show it. */
  default String show(S state) {
    return String.valueOf(state);
  }

  /**
   * One thing that a call may do.
   *
   * @param result what it returns, compared by {@link java.util.Objects#deepEquals}; null for
   *     nothing
   * @param next the state after it
   * @param <S> the model's state
   */
  record Step<S>(@Nullable Object result, S next) {
    /** Returns the steps of a call that can do just one thing. */
    public static <S> List<Step<S>> only(@Nullable Object result, S next) {
      return List.of(new Step<>(result, next));
    }
  }
}
