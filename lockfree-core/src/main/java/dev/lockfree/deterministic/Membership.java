package dev.lockfree.deterministic;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Ties a primitive to one run at a time, since its logical times mean nothing in another. */
final class Membership {
  private final Runnable reset;
  private volatile @Nullable Run run;

  /** Takes what to do before the primitive is first used in a run, or after one. */
  Membership(Runnable reset) {
    this.reset = reset;
  }

  /** Returns the calling thread, having checked that it may use the primitive. */
  Worker enter(String operation) {
    Worker self = Worker.current(operation);
    if (run != self.run) {
      synchronized (this) {
        self.run.checkAlive(); // A thread that was left behind must not take it from a later run.
        Run previous = run;
        if (previous != self.run) {
          if (previous != null && !previous.over) {
            throw new IllegalStateException(operation + ": another run is using this object");
          }
          reset.run();
          run = self.run;
        }
      }
    }
    return self;
  }

  /** Does something in the caller's turn or, between runs, for any thread. */
  boolean atomically(String operation, BooleanSupplier action) {
    if (Deterministic.isRunning()) {
      return enter(operation).inTurn(action);
    }
    synchronized (this) {
      Run previous = run;
      if (previous != null) {
        if (!previous.over) {
          throw new IllegalStateException(
              operation + " was called from outside the run that is using this object");
        }
        reset.run();
        run = null;
      }
      return action.getAsBoolean();
    }
  }

  /** As {@link #atomically}, for an action with a result. */
  @SuppressWarnings("unchecked")
  <T extends @Nullable Object> T compute(String operation, Supplier<T> action) {
    @Nullable Object[] result = new Object[1];
    atomically(
        operation,
        () -> {
          result[0] = action.get();
          return true;
        });
    return (T) result[0];
  }

  /** Returns whether some tasks have ended, for a caller that may ask until they have. */
  boolean hasCompleted(String operation, Object subject, BooleanSupplier completed) {
    return atomically(
        operation,
        () -> {
          boolean answer = completed.getAsBoolean();
          Polling.countIfRunning(subject, answer ? 0 : Polling.FOR_COMPLETION);
          return answer;
        });
  }

  /** As {@link WaitList#await}. Between runs there is nobody to wait for, so it must not wait. */
  boolean await(String operation, WaitList list, long nanos, BooleanSupplier attempt)
      throws InterruptedException {
    if (Deterministic.isRunning()) {
      return list.await(enter(operation), nanos, attempt);
    } else if (atomically(operation, attempt)) {
      return true;
    } else if (Thread.interrupted()) {
      throw new InterruptedException();
    } else if (nanos > 0) {
      throw new IllegalStateException(operation + " cannot wait outside Deterministic.run");
    }
    return false;
  }
}
