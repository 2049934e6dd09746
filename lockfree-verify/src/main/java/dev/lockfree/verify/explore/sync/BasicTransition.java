package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Transition;
import org.jspecify.annotations.Nullable;

/** The transitions that flags and counts need. A count is a {@code Long}, and null counts as 0. */
public record BasicTransition(Kind kind, @Nullable Object operand, String verb)
    implements Transition {
  public static final BasicTransition READ = new BasicTransition(Kind.READ, null, "");
  static final BasicTransition CONSUME = new BasicTransition(Kind.CONSUME, null, "");

  /** A count stops here, so that it never overflows. */
  static final long MAX_COUNT = 1L << 61;

  /** What is done. */
  public enum Kind {
    READ,
    SET,
    /** Sets it if it is null. */
    CLAIM,
    /** Waits until it is not null, and clears it. */
    CONSUME,
    /** Waits until it differs from the operand. */
    AWAIT_CHANGE,
    ADD
  }

  public static BasicTransition set(@Nullable Object value, String verb) {
    return new BasicTransition(Kind.SET, value, verb);
  }

  static BasicTransition claim(Object value, String verb) {
    return new BasicTransition(Kind.CLAIM, value, verb);
  }

  public static BasicTransition add(long amount) {
    return new BasicTransition(Kind.ADD, amount, "");
  }

  static long count(@Nullable Object state) {
    return state == null ? 0 : (Long) state;
  }

  @Override
  public boolean allows(@Nullable Object state) {
    return kind == Kind.CONSUME ? state != null : kind != Kind.AWAIT_CHANGE || state != operand;
  }

  @Override
  public @Nullable Object apply(@Nullable Object state) {
    return switch (kind) {
      case SET -> operand;
      case CLAIM -> state == null ? operand : state;
      case CONSUME -> null;
      case ADD -> Math.min(count(state) + count(operand), MAX_COUNT);
      case READ, AWAIT_CHANGE -> state;
    };
  }
}
