package dev.lockfree.verify.explore.schedule;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.Wait;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the waits for locks that nothing can end, whatever the threads that still run may do. */
final class LockCycles {
  private LockCycles() {}

  /**
   * Whether a thread that must finish waits for a chain of owners that is a cycle, or has ended.
   */
  static boolean holdUp(ThreadTable table) {
    List<ControlledThread> threads = table.all();
    for (ControlledThread thread : threads) {
      ControlledThread owner = table.mustFinish(thread) ? owner(thread, threads) : null;
      for (int links = 0; owner != null; links++) {
        if (owner.finished || links == threads.size()) {
          return true;
        }
        owner = owner(owner, threads);
      }
    }
    return false;
  }

  private static @Nullable ControlledThread owner(
      ControlledThread waiter, List<ControlledThread> threads) {
    Step step = waiter.step;
    Wait wait = waiter.waiting();
    if (step == null
        || wait == null
        || wait.isTimed()
        || wait.isInterruptible()
        || step.transition() == null
        || step.isAllowed()) {
      return null;
    }
    Thread owner = requireNonNull(step.transition()).owner(step.at().value());
    for (ControlledThread thread : threads) {
      if (thread.identity.thread == owner) {
        return thread;
      }
    }
    return null;
  }
}
