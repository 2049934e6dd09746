package dev.lockfree.verify.explore.sync;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import org.jspecify.annotations.Nullable;

/** Acquires as {@code AbstractQueuedSynchronizer} does: at once, in time, or whenever it can. */
final class Acquisition {
  private final SyncVariables variables;
  private final Waits waits;
  private final Interrupts interrupts;

  Acquisition(WaitParts parts) {
    this.variables = parts.variables();
    this.waits = parts.waits();
    this.interrupts = parts.interrupts();
  }

  /** Makes a transition if it is allowed just now. */
  boolean attempt(SynchronizerCall call, Transition transition) {
    return transition.allows(change(call, SyncVariables.ACQUIRE, transition));
  }

  /** Makes a transition once it is allowed, and returns false if the call's time ran out first. */
  boolean acquire(SynchronizerCall call, Transition transition, String goal, boolean interruptible)
      throws InterruptedException {
    long nanos = call.nanos();
    if (interruptible) {
      interrupts.check(call.site());
    }
    if (nanos == 0) {
      return attempt(call, transition);
    }
    Object synchronizer = call.synchronizer();
    Wait wait = waits.of(goal, synchronizer, interruptible, nanos);
    boolean made =
        Waits.made(
            transition,
            waits.awaitParked(
                synchronizer,
                SyncSlot.SYNCHRONIZER,
                SyncVariables.ACQUIRE,
                transition,
                wait,
                call.site()));
    if (!made) {
      interrupts.check(call.site());
    }
    return made;
  }

  /** Makes a transition that never waits, and returns the state that it found. */
  @Nullable Object change(SynchronizerCall call, Access access, Transition transition) {
    return variables.apply(
        call.synchronizer(), SyncSlot.SYNCHRONIZER, access, transition, call.site());
  }

  @Nullable Object read(SynchronizerCall call) {
    return variables.read(call.synchronizer(), SyncSlot.SYNCHRONIZER, call.site());
  }

  /** Starts a count at what the synchronizer was made with, which its real field keeps. */
  void initializeCount(SynchronizerCall call, Slots slots) {
    Object synchronizer = call.synchronizer();
    if (variables.peek(synchronizer, SyncSlot.SYNCHRONIZER) == null) {
      Slot field = requireNonNull(slots.find(synchronizer.getClass(), "state"));
      long count = Slot.toBits(requireNonNull(field.get(synchronizer, 0)));
      variables.initialize(synchronizer, SyncSlot.SYNCHRONIZER, count);
    }
  }
}
