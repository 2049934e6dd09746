package dev.lockfree.deterministic;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/**
 * Exceptions that ended no thread, and yet are the likely cause of a deadlock that follows them.
 * Guarded by the run's lock.
 */
final class HiddenFailures {
  private static final int TASKS_KEPT = 8;

  private final Queue<TaskFuture<?>> failedTasks = new ArrayDeque<>(0);

  /** Notes a task whose exception went to its future. */
  void taskFailed(TaskFuture<?> future) {
    if (failedTasks.size() == TASKS_KEPT) {
      failedTasks.remove();
    }
    failedTasks.add(future);
  }

  /** Attaches the exceptions that nobody has taken from their futures. All threads are blocked. */
  void attachUnread(Throwable deadlock) {
    for (TaskFuture<?> future : failedTasks) {
      Throwable unread = future.unreadFailure();
      if (unread != null) {
        deadlock.addSuppressed(unread);
      }
    }
  }

  /** Attaches what threads ended with, if that was on its way through a {@code close} that hung. */
  static void attachInFlight(Throwable deadlock, List<Worker> threads) {
    for (Worker worker : threads) {
      Throwable thrown = worker.thrown;
      if (thrown != null
          && Arrays.stream(thrown.getSuppressed()).anyMatch(Run.Stopped.class::isInstance)) {
        deadlock.addSuppressed(thrown);
      }
    }
  }
}
