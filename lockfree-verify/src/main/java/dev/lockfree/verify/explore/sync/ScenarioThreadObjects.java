package dev.lockfree.verify.explore.sync;

import java.util.ArrayList;
import java.util.List;

/**
 * The objects that stand for a scenario's own threads. Executions share them, as they are slow to
 * make.
 */
public final class ScenarioThreadObjects {
  private final ClassLoader sandbox;
  private final List<Thread> threads = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  public ScenarioThreadObjects(ClassLoader sandbox) {
    this.sandbox = sandbox;
  }

  /** Returns one that no execution has changed. The main thread's number is 0. */
  Thread fresh(int number) {
    while (threads.size() <= number) {
      names.add(threads.isEmpty() ? "main" : "thread " + threads.size());
      threads.add(Thread.currentThread());
    }
    Thread thread = threads.get(number);
    if (!thread.getName().equals(names.get(number))
        || thread.getUncaughtExceptionHandler() != thread.getThreadGroup()
        || thread.getContextClassLoader() != sandbox
        || thread.getPriority() != Thread.NORM_PRIORITY) {
      thread = new Thread(names.get(number));
      thread.setDaemon(false);
      thread.setPriority(Thread.NORM_PRIORITY);
      threads.set(number, thread);
    }
    return thread;
  }
}
