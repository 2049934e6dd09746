package dev.lockfree.verify.history;

/**
 * Says which calls must take effect before which. It must be a strict partial order: transitive,
 * and with no call before itself.
 */
@FunctionalInterface
public interface Precedence {
  /** One call precedes another if it returned before the other was invoked. */
  Precedence REAL_TIME = StandardPrecedence.REAL_TIME;

  /** Real time, but only between calls of one thread. */
  Precedence PROGRAM_ORDER = StandardPrecedence.PROGRAM_ORDER;

  /** No call precedes another. */
  Precedence NONE = StandardPrecedence.NONE;

  /** Returns whether {@code first}, if it takes effect, must do so before {@code second}. */
  boolean precedes(Call first, Call second);
}
