package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.schedule.CallStacks;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Each thread's park permit. The JDK's locks park too, so a thread that waits for one may use up a
 * permit that was meant for a later {@code park} of its own. That takes more steps to follow, which
 * are taken once some code is seen to count on such a permit.
 */
public final class Permits {
  private static final String UNPARK = "unpark";

  private final boolean coarse;
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final EventLog log;
  private final Precision precision;
  private final Termination termination;

  /** For each thread, the event that ended its latest wait in one of the JDK's locks. */
  private @Nullable Event[] lockWaits = {};

  public Permits(
      Settings settings,
      SyncVariables variables,
      ThreadTable threads,
      EventLog log,
      Precision precision,
      Termination termination) {
    this.coarse = settings.coarseWaits();
    this.variables = variables;
    this.threads = threads;
    this.log = log;
    this.precision = precision;
    this.termination = termination;
  }

  void unpark(Thread thread, Site site) {
    give(thread, UNPARK, site);
  }

  /** An interrupt gives a permit too. */
  void interrupt(Thread thread, Site site) {
    give(thread, "", site);
  }

  /** A thread that has not been started has nowhere to keep a permit. */
  private void give(Thread thread, String verb, Site site) {
    if (coarse
        || isKnownToBeStarted(thread)
        || variables.read(thread, SyncSlot.LIFE, site) != null) {
      variables.publish(thread, SyncSlot.PERMIT, true, verb, site);
    }
  }

  /** Whether its start comes before the running thread's next step in every equivalent schedule. */
  private boolean isKnownToBeStarted(Thread thread) {
    if (variables.peek(thread, SyncSlot.LIFE) == null) {
      return false;
    }
    Event start = variables.firstWrite(thread, SyncSlot.LIFE);
    int self = threads.current().id;
    Event last = log.last(self);
    return start == null
        || start.found != null
        || start.thread() == self
        || (last != null && VectorClock.has(last.causes, start));
  }

  /** Whether waits for the JDK's locks use up the permit. */
  boolean areUsedByLocks() {
    return !coarse && precision.has(Detail.PERMITS);
  }

  /** The running thread parks inside a lock, and so loses its permit if it has one. */
  void useUp(Site site) {
    Transition use = new BasicTransition(BasicTransition.Kind.CONSUME, null, Transition.USE_PERMIT);
    variables.apply(threads.self().thread, SyncSlot.PERMIT, SyncVariables.ACQUIRE, use, site);
  }

  /** The running thread has just ended a wait on a variable, in which it may have parked. */
  void mayHaveParked(Object object, SyncSlot slot) {
    int id = threads.current().id;
    Event event = variables.latest(id, object, slot);
    if (event != null && !event.isSilent()) {
      lockWaits = id < lockWaits.length ? lockWaits : Arrays.copyOf(lockWaits, 2 * id + 2);
      lockWaits[id] = event;
    }
  }

  /** The running thread's own {@code park} has just taken a permit. */
  void taken() {
    int id = threads.current().id;
    Event wait = id < lockWaits.length ? lockWaits[id] : null;
    Event park =
        wait == null || coarse || areUsedByLocks()
            ? null
            : variables.latest(id, threads.self().thread, SyncSlot.PERMIT);
    // The JDK's own code takes no lock between looking at its condition and parking.
    if (wait != null
        && park != null
        && mayPrecede(park.source, wait)
        && !CallStacks.isCalledByJdk()) {
      termination.require(Detail.PERMITS);
    }
  }

  private static boolean mayPrecede(@Nullable Event unpark, Event wait) {
    if (unpark == null) {
      return true;
    }
    return unpark.thread() == wait.thread()
        ? unpark.index < wait.index
        : !VectorClock.has(unpark.causes, wait);
  }
}
