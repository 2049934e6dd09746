package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;

/**
 * How a mode carries out synchronisation actions (JLS 17.4.2), on which the primitives are built.
 */
public interface Actions {
  /**
   * Makes a transition if it is allowed, and returns the value that it found.
   *
   * @param wait how to wait until it is allowed, or null to try just once
   */
  @Nullable Object transition(
      ObjectState target,
      SyncSlot slot,
      Access access,
      Transition transition,
      @Nullable Wait wait,
      Site site);

  /** Takes a step that is no access, and returns it; or null if nothing is recorded. */
  @Nullable Event mark(Step.Type type, Site site, @Nullable Object operand);

  /** Lets time pass for the running thread. Returns false if the scheduler cut that short. */
  boolean sleep(long nanos, Wait wait, Site site);

  /** The running thread is about to start another. */
  void beforeStart(Site site);

  /** Makes a transition with no step, if it is allowed, and returns the value that it found. */
  static @Nullable Object applyAtOnce(ObjectState target, SyncSlot slot, Transition transition) {
    Object found = slot.get(target, 0);
    Object next = transition.allows(found) ? transition.apply(found) : found;
    if (next != found) {
      slot.set(target, 0, next);
    }
    return found;
  }
}
