package dev.lockfree.verify.history;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call in a history, from its invocation to its return.
 *
 * <p>Positions order the events of a history and mean nothing else. A call that never returned is
 * <em>pending</em>: it may have taken effect at any moment after its invocation, or not at all.
 *
 * @param id the call's index in the history that it was built in
 * @param thread the thread or process that made the call
 * @param key the object called, if there are several; each starts in the model's initial state
 * @param invocation the operation and its arguments
 * @param result what it returned (null for nothing), or {@link #UNKNOWN_RESULT}
 * @param invoked the position of the invocation
 * @param returned the position of the return, or {@link #NEVER}
 * @param line the line of the invocation in a file, or 0
 * @param returnLine the line of the completion in a file, or 0
 */
public record Call(
    int id,
    int thread,
    @Nullable Object key,
    Invocation invocation,
    @Nullable Object result,
    int invoked,
    int returned,
    int line,
    int returnLine) {

  /** The return position of a pending call. */
  public static final int NEVER = Integer.MAX_VALUE;

  /** The result of a call that is pending or did not report one. It matches any result. */
  public static final Object UNKNOWN_RESULT = Unknown.RESULT;

  private enum Unknown {
    RESULT;

    @Override
    public String toString() {
      return "?";
    }
  }

  /** Checks the positions, and gives a pending call {@link #UNKNOWN_RESULT}. */
  public Call {
    Objects.requireNonNull(invocation, "invocation");
    if (invoked < 0 || returned <= invoked) {
      throw new IllegalArgumentException(
          invocation + " is invoked at " + invoked + " and returns at " + returned);
    }
    if (returned == NEVER) {
      result = UNKNOWN_RESULT;
    }
  }

  /** Returns whether the call never returned. */
  public boolean isPending() {
    return returned == NEVER;
  }

  /** Returns whether it is known what the call returned. */
  public boolean hasResult() {
    return !(result instanceof Unknown);
  }

  /** Returns this call with another result. */
  public Call withResult(@Nullable Object other) {
    return new Call(id, thread, key, invocation, other, invoked, returned, line, returnLine);
  }

  /** Returns this call at other positions. */
  public Call withPositions(int start, int end) {
    return new Call(id, thread, key, invocation, result, start, end, line, returnLine);
  }

  @Override
  public String toString() {
    String call = "thread " + thread + ": " + (key == null ? "" : key + ".") + invocation;
    return isPending() ? call + " pending" : call + " = " + result;
  }
}
