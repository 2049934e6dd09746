package dev.lockfree.verify.check.search;

import java.util.List;

/** A model bound to the calls of one history, which it knows by index: what a search steps. */
public interface Machine<S> {
  S initial();

  /** Returns the states in which the call can leave {@code state}, given its result. */
  List<S> after(S state, int call);

  /** Returns whether the call changes no state wherever it is legal, so need never be put off. */
  default boolean onlyObserves(int call) {
    return false;
  }

  /** Returns whether equal invocations do the same whichever thread makes them. */
  default boolean ignoresThreads() {
    return false;
  }
}
