package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A fixed pool of deterministic threads with an unbounded queue. Given the same input, every run
 * assigns the same tasks to the same threads, and they end in the same order.
 *
 * <p>Each of the first tasks starts a thread. A later one goes to the thread that has been idle for
 * longest or, failing that, to the first that falls idle in logical time. A task counts as started
 * from then on, and its thread's clock moves on by 1,000 ticks, so that tasks run in parallel even
 * if they never tick.
 *
 * <p><b>Timeouts</b> are in logical time, where a tick is a nanosecond. A wait times out once every
 * other thread is past its deadline or blocked, however much or little real time that takes.
 *
 * <p><b>Interrupts</b> from {@code cancel(true)} and {@link #shutdownNow} reach a task at the same
 * point in every run: in its first turn after them, or within 512 calls of {@link
 * Deterministic#tick} after its clock has passed theirs. A task's {@link Thread#isInterrupted}
 * takes a turn. For this, a task that ticks may wait for a thread that is more than 256 such calls
 * behind.
 *
 * <p><b>Exceptions</b> go to the task's future. One from a task given to {@link #execute} fails the
 * run, like that of any other thread.
 *
 * <p>An {@link java.util.concurrent.ExecutorCompletionService} over this executor is deterministic
 * if it is given a {@link DeterministicQueue}. A {@link CompletableFuture} is not: its waits keep
 * the turn, and a dependent stage is run or submitted by whichever thread really comes second.
 *
 * <p>Idle threads end with the run, whether or not the executor was shut down, and a later run may
 * use it again. Only a run's threads may submit tasks. After the run anybody may read the futures;
 * those that a failed run left unfinished are cancelled.
 */
public final class DeterministicExecutor extends AbstractExecutorService implements AutoCloseable {
  private final Pool pool;
  private final Membership membership;
  private final AtomicBoolean warnedOfStages = new AtomicBoolean();

  /**
   * Makes an executor, which starts no thread until it has a task.
   *
   * @throws IllegalArgumentException if {@code threads} is below 1
   */
  public DeterministicExecutor(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    this.pool = new Pool(threads);
    this.membership = pool.membership;
  }

  @Override
  public void execute(Runnable task) {
    boolean dependent = isDependentStage(requireNonNull(task, "task"));
    accept("DeterministicExecutor.execute", task);
    if (dependent && !warnedOfStages.getAndSet(true)) {
      Warnings.print(
          "which thread submits a dependent stage of a CompletableFuture, and when, can differ from"
              + " run to run. Use the futures that DeterministicExecutor.submit returns.",
          Thread.currentThread());
    }
  }

  /** The tasks of {@code supplyAsync} and {@code runAsync} depend on nothing. */
  private static boolean isDependentStage(Runnable task) {
    return task instanceof CompletableFuture.AsynchronousCompletionTask
        && !task.getClass().getName().contains("$Async");
  }

  /** An {@code ExecutorCompletionService} takes its futures from here. */
  @Override
  protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Callable<T> task) {
    return new TaskFuture<>(membership, task, unused -> {});
  }

  @Override
  protected <T extends @Nullable Object> RunnableFuture<T> newTaskFor(Runnable task, T result) {
    return newTaskFor(Executors.callable(task, result));
  }

  @Override
  public <T extends @Nullable Object> Future<T> submit(Callable<T> task) {
    RunnableFuture<T> future = newTaskFor(task);
    accept("DeterministicExecutor.submit", future);
    return future;
  }

  @Override
  public <T extends @Nullable Object> Future<T> submit(Runnable task, T result) {
    return submit(Executors.callable(task, result));
  }

  @Override
  public Future<?> submit(Runnable task) {
    return submit(Executors.callable(task));
  }

  private void accept(String operation, Runnable task) {
    Worker self = membership.enter(operation);
    self.inTurn(() -> pool.accept(self, List.of(task)));
  }

  @Override
  public <T extends @Nullable Object> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks) throws InterruptedException {
    return invokeAll(tasks, Scheduler.NEVER, TimeUnit.NANOSECONDS);
  }

  @Override
  public <T extends @Nullable Object> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    Batch<T> batch = new Batch<>(membership, tasks, false);
    List<Future<T>> futures = new ArrayList<>(batch.futures);
    batch.run("DeterministicExecutor.invokeAll", pool, nanos);
    return futures;
  }

  /** Returns the result of the task that succeeds first in logical time, and cancels the others. */
  @Override
  public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    Batch<T> batch = new Batch<>(membership, tasks, true);
    batch.run("DeterministicExecutor.invokeAny", pool, Scheduler.NEVER);
    return batch.result();
  }

  @Override
  public <T extends @Nullable Object> T invokeAny(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    long nanos = unit.toNanos(timeout);
    Batch<T> batch = new Batch<>(membership, tasks, true);
    if (!batch.run("DeterministicExecutor.invokeAny", pool, nanos)) {
      throw TaskFuture.timedOut(nanos);
    }
    return batch.result();
  }

  @Override
  public void shutdown() {
    membership.atomically("DeterministicExecutor.shutdown", pool::shutDown);
  }

  @Override
  public List<Runnable> shutdownNow() {
    return membership.compute("DeterministicExecutor.shutdownNow", pool::stop);
  }

  @Override
  public boolean isShutdown() {
    return membership.atomically("DeterministicExecutor.isShutdown", pool::isShutDown);
  }

  @Override
  public boolean isTerminated() {
    return membership.hasCompleted("DeterministicExecutor.isTerminated", this, pool::isTerminated);
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    return membership.await(
        "DeterministicExecutor.awaitTermination",
        pool.termination,
        unit.toNanos(timeout),
        pool::isTerminated);
  }

  /**
   * Shuts down, and waits for all tasks to end. If the caller is interrupted, it goes on as after
   * {@link #shutdownNow}, and keeps the interrupt.
   */
  @Override
  public void close() {
    if (Thread.currentThread() instanceof Worker self && self.run.hasFailed()) {
      return; // The thread is being stopped, and so are the executor's.
    }
    shutdown();
    boolean interrupted = false;
    for (boolean terminated = false; !terminated; ) {
      try {
        terminated = awaitTermination(Scheduler.NEVER, TimeUnit.NANOSECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
        shutdownNow();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
