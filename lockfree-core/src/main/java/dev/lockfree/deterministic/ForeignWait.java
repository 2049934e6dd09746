package dev.lockfree.deterministic;

import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One look at a thread that waits for something from outside this package.
 *
 * @param blocker what the thread is parked on, if it says
 */
record ForeignWait(
    Kind kind, Thread.State state, List<StackTraceElement> stack, @Nullable Object blocker) {
  private static final String CONCURRENT = "java.util.concurrent.";

  /** What the thread waits for, and what it should use instead. */
  enum Kind {
    SLEEP("is asleep", "Use Deterministic.sleep, which passes logical time."),
    IO("waits for input or output", "Do that before or after the run, or tick before it."),
    FUTURE(
        "waits for a future or an executor of the JDK",
        "Use a DeterministicExecutor, and the futures that its submit returns."),
    COMPLETION_QUEUE(
        "waits on the queue of an ExecutorCompletionService",
        "Construct that with a DeterministicExecutor and a DeterministicQueue."),
    QUEUE("waits on a queue of the JDK", "Use a DeterministicQueue."),
    JOIN("waits in Thread.join", "Use Deterministic.spawn and DeterministicThread.join."),
    BARRIER(
        "waits at a latch or a barrier of the JDK",
        "Use a DeterministicBarrier, or a DeterministicLock and its conditions."),
    LOCK(
        "waits for a monitor or a lock of the JDK",
        "Use a DeterministicLock and its conditions. Hold no other lock while you call this"
            + " package."),
    OTHER(
        "is blocked on something that is not deterministic",
        "Use a DeterministicLock, DeterministicQueue or DeterministicExecutor.");

    final String finding;
    final String advice;

    Kind(String finding, String advice) {
      this.finding = finding;
      this.advice = advice;
    }

    /** Returns whether such a wait ends with no help from another thread. */
    boolean endsByItself() {
      return this == SLEEP || this == IO;
    }
  }

  /**
   * Returns what the thread is waiting for, or null if it is computing, has ended, or waits in this
   * package.
   */
  static @Nullable ForeignWait of(Thread thread) {
    Thread.State state = thread.getState();
    Object blocker = LockSupport.getBlocker(thread);
    List<StackTraceElement> stack = List.of(thread.getStackTrace());
    if (stack.isEmpty()
        || state != thread.getState()
        || stack.stream().anyMatch(ForeignWait::isOwn)) {
      return null;
    }
    Kind kind =
        switch (state) {
          case BLOCKED -> Kind.LOCK;
          case WAITING -> classify(stack, Kind.OTHER);
          case TIMED_WAITING -> classify(stack, Kind.SLEEP);
          default -> isInputOrOutput(stack.get(0)) ? Kind.IO : null;
        };
    return kind == null ? null : new ForeignWait(kind, state, stack, blocker);
  }

  /** A thread that the scheduler has woken looks parked until it gets a processor. */
  private static boolean isOwn(StackTraceElement frame) {
    return frame.getClassName().equals(Scheduler.class.getName());
  }

  /** Returns whether the wait ends with no help from another thread. */
  boolean endsByItself() {
    return state == Thread.State.TIMED_WAITING || kind.endsByItself();
  }

  /** Returns whether the wait is for a monitor or a lock, and no interrupt would end it. */
  boolean endsOnlyWithRelease() {
    return state == Thread.State.BLOCKED
        || (blocker instanceof AbstractOwnableSynchronizer
            && stack.stream().noneMatch(frame -> frame.getMethodName().endsWith("Interruptibly")));
  }

  /** The JVM calls a thread runnable while it is blocked in the operating system. */
  private static boolean isInputOrOutput(StackTraceElement top) {
    return top.isNativeMethod()
        && top.getClassName().matches("(sun\\.nio\\.ch|java\\.net)\\..*|java\\.io\\.File.*Stream");
  }

  /** Goes by the outermost of the JDK's frames that tells: a queue waits on a lock inside. */
  private static Kind classify(List<StackTraceElement> stack, Kind otherwise) {
    Kind kind = otherwise;
    for (StackTraceElement frame : stack) {
      String type = frame.getClassName();
      if (!type.startsWith("java.") && !type.startsWith("jdk.")) {
        break;
      } else if (type.equals("java.lang.Thread") && frame.getMethodName().equals("join")) {
        kind = Kind.JOIN;
      } else if (type.startsWith("java.lang.Process") || type.startsWith("jdk.internal.net.")) {
        kind = Kind.IO;
      } else if (type.equals("java.lang.Object")) {
        kind = Kind.LOCK;
      } else if (type.startsWith(CONCURRENT)) {
        kind = ofConcurrent(type.substring(CONCURRENT.length()), kind);
      }
    }
    return kind;
  }

  private static Kind ofConcurrent(String type, Kind otherwise) {
    if (type.matches("locks\\.(Abstract|Reentrant|Stamped).*|Semaphore")) {
      return Kind.LOCK;
    } else if (type.equals("ExecutorCompletionService")) {
      return Kind.COMPLETION_QUEUE;
    } else if (type.matches(".*(Future|Executor|ForkJoin).*")) {
      return Kind.FUTURE;
    } else if (type.matches(".*(Queue|Deque|Exchanger).*")) {
      return Kind.QUEUE;
    }
    return type.matches("CountDownLatch|CyclicBarrier|Phaser.*") ? Kind.BARRIER : otherwise;
  }

  /** Returns whether this may be the very wait that was seen before, not just one like it. */
  @SuppressWarnings("ReferenceEquality")
  boolean continues(ForeignWait earlier) {
    return blocker == earlier.blocker && stack.equals(earlier.stack);
  }

  /** Words the report on the thread that holds the turn. */
  String report(Worker holder, int heldUp) {
    StringBuilder text = new StringBuilder();
    text.append(holder.handle).append(" holds the turn while it ").append(kind.finding);
    if (heldUp > 0) {
      text.append(", and so holds up ").append(heldUp).append(heldUp == 1 ? " other" : " others");
    }
    return text.append(". ").append(kind.advice).append(Warnings.format(stack)).toString();
  }
}
