package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** The tasks of one {@code invokeAll} or {@code invokeAny}. Guarded by the run's lock. */
final class Batch<T extends @Nullable Object> {
  final List<TaskFuture<T>> futures = new ArrayList<>();

  private final boolean any;
  private final WaitList caller;
  private int concluded;

  /** The task that succeeded first or, while none has, the one that concluded last. */
  private @Nullable TaskFuture<T> decisive;

  /** Takes whether one task that succeeds is enough. */
  Batch(Membership membership, Collection<? extends Callable<T>> tasks, boolean any) {
    this.any = any;
    this.caller = new WaitList("the tasks of " + (any ? "invokeAny" : "invokeAll"));
    for (Callable<T> task : tasks) {
      futures.add(new TaskFuture<>(membership, task, this::conclude));
    }
    if (any && futures.isEmpty()) {
      throw new IllegalArgumentException("invokeAny needs at least one task");
    }
  }

  private void conclude(TaskFuture<T> future) {
    concluded++;
    if (decisive == null || !decisive.hasSucceeded()) {
      decisive = future;
    }
    if (isOver()) {
      caller.releaseAll();
    }
  }

  private boolean isOver() {
    return concluded == futures.size() || (any && decisive != null && decisive.hasSucceeded());
  }

  /**
   * Submits the tasks, waits for them, and cancels those that are left. Returns false if the time
   * ran out.
   */
  boolean run(String operation, Pool pool, long nanos) throws InterruptedException {
    Worker self = pool.membership.enter(operation);
    self.inTurn(() -> pool.accept(self, futures));
    try {
      try {
        return caller.await(self, nanos, this::isOver);
      } finally {
        self.inTurn(this::cancelTheRest);
      }
    } catch (Error e) { // Some tasks have run, and nobody would learn which.
      if (self.run.failure == null) {
        self.run.failure = e;
      }
      throw e;
    }
  }

  private boolean cancelTheRest() {
    boolean cancelled = false;
    for (TaskFuture<T> future : futures) {
      cancelled |= future.cancelNow(true);
    }
    return cancelled;
  }

  /** Returns the result of the task that succeeded first, or throws the failure that came last. */
  T result() throws ExecutionException {
    try {
      return requireNonNull(decisive).report();
    } catch (CancellationException e) {
      throw new ExecutionException(e);
    }
  }
}
