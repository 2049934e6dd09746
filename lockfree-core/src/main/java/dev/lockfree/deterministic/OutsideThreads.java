package dev.lockfree.deterministic;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a thread outside a run that may yet end a wait in it. Nothing says who is to complete a
 * future, so every thread counts that can go on without help: one that computes, does input or
 * output, or waits with a timeout. A virtual thread counts through the JDK's thread that carries
 * it, times its sleep or polls its socket.
 */
final class OutsideThreads {
  /**
   * Where the JDK's threads wait for work that only another thread, or the collector, can bring.
   */
  private static final Set<String> IDLE =
      Set.of(
          "java.lang.ref.Reference.waitForReferencePendingList",
          "java.lang.VirtualThread.takeVirtualThreadListToUnblock",
          "java.util.concurrent.ForkJoinPool.awaitWork",
          "java.util.concurrent.ThreadPoolExecutor.getTask",
          "jdk.internal.ref.CleanerImpl.run");

  /** The prefixes of the classes through which they wait there. */
  private static final List<String> WAITING =
      List.of("java.lang.Object", "java.lang.ref.", "java.util.concurrent.", "jdk.internal.misc.");

  private final Run run;
  private final Set<Thread> unrelated;
  private Map<Thread, Long> waitsBefore = Map.of();

  OutsideThreads(Run run, Set<Thread> unrelated) {
    this.run = run;
    this.unrelated = unrelated;
  }

  /** Returns such a thread, if there is one. To be called by the run's caller. */
  @Nullable Thread findActive() {
    Map<Thread, StackTraceElement[]> stacks = Thread.getAllStackTraces();
    List<Thread> threads = stacks.keySet().stream().filter(this::isOutside).toList();
    for (Thread thread : threads) {
      if (canGoOn(thread, List.of(stacks.getOrDefault(thread, new StackTraceElement[0])))) {
        return thread;
      }
    }
    // Threads that keep waking each other can all be seen waiting, but in a new wait each time.
    Map<Thread, Long> before = waitsBefore;
    waitsBefore = ThreadMonitoring.countWaits(threads);
    for (Map.Entry<Thread, Long> now : waitsBefore.entrySet()) {
      if (!now.getValue().equals(before.getOrDefault(now.getKey(), now.getValue()))) {
        return now.getKey();
      }
    }
    return null;
  }

  private boolean isOutside(Thread thread) {
    return thread != Thread.currentThread()
        && !unrelated.contains(thread)
        && !(thread instanceof ExitWatcher)
        && !(thread instanceof Worker worker && (worker.run == run || worker.run.over));
  }

  private static boolean canGoOn(Thread thread, List<StackTraceElement> stack) {
    if (stack.isEmpty() || isIdle(stack)) {
      return false;
    }
    Thread.State state = thread.getState();
    return (state != Thread.State.WAITING && state != Thread.State.BLOCKED)
        || stack.get(0).getClassName().equals("jdk.internal.vm.Continuation"); // A busy carrier.
  }

  private static boolean isIdle(List<StackTraceElement> stack) {
    if (!stack.get(0).isNativeMethod()) {
      return false;
    }
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      if (IDLE.contains(type + "." + frame.getMethodName())) {
        return true;
      } else if (type.contains("Delay") || WAITING.stream().noneMatch(type::startsWith)) {
        return false; // A queue of delayed tasks brings work by itself.
      }
    }
    return false;
  }
}
