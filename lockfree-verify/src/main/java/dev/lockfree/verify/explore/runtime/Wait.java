package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.hooks.Machine;
import org.jspecify.annotations.Nullable;

/**
 * Why a thread's step may have to wait, and what else may end the wait.
 *
 * @param goal completes "waits for ...", and is followed by the name of {@code object}, if any
 * @param deadline by the timer, or {@link Machine#FOREVER}
 * @param eager whether it may time out while other threads can still run
 */
public record Wait(
    String goal, @Nullable Object object, boolean interruptible, long deadline, boolean eager) {
  boolean isTimed() {
    return deadline != Machine.FOREVER;
  }
}
