package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Lets time pass for one thread. The others may be slow, so a sleep orders nothing. */
public final class Sleeps {
  /** A thread that sleeps this often and sees nothing new then waits for the others. */
  private static final int MAX_EARLY_SLEEPS = 4;

  private final SyncVariables variables;
  private final ThreadTable threads;
  private final VirtualClock clock;
  private final Interrupts interrupts;
  private final Waits waits;
  private final Precision precision;

  /** The sites of the pollers' sleeps so far, each with its thread. */
  private final List<Long> polls = new ArrayList<>(0);

  public Sleeps(
      SyncVariables variables,
      ThreadTable threads,
      VirtualClock clock,
      Interrupts interrupts,
      Waits waits,
      Precision precision) {
    this.variables = variables;
    this.threads = threads;
    this.clock = clock;
    this.interrupts = interrupts;
    this.waits = waits;
    this.precision = precision;
  }

  void sleep(long nanos, Site site) throws InterruptedException {
    waits.show(Thread.State.TIMED_WAITING, site);
    pass(nanos, interrupts.status(), site);
    waits.show(null, site);
    interrupts.check(site);
  }

  /** A sleep that the code did not ask for, in a loop that waits for the clock. */
  public void pause(long nanos, Site loop) {
    pass(nanos, null, loop);
  }

  private void pass(long nanos, @Nullable BooleanSupplier interrupted, Site site) {
    long deadline = clock.deadline(nanos);
    Wait wait =
        new Wait("the end of its sleep", null, interrupted, deadline, deferral(nanos, site));
    if (variables.actions().sleep(nanos, wait, site) && !wait.isInterrupted()) {
      clock.sleptUntil(deadline, site);
    }
  }

  /** Why this sleep may end only when no other thread can run, if that is so. */
  private Assumption.@Nullable Kind deferral(long nanos, Site site) {
    ControlledThread self = threads.current();
    int sleeps = self.activity.slept(threads.isFinished());
    int allowed = precision.earlySleeps(site, self.id);
    if (allowed < Integer.MAX_VALUE) {
      Long poll = (long) site.id << 32 | self.id;
      if (Collections.frequency(polls, poll) >= allowed) {
        return Assumption.Kind.DEADLINES;
      }
      polls.add(poll);
    }
    if (sleeps > MAX_EARLY_SLEEPS && !self.isInCall()) {
      return Assumption.Kind.SLEEPS;
    }
    return nanos >= Waits.ENDLESS_NANOS ? Assumption.Kind.TIMEOUTS : null;
  }

  /** Lets the other threads go on, as they do while the JVM shuts down. */
  void letOthersRun(Site site) {
    Wait shutdown =
        new Wait(
            "the end of the JVM",
            null,
            interrupts.status(),
            clock.deadline(0),
            Assumption.Kind.TIMEOUTS);
    variables.actions().sleep(0, shutdown, site);
  }
}
