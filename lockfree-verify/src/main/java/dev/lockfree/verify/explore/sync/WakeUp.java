package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Transition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The step that ends a wait. As a rule its thread might still be on the way there, so it makes the
 * transition at once: an interrupt or a permit might as well have come before the call. Not so once
 * the thread is known to have parked, because it has found the way shut, or because time has passed
 * while all were waiting. This step then only wakes it.
 */
final class WakeUp implements Transition {
  private final Transition goal;
  private final VirtualClock clock;
  private final int idleExpiries;
  private final boolean parked;
  private boolean onlyWoke;

  WakeUp(Transition goal, boolean parked, VirtualClock clock) {
    this.goal = goal;
    this.parked = parked;
    this.clock = clock;
    this.idleExpiries = clock.idleExpiries();
  }

  private boolean hasParked() {
    return parked || clock.idleExpiries() != idleExpiries;
  }

  /** Takes what its step has just found, and returns whether that only woke the thread. */
  boolean onlyWoke(@Nullable Object found) {
    onlyWoke = hasParked() && goal.allows(found);
    return onlyWoke;
  }

  @Override
  public boolean allows(@Nullable Object state) {
    return goal.allows(state);
  }

  @Override
  public @Nullable Object apply(@Nullable Object state) {
    return hasParked() ? state : goal.apply(state);
  }

  @Override
  public String verb() {
    return onlyWoke ? "" : goal.verb();
  }

  @Override
  public @Nullable Thread owner(@Nullable Object state) {
    return goal.owner(state);
  }

  @Override
  public List<Thread> holders(@Nullable Object state) {
    return goal.holders(state);
  }
}
