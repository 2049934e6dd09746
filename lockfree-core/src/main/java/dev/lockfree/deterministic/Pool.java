package dev.lockfree.deterministic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The threads and the queue of a {@link DeterministicExecutor}. Its state changes only in turns,
 * and its methods need the run's lock unless noted.
 *
 * <p>A task is given to its thread in the turn that submits it or that ends the thread's previous
 * task. So a thread needs no turn of its own to start a task, and one to end it.
 */
final class Pool {
  /**
   * How far a thread's clock moves when it is given a task. Without this lead, a task that never
   * ticks would hold the turn from start to end, and no second one could be submitted meanwhile.
   */
  static final long LEAD = 1000;

  final Membership membership = new Membership(this::reset);
  final WaitList termination = new WaitList("the termination of an executor");

  private final int threads;
  private final Queue<Runnable> queue = Queues.linked();
  private final Map<Worker, Runnable> busy = new LinkedHashMap<>();
  private final WaitList idle =
      new WaitList("a task") {
        @Override
        public boolean isIdleness() {
          return true;
        }
      };
  private int started;
  private boolean shutDown;

  Pool(int threads) {
    this.threads = threads;
  }

  /** A run's threads end with it. If it failed, the tasks that it left are cancelled. */
  private void reset() {
    queue.addAll(busy.values());
    for (Runnable task : queue) {
      TaskFuture<?> future = asFuture(task);
      if (future != null) {
        future.cancelNow(false);
      }
    }
    queue.clear();
    busy.clear();
    idle.clear();
    termination.clear();
    started = 0;
  }

  private @Nullable TaskFuture<?> asFuture(Runnable task) {
    return task instanceof TaskFuture<?> future && future.membership == membership ? future : null;
  }

  /** Accepts all the tasks, or none. Returns true. */
  boolean accept(Worker self, List<? extends Runnable> tasks) {
    if (shutDown) {
      throw new RejectedExecutionException("the executor has been shut down");
    }
    boolean any = false;
    try {
      for (Runnable task : tasks) {
        if (!isStale(task)) {
          place(self, task);
          any = true;
        }
      }
    } catch (Error e) {
      if (any) {
        self.scheduler.harmless = null; // A thread that cannot start has left the batch in half.
      }
      throw e;
    }
    return true;
  }

  private void place(Worker self, Runnable task) {
    if (started < threads) {
      assign(self.run.start(self.time() + LEAD, this::work, true), task);
      started++;
    } else if (!idle.isEmpty()) {
      Worker worker = idle.remove();
      self.scheduler.release(worker, self.time() + LEAD - 1);
      assign(worker, task);
    } else {
      queue.add(task);
    }
  }

  private boolean isStale(Runnable task) {
    TaskFuture<?> future = asFuture(task);
    return future != null && !future.isWaiting();
  }

  private void assign(Worker worker, Runnable task) {
    busy.put(worker, task);
    worker.parcel = task;
    TaskFuture<?> future = asFuture(task);
    if (future != null) {
      future.start(worker);
    }
  }

  /** The body of a thread. Not under the lock. */
  private void work() {
    Worker self = Worker.current("DeterministicExecutor");
    self.scheduler.passTurn(); // The thread that started this one is still assigning its task.
    while (runAssigned(self)) {
      self.inTurn(() -> finishAndFetch(self));
    }
  }

  private boolean runAssigned(Worker self) {
    if (!(self.parcel instanceof Runnable task)) {
      return false;
    }
    self.parcel = null;
    self.pauses = 0;
    Thread.interrupted(); // What was meant for the previous task is not for this one.
    TaskFuture<?> future = asFuture(task);
    if (future == null) {
      task.run();
    } else {
      future.compute();
    }
    return true;
  }

  /** Returns whether the thread has blocked, for lack of work. */
  private boolean finishAndFetch(Worker self) {
    // A task stays where reset finds it until it is finished or assigned, in case the run fails.
    if (busy.get(self) instanceof TaskFuture<?> future && future.membership == membership) {
      future.finish();
    }
    busy.remove(self);
    for (Runnable task; (task = queue.peek()) != null; queue.remove()) {
      if (!isStale(task)) {
        assign(self, task);
        queue.remove();
        self.scheduler.step(self, self.time() + LEAD - 2); // The end of the turn adds 1 more.
        return false;
      }
    }
    if (shutDown) {
      signalIfTerminated();
      return false;
    }
    idle.add(self);
    self.scheduler.block(self, idle);
    return true;
  }

  /** Refuses further tasks, and lets the idle threads end. Returns true. */
  boolean shutDown() {
    shutDown = true;
    idle.releaseAll();
    signalIfTerminated();
    return true;
  }

  /** Shuts down, interrupts the tasks that have started, and returns the others. */
  List<Runnable> stop() {
    List<Runnable> unstarted = new ArrayList<>(queue);
    for (Worker worker : busy.keySet()) {
      worker.interrupts.send(Worker.current("DeterministicExecutor.shutdownNow").time());
    }
    shutDown();
    queue.clear();
    return unstarted;
  }

  private void signalIfTerminated() {
    if (isTerminated()) {
      termination.releaseAll();
    }
  }

  boolean isShutDown() {
    return shutDown;
  }

  boolean isTerminated() {
    return shutDown && busy.isEmpty();
  }
}
