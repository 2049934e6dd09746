package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.scenario.Assumption;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Why a step may have to wait, and what else may end the wait.
 *
 * @param goal completes "waits for ...", and is followed by the name of {@code object}, if any
 * @param interrupted whether the thread has been interrupted; null if that does not end the wait
 * @param deadline by the timer, or {@link Machine#FOREVER}
 * @param deferral why it may time out only once no thread can run; null if it may at any moment
 */
public record Wait(
    String goal,
    @Nullable Object object,
    @Nullable BooleanSupplier interrupted,
    long deadline,
    Assumption.@Nullable Kind deferral) {

  /** A wait that only its goal ends. */
  public static Wait until(String goal, Object object) {
    return new Wait(goal, object, null, Machine.FOREVER, null);
  }

  public boolean isTimed() {
    return deadline != Machine.FOREVER;
  }

  /** Whether it may time out while other threads can still run. */
  public boolean mayExpireEarly() {
    return isTimed() && deferral == null;
  }

  public boolean isInterruptible() {
    return interrupted != null;
  }

  public boolean isInterrupted() {
    return interrupted != null && interrupted.getAsBoolean();
  }
}
