package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Timeouts;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import org.jspecify.annotations.Nullable;

/** Synchronisation while several threads run: each action on a shared object is a step. */
public final class RecordedActions implements Actions {
  private final ThreadTable threads;
  private final Steps steps;
  private final Scheduler scheduler;
  private final Timeouts timeouts;
  private final Heap heap;
  private final EscapeAnalysis escape;
  private final InitializerLog initializers;
  private final Assumptions assumptions;

  public RecordedActions(
      RecordedMemory.Stepping stepping,
      Timeouts timeouts,
      Heap heap,
      EscapeAnalysis escape,
      InitializerLog initializers,
      Assumptions assumptions) {
    this.threads = stepping.threads();
    this.steps = stepping.steps();
    this.scheduler = stepping.scheduler();
    this.timeouts = timeouts;
    this.heap = heap;
    this.escape = escape;
    this.initializers = initializers;
    this.assumptions = assumptions;
  }

  @Override
  public @Nullable Object transition(
      ObjectState target,
      SyncSlot slot,
      Access access,
      Transition transition,
      @Nullable Wait wait,
      Site site) {
    if (slot == SyncSlot.MONITOR && access.read().acquires()) {
      initializers.lockedInExecution(target.object);
    }
    if (!escape.isPrivate(target) || (wait != null && !transition.allows(slot.get(target, 0)))) {
      return take(target, slot, access, transition, wait, site);
    } else if (!escape.recordsPrivate(null, true, site)) {
      return applyUnrecorded(target, slot, transition);
    }
    heap.journal(threads.current(), target, slot, 0);
    return takeSilently(target, slot, access, transition, site);
  }

  /** Makes a transition that nobody can see, but that a loop's state must take account of. */
  @Nullable Object applyUnrecorded(ObjectState target, SyncSlot slot, Transition transition) {
    ControlledThread self = threads.current();
    if (slot != SyncSlot.CLOCK) {
      self.activity.accessed();
      Object found = slot.get(target, 0);
      if (self.journal.isOpen()
          && transition.allows(found)
          && !slot.same(found, transition.apply(found))) {
        heap.journal(self, target, slot, 0);
      }
    }
    return Actions.applyAtOnce(target, slot, transition);
  }

  @Nullable Object take(
      ObjectState target,
      SyncSlot slot,
      Access access,
      Transition transition,
      @Nullable Wait wait,
      Site site) {
    Event event = take(steps.transition(locate(target, slot), access, transition, wait, site));
    heap.commit(event);
    return event.found;
  }

  /**
   * Makes a transition that no other thread can see before the running one takes a step or ends.
   */
  public @Nullable Object takeSilently(
      ObjectState target, SyncSlot slot, Access access, Transition transition, Site site) {
    Event event =
        scheduler.takeSilently(
            steps.transition(locate(target, slot), access, transition, null, site));
    heap.commit(event);
    return event.found;
  }

  private Location locate(ObjectState target, SyncSlot slot) {
    Location location = heap.located(target, slot, 0);
    return location != null ? location : heap.locate(target, target, slot, 0, null);
  }

  private Event take(Step step) {
    Wait wait = step.waiting();
    Assumption.Kind deferral = wait == null || !wait.isTimed() ? null : wait.deferral();
    if (deferral != null) {
      assumptions.assume(deferral, step.site());
    }
    heap.endForeignView();
    return scheduler.take(step);
  }

  @Override
  public Event mark(Step.Type type, Site site, @Nullable Object operand) {
    return take(steps.marker(type, site, operand));
  }

  @Override
  public boolean sleep(long nanos, Wait wait, Site site) {
    take(steps.wake(nanos, wait, site));
    return !timeouts.wasCutShort(threads.current());
  }

  @Override
  public void beforeStart(Site site) {}
}
