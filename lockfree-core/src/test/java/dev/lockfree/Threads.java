package dev.lockfree;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** Calls on threads of their own. */
public final class Threads {
  private static final int SMALL_STACK = 200_000;

  private Threads() {}

  /** Starts a call, and returns once it has parked or ended. */
  public static <T> Future<T> parked(Callable<T> call) {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    while (!task.isDone()
        && (thread.getState() != Thread.State.WAITING || LockSupport.getBlocker(thread) == null)) {
      Thread.yield();
    }
    return task;
  }

  /** Returns a call's result, or fails if nobody wakes it. */
  public static <T> T result(Future<T> call) throws InterruptedException, ExecutionException {
    try {
      return call.get(1, TimeUnit.MINUTES);
    } catch (TimeoutException e) {
      throw new AssertionError("a thread is still parked", e);
    }
  }

  /** Runs a test on a stack that is soon used up. */
  public static void onSmallStack(Callable<?> test) throws Exception {
    FutureTask<?> task = new FutureTask<>(test);
    new Thread(null, task, "small stack", SMALL_STACK).start();
    task.get();
  }

  /** Tries a call at the very end of the stack, and then with ever more room, until it returns. */
  public static void withLeastStack(Runnable call) {
    try {
      withLeastStack(call);
    } catch (StackOverflowError e) {
      call.run();
    }
  }
}
