package dev.lockfree.verify.catalog.programs;

/** A program whose body may throw, with the few helpers that every such program needs. */
public abstract class ThreadedProgram implements Runnable {
  /** Code that may wait. */
  protected interface Task {
    void run() throws Exception;
  }

  /** The body, which runs as the main thread. */
  protected abstract void main() throws Exception;

  @Override
  public final void run() {
    unchecked(this::main).run();
  }

  protected static Runnable unchecked(Task task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    };
  }

  protected static Thread start(Task task) {
    Thread thread = new Thread(unchecked(task));
    thread.start();
    return thread;
  }

  /** Runs each task on a thread of its own, and waits for all. */
  protected static void inParallel(Task... tasks) throws InterruptedException {
    Thread[] threads = new Thread[tasks.length];
    for (int i = 0; i < tasks.length; i++) {
      threads[i] = start(tasks[i]);
    }
    for (Thread thread : threads) {
      thread.join();
    }
  }

  protected static void check(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError(otherwise);
    }
  }
}
