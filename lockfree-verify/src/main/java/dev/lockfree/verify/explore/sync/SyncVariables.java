package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.heap.Actions;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.memory.Mode;
import org.jspecify.annotations.Nullable;

/** The variables in which primitives keep their state, reached in whichever mode the code runs. */
public final class SyncVariables {
  // How a transition orders other accesses.
  public static final Access ACQUIRE =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.ACQUIRE, Mode.OPAQUE);
  public static final Access RELEASE =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.OPAQUE, Mode.RELEASE);
  public static final Access RELAXED =
      new Access(Access.Kind.COMPARE_AND_EXCHANGE, Mode.OPAQUE, Mode.OPAQUE);
  public static final Access OBSERVE = new Access(Access.Kind.GET, Mode.ACQUIRE, Mode.OPAQUE);
  public static final Access PUBLISH = new Access(Access.Kind.SET, Mode.OPAQUE, Mode.RELEASE);

  private final Heap heap;
  private final Modes modes;
  private final Actions[] byMode = new Actions[Modes.COUNT];

  public SyncVariables(Heap heap, Modes modes) {
    this.heap = heap;
    this.modes = modes;
  }

  /** To be called for each mode. */
  public void bind(Modes.Mode mode, Actions actions) {
    byMode[mode.ordinal()] = actions;
  }

  public Actions actions() {
    return byMode[modes.current().ordinal()];
  }

  /** The present value, with no step: for what no other thread can change under the running one. */
  public @Nullable Object peek(Object object, SyncSlot slot) {
    return slot.get(heap.state(object), 0);
  }

  /** Sets the value that a variable starts with, before any step has touched it. */
  void initialize(Object object, SyncSlot slot, Object value) {
    slot.set(heap.state(object), 0, value);
  }

  /** A thread's latest recorded access to a variable, if it has made one. */
  @Nullable Event latest(int thread, Object object, SyncSlot slot) {
    Location location = heap.located(heap.state(object), slot, 0);
    return location == null ? null : location.latestOf(thread);
  }

  /** The first recorded write to a variable, if there is one. */
  @Nullable Event firstWrite(Object object, SyncSlot slot) {
    Location location = heap.located(heap.state(object), slot, 0);
    return location == null || location.lastRank() == 0 ? null : location.write(1);
  }

  public @Nullable Object read(Object object, SyncSlot slot, Site site) {
    return apply(object, slot, OBSERVE, BasicTransition.READ, site);
  }

  public void publish(
      Object object, SyncSlot slot, @Nullable Object value, String verb, Site site) {
    apply(object, slot, PUBLISH, BasicTransition.set(value, verb), site);
  }

  /** Makes a transition if it is allowed just now, and returns the value that it found. */
  public @Nullable Object apply(
      Object object, SyncSlot slot, Access access, Transition transition, Site site) {
    return actions().transition(heap.state(object), slot, access, transition, null, site);
  }

  /** Makes a transition once it is allowed, unless the wait ends first. Returns what it found. */
  @Nullable Object await(
      Object object, SyncSlot slot, Access access, Transition transition, Wait wait, Site site) {
    return actions().transition(heap.state(object), slot, access, transition, wait, site);
  }

  /** Adds to a count, and returns what it was. */
  long add(Object object, SyncSlot slot, long amount, Site site) {
    return BasicTransition.count(apply(object, slot, RELAXED, BasicTransition.add(amount), site));
  }
}
