package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A task of a {@link DeterministicExecutor}. Its state changes, and is read, only in turns. */
final class TaskFuture<V extends @Nullable Object> implements RunnableFuture<V> {
  enum Stage {
    WAITING,
    RUNNING,
    ENDED,
    CANCELLED
  }

  final Membership membership;

  private final WaitList waiters;
  private final Consumer<TaskFuture<V>> whenDone;
  private @Nullable Callable<V> task;
  private Stage stage = Stage.WAITING;
  private @Nullable Worker runner;

  // Written by the runner, and read once the stage is ENDED.
  private @Nullable V result;
  private @Nullable Throwable failure;

  /** Whether somebody has been told of the failure. It is read only when all are blocked. */
  private boolean reported;

  /** Takes what to do, under the run's lock, once the task has ended or is cancelled. */
  TaskFuture(Membership membership, Callable<V> task, Consumer<TaskFuture<V>> whenDone) {
    this.membership = membership;
    this.task = requireNonNull(task, "task");
    this.whenDone = whenDone;
    this.waiters = new WaitList("the result of a task");
  }

  /** Runs the task in the caller, as one may with those that {@code shutdownNow} returns. */
  @Override
  public void run() {
    Run run = Thread.currentThread() instanceof Worker self ? self.run : null;
    BooleanSupplier finish = this::finish;
    if (!membership.atomically("Future.run", this::startHere)) {
      return;
    }
    try {
      compute();
      membership.atomically("Future.run", finish);
    } catch (Error e) { // Those who wait for the result would never get it.
      if (run != null && run.failure == null) {
        run.failure = e;
      }
      throw e;
    }
  }

  /** Returns whether the task has yet to start. This and the next three need the lock. */
  boolean isWaiting() {
    return stage == Stage.WAITING;
  }

  private boolean startHere() {
    if (!isWaiting()) {
      return false;
    }
    start(Thread.currentThread() instanceof Worker self ? self : null);
    return true;
  }

  void start(@Nullable Worker thread) {
    stage = Stage.RUNNING;
    runner = thread;
  }

  /** Publishes the result, unless the task was cancelled. Returns whether it did. */
  boolean finish() {
    if (!hasConcluded() && failure != null && runner != null) {
      runner.run.hiddenFailures.taskFailed(this);
    }
    return conclude(Stage.ENDED);
  }

  /** Calls a task that was started. Not under the lock. */
  void compute() {
    try {
      result = requireNonNull(task).call();
    } catch (Throwable e) {
      failure = e; // If the run is being stopped, the turn that follows throws again.
    }
    task = null;
  }

  /** Cancels the task. This and the next four need the lock. */
  boolean cancelNow(boolean interrupt) {
    Worker thread = runner;
    if (isWaiting()) {
      task = null;
    }
    if (!conclude(Stage.CANCELLED)) {
      return false;
    } else if (interrupt && thread != null && !thread.run.over) {
      thread.interrupts.send(Worker.current("Future.cancel").time());
    }
    return true;
  }

  private boolean conclude(Stage last) {
    if (hasConcluded()) {
      return false;
    }
    stage = last;
    runner = null;
    waiters.releaseAll();
    whenDone.accept(this);
    return true;
  }

  private boolean hasConcluded() {
    return stage == Stage.ENDED || stage == Stage.CANCELLED;
  }

  @Nullable Throwable unreadFailure() {
    return reported ? null : failure;
  }

  boolean hasSucceeded() {
    return stage == Stage.ENDED && failure == null;
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return membership.atomically("Future.cancel", () -> cancelNow(mayInterruptIfRunning));
  }

  @Override
  public boolean isCancelled() {
    return membership.atomically("Future.isCancelled", () -> stage == Stage.CANCELLED);
  }

  @Override
  public boolean isDone() {
    return membership.hasCompleted("Future.isDone", this, this::hasConcluded);
  }

  @Override
  public V get() throws InterruptedException, ExecutionException {
    membership.await("Future.get", waiters, Scheduler.NEVER, this::hasConcluded);
    return report();
  }

  @Override
  public V get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (!membership.await("Future.get", waiters, unit.toNanos(timeout), this::hasConcluded)) {
      throw timedOut(unit.toNanos(timeout));
    }
    return report();
  }

  static TimeoutException timedOut(long nanos) {
    return new TimeoutException("no result within " + nanos + " ticks");
  }

  /** Returns or throws what came of a task that has concluded. */
  @SuppressWarnings("NullAway") // The result is null only if V allows it.
  V report() throws ExecutionException {
    if (stage == Stage.CANCELLED) {
      throw new CancellationException("the task was cancelled");
    } else if (failure != null) {
      reported = true;
      throw new ExecutionException(failure);
    }
    return result;
  }
}
