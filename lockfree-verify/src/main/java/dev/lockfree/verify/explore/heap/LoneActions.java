package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.Timeouts;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;

/** Synchronisation while a thread is alone. Only a wait that nothing can end is a step. */
public final class LoneActions implements Actions {
  private final RecordedActions recorded;
  private final Timeouts timeouts;
  private final Recording recording;

  public LoneActions(RecordedActions recorded, Timeouts timeouts, Recording recording) {
    this.recorded = recorded;
    this.timeouts = timeouts;
    this.recording = recording;
  }

  @Override
  public @Nullable Object transition(
      ObjectState target,
      SyncSlot slot,
      Access access,
      Transition transition,
      @Nullable Wait wait,
      Site site) {
    Object found = slot.get(target, 0);
    if (wait == null || transition.allows(found)) {
      return recorded.applyUnrecorded(target, slot, transition);
    } else if (!wait.isTimed()) {
      return recorded.take(target, slot, access, transition, wait, site);
    }
    timeouts.advanceTo(wait.deadline());
    return found;
  }

  @Override
  public @Nullable Event mark(Step.Type type, Site site, @Nullable Object operand) {
    return null;
  }

  @Override
  public boolean sleep(long nanos, Wait wait, Site site) {
    if (!wait.isTimed()) {
      return recorded.sleep(nanos, wait, site);
    } else if (!wait.isInterrupted()) {
      timeouts.advanceTo(wait.deadline());
    }
    return true;
  }

  @Override
  public void beforeStart(Site site) {
    recording.start();
  }
}
