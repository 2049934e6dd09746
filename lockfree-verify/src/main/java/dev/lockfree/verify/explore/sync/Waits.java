package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What every primitive's waits have in common: timeouts, spurious wake-ups and thread states. */
public final class Waits {
  /** A timeout this long is meant as none: it is {@code Integer.MAX_VALUE} milliseconds. */
  static final long ENDLESS_NANOS = Integer.MAX_VALUE * 1_000_000L;

  /** What a wait finds if an interrupt ends it although its transition is allowed. */
  private static final Object INTERRUPTED = new Object();

  private final boolean coarse;
  private final boolean anyTimeouts;
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final VirtualClock clock;
  private final Interrupts interrupts;
  private final Permits permits;
  private final Precision precision;
  private final Termination termination;
  private final Assumptions assumptions;
  private final BitSet wokenSpuriously = new BitSet(0);

  public Waits(
      Settings settings,
      SyncVariables variables,
      ThreadTable threads,
      VirtualClock clock,
      Interrupts interrupts,
      Permits permits,
      Precision precision,
      Termination termination,
      Assumptions assumptions) {
    this.coarse = settings.coarseWaits();
    this.anyTimeouts = settings.anyTimeouts();
    this.variables = variables;
    this.threads = threads;
    this.clock = clock;
    this.interrupts = interrupts;
    this.permits = permits;
    this.precision = precision;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /** Describes a wait of the running thread. */
  Wait of(String goal, @Nullable Object object, boolean interruptible, long nanos) {
    boolean early = nanos < ENDLESS_NANOS && (anyTimeouts || threads.current().isInCall());
    return new Wait(
        goal,
        object,
        interruptible ? interrupts.status() : null,
        clock.deadline(nanos),
        early ? null : Assumption.Kind.TIMEOUTS);
  }

  /** Whether a wait that found this has made its transition. */
  static boolean made(Transition transition, @Nullable Object found) {
    return found != INTERRUPTED && transition.allows(found);
  }

  /** Makes a transition once it is allowed, unless the wait ends first. Returns what it found. */
  @Nullable Object await(
      Object object, SyncSlot slot, Access access, Transition transition, Wait wait, Site site) {
    return await(object, slot, access, transition, wait, false, site);
  }

  /** The same for a wait in which the JDK's code would park. */
  @Nullable Object awaitParked(
      Object object, SyncSlot slot, Access access, Transition transition, Wait wait, Site site) {
    if (!wait.isInterruptible()) {
      interrupts.mayBeHidden();
    }
    Object found = await(object, slot, access, transition, wait, permits.areUsedByLocks(), site);
    permits.mayHaveParked(object, slot);
    return found;
  }

  private @Nullable Object await(
      Object object,
      SyncSlot slot,
      Access access,
      Transition transition,
      Wait wait,
      boolean usesPermit,
      Site site) {
    if (!usesPermit && !precision.has(Detail.THREAD_STATES)) {
      return block(object, slot, access, transition, wait, false, site);
    }
    Object found = variables.apply(object, slot, access, transition, site);
    if (transition.allows(found)) {
      return found;
    }
    Thread.State parked = wait.isTimed() ? Thread.State.TIMED_WAITING : Thread.State.WAITING;
    show(slot == SyncSlot.MONITOR ? Thread.State.BLOCKED : parked, site);
    found = block(object, slot, access, transition, wait, usesPermit, site);
    show(null, site);
    return found;
  }

  /** A thread that wakes has used up its permit, and looks at its interrupt status first. */
  private @Nullable Object block(
      Object object,
      SyncSlot slot,
      Access access,
      Transition transition,
      Wait wait,
      boolean usesPermit,
      Site site) {
    if (coarse || !(usesPermit || wait.isInterruptible())) {
      return variables.await(object, slot, access, transition, wait, site);
    }
    boolean foundShut = usesPermit || precision.has(Detail.THREAD_STATES);
    if (!foundShut && !precision.has(Detail.WAKE_UPS)) {
      int idleExpiries = clock.idleExpiries();
      Object found = variables.await(object, slot, access, transition, wait, site);
      if (clock.idleExpiries() != idleExpiries
          && transition.allows(found)
          && interrupts.test(threads.self().thread, false, site)) {
        termination.require(Detail.WAKE_UPS);
      }
      return found;
    }
    for (boolean parked = foundShut; ; parked = false) {
      WakeUp wakeUp = new WakeUp(transition, parked, clock);
      Object found = variables.await(object, slot, access, wakeUp, wait, site);
      boolean onlyWoke = wakeUp.onlyWoke(found);
      if (usesPermit && (onlyWoke || !transition.allows(found))) {
        permits.useUp(site);
      }
      if (!onlyWoke) {
        return found;
      }
      // A join that is both notified and interrupted may end in either way (JLS 17.2.4).
      if (wait.isInterruptible()
          && interrupts.test(threads.self().thread, false, site)
          && (slot != SyncSlot.LIFE || choose(2, site) == 0)) {
        return INTERRUPTED;
      }
    }
  }

  /** Has the strategy pick one of the ways in which a notification may turn out. */
  int choose(int count, Site site) {
    Event event = variables.actions().mark(Step.Type.NOTIFY, site, count);
    return event != null && event.choice() instanceof Choice.Branch other ? other.alternative() : 0;
  }

  /** Tells {@code getState} what the running thread does, if anybody asks that. */
  void show(Thread.@Nullable State state, Site site) {
    if (precision.has(Detail.THREAD_STATES)) {
      Transition change = BasicTransition.set(state, "");
      variables.apply(
          threads.self().thread, SyncSlot.THREAD_STATE, SyncVariables.RELAXED, change, site);
    }
  }

  /** What a live thread has shown. */
  Thread.State shown(Thread thread, Site site) {
    return variables.read(thread, SyncSlot.THREAD_STATE, site) instanceof Thread.State state
        ? state
        : Thread.State.RUNNABLE;
  }

  /** Whether a wait ends for no reason. Each thread's does at most once in an execution. */
  boolean wakesSpuriously(Site site) {
    ControlledThread self = threads.current();
    if (threads.isFinished()) {
      return false;
    } else if (wokenSpuriously.get(self.id)) {
      assumptions.assume(Assumption.Kind.SPURIOUS_WAKE_UPS, site);
      return false;
    }
    Event event = variables.actions().mark(Step.Type.SPURIOUS_WAKE_UP, site, null);
    if (event == null || !event.deviates()) {
      return false;
    }
    wokenSpuriously.set(self.id);
    self.activity.changedUnseen(); // The next round of its loop will wait, so this is no spin.
    return true;
  }
}
