package dev.lockfree.verify.explore.detect;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.scenario.Violation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says what kind of fault it is that threads are stuck. */
public final class Deadlocks {
  private Deadlocks() {}

  public static Violation.Kind kind(Execution execution) {
    for (Stall stall : execution.stuck()) {
      if (stall.round() != null && !stall.idle()) {
        return Violation.Kind.LIVELOCK;
      }
    }
    return Violation.Kind.DEADLOCK;
  }

  /** Returns why it is not certain that the threads stay stuck, or null if it is. */
  public static @Nullable String doubt(List<Stall> stalls) {
    for (Stall stall : stalls) {
      if (!stall.isCertain()) {
        return "the loop at "
            + requireNonNull(stall.round()).site()
            + " seems to wait for ever, but its state keeps changing";
      }
    }
    return null;
  }
}
