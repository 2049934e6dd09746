package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.Mode;
import org.jspecify.annotations.Nullable;

/**
 * Turns transitions of {@link Control} variables into steps, and waits for those not yet allowed.
 */
final class Controls {
  // How a transition orders other accesses.
  static final Access ACQUIRE =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.ACQUIRE, Mode.OPAQUE);
  static final Access RELEASE =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.OPAQUE, Mode.RELEASE);
  static final Access RELAXED =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.OPAQUE, Mode.OPAQUE);
  static final Access OBSERVE = new Access(Access.Kind.GET, Mode.ACQUIRE, Mode.OPAQUE);
  static final Access PUBLISH = new Access(Access.Kind.SET, Mode.OPAQUE, Mode.RELEASE);

  /** A timeout this long is meant as none: it is {@code Integer.MAX_VALUE} milliseconds. */
  private static final long ENDLESS_NANOS = Integer.MAX_VALUE * 1_000_000L;

  private final Engine engine;

  Controls(Engine engine) {
    this.engine = engine;
  }

  /** The present value, for what no other thread can change under the running one. */
  @Nullable Object peek(Object object, Control slot) {
    return slot.get(engine.heap.shadow(object), 0);
  }

  @Nullable Object read(Object object, Control slot, Site site) {
    return apply(object, slot, OBSERVE, Transitions.READ, site);
  }

  void publish(Object object, Control slot, @Nullable Object value, String verb, Site site) {
    apply(object, slot, PUBLISH, Transitions.set(value, verb), site);
  }

  /** Releases, through a variable that nobody reads before the running thread has ended. */
  void publishSilently(Object object, Site site) {
    Execution run = engine.execution();
    Shadow shadow = engine.heap.shadow(object);
    Location location = engine.heap.locate(shadow, shadow, Control.LIFE, 0, null);
    run.takeSilently(
        run.steps.access(location, PUBLISH, null, null, Transitions.set(true, ""), false, site));
  }

  /** Makes a transition if it is allowed just now, and returns the value that it found. */
  @Nullable Object apply(
      Object object, Control slot, Access access, Step.Transition transition, Site site) {
    return take(object, slot, access, transition, null, site);
  }

  /** Describes a wait of the running thread. */
  Wait waitFor(String goal, @Nullable Object object, boolean interruptible, long nanos) {
    Execution run = engine.execution();
    boolean eager = nanos < ENDLESS_NANOS && (run.current().inCall || run.settings.anyTimeouts());
    return new Wait(goal, object, interruptible, engine.time.deadline(nanos), eager);
  }

  static boolean isEndless(long nanos) {
    return nanos >= ENDLESS_NANOS;
  }

  /**
   * Makes a transition once it is allowed. Returns false if a timeout or an interrupt came first.
   */
  boolean await(
      Object object,
      Control slot,
      Access access,
      Step.Transition transition,
      Wait wait,
      Site site) {
    if (!engine.has(Refinement.THREAD_STATES) || !engine.execution().isRecording()) {
      return transition.allows(take(object, slot, access, transition, wait, site));
    } else if (transition.allows(apply(object, slot, access, transition, site))) {
      return true;
    }
    show(
        slot == Control.MONITOR
            ? Thread.State.BLOCKED
            : wait.isTimed() ? Thread.State.TIMED_WAITING : Thread.State.WAITING,
        site);
    boolean made = transition.allows(take(object, slot, access, transition, wait, site));
    show(null, site);
    return made;
  }

  /** Tells {@code getState} what the running thread does, if anybody asks that. */
  void show(Thread.@Nullable State state, Site site) {
    if (engine.has(Refinement.THREAD_STATES)) {
      Thread self = engine.execution().current().identity.thread;
      apply(self, Control.ACTIVITY, RELAXED, Transitions.set(state, ""), site);
    }
  }

  private @Nullable Object take(
      Object object,
      Control slot,
      Access access,
      Step.Transition transition,
      @Nullable Wait wait,
      Site site) {
    Execution run = engine.execution();
    Shadow shadow = engine.heap.shadow(object);
    Object found = slot.get(shadow, 0);
    boolean allowed = transition.allows(found);
    boolean isPrivate = run.isRecording() && engine.accesses.isPrivate(shadow);
    if (!run.isRecording() || (isPrivate && !Accesses.recordsPrivate(run, null, true))) {
      if (allowed || wait == null) {
        applyDirectly(shadow, slot, transition, found);
        return found;
      } else if (run.isSuspended()) {
        throw engine.environment.cannotWait(site);
      } else if (run.mode() == Execution.Mode.ALONE && wait.isTimed()) {
        engine.time.advanceTo(wait.deadline());
        return found;
      }
    }
    Location location = engine.heap.located(shadow, slot, 0);
    location = location != null ? location : engine.heap.locate(shadow, shadow, slot, 0, null);
    Step step =
        run.steps.access(
            location, access, null, null, transition, wait != null && !wait.eager(), site);
    if (isPrivate && (allowed || wait == null)) {
      run.current().progress.journal(engine.heap, shadow, slot, 0);
      return run.takeSilently(step).found;
    }
    return run.take(step, wait).found;
  }

  private void applyDirectly(
      Shadow shadow, Control slot, Step.Transition transition, @Nullable Object found) {
    Execution run = engine.execution();
    Progress progress = run.current().progress;
    Object next = transition.allows(found) ? transition.apply(found) : found;
    if (!run.isSuspended() && slot != Control.CLOCK) {
      progress.looked();
      if (!slot.same(found, next)) {
        progress.journal(engine.heap, shadow, slot, 0);
      }
    }
    if (next != found) {
      slot.set(shadow, 0, next);
    }
  }
}
