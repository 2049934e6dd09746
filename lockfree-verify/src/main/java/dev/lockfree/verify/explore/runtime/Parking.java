package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.HashSet;
import java.util.Set;

/** Parking, sleeping and interrupts. */
final class Parking implements Machine.Parking {
  /**
   * A thread that sleeps this often and learns nothing then waits for the others, as by a timeout.
   */
  private static final int MAX_EAGER_SLEEPS = 4;

  private final Set<ControlledThread> wokenSpuriously = new HashSet<>();
  private final Engine engine;

  Parking(Engine engine) {
    this.engine = engine;
  }

  void beginExecution() {
    wokenSpuriously.clear();
  }

  @Override
  public void interrupt(Thread thread, Site site) {
    if (!engine.execution().isSuspended()) {
      engine.controls.publish(thread, Control.INTERRUPT, true, "interrupt", site);
      engine.controls.publish(thread, Control.SIGNAL, true, "", site);
      engine.controls.publish(thread, Control.PERMIT, true, "", site);
    }
  }

  @Override
  public boolean isInterrupted(Thread thread, boolean clear, Site site) {
    Transitions look =
        clear ? new Transitions(Transitions.Kind.CONSUME, null, "") : Transitions.READ;
    return !engine.execution().isSuspended()
        && engine.controls.apply(
                thread, Control.INTERRUPT, clear ? Controls.ACQUIRE : Controls.OBSERVE, look, site)
            != null;
  }

  void checkInterrupt(Site site) throws InterruptedException {
    if (isInterrupted(engine.identities.current().thread, true, site)) {
      throw new InterruptedException();
    }
  }

  void checkInterruptIfSet(Site site) throws InterruptedException {
    if (engine.controls.peek(engine.identities.current().thread, Control.INTERRUPT) != null) {
      checkInterrupt(site);
    }
  }

  /** Whether a wait ends for no reason. Each thread's does at most once in an execution. */
  boolean wakesSpuriously(Site site) {
    Execution run = engine.execution();
    boolean wakes =
        run.isRecording()
            && !run.scheduler().isFinished()
            && !wokenSpuriously.contains(run.current())
            && run.take(run.steps.marker(Step.Type.CHOICE, site, true), null).choice > 0
            && wokenSpuriously.add(run.current());
    if (wakes) {
      run.current().progress.drifted(); // The next round of its loop will wait, so this is no spin.
    }
    return wakes;
  }

  @Override
  public void park(long nanos, Site site) {
    if (engine.execution().isSuspended()) {
      if (nanos == Machine.FOREVER) {
        throw engine.environment.cannotWait(site);
      }
      return;
    }
    Thread self = engine.identities.current().thread;
    Transitions consume = new Transitions(Transitions.Kind.CONSUME, null, "park");
    if (nanos < 0 || isInterrupted(self, false, site)) {
      engine.controls.apply(self, Control.PERMIT, Controls.ACQUIRE, consume, site);
    } else if (!wakesSpuriously(site)) {
      Wait wait = engine.controls.waitFor("an unpark", null, false, nanos);
      engine.controls.await(self, Control.PERMIT, Controls.ACQUIRE, consume, wait, site);
    }
  }

  @Override
  public void unpark(Thread thread, Site site) {
    if (!engine.execution().isSuspended()) {
      engine.controls.publish(thread, Control.PERMIT, true, "unpark", site);
    }
  }

  @Override
  public void sleep(long nanos, Site site) throws InterruptedException {
    if (!engine.execution().isSuspended()) {
      engine.controls.show(Thread.State.TIMED_WAITING, site);
      doze(nanos, true, site);
      engine.controls.show(null, site);
      checkInterrupt(site);
    }
  }

  /** Lets time pass for the running thread. The others may be slow, so this orders nothing. */
  void doze(long nanos, boolean interruptible, Site site) {
    Execution run = engine.execution();
    ControlledThread self = run.current();
    long deadline = engine.time.deadline(nanos);
    int sleeps = self.progress.slept(run.scheduler().isFinished());
    if (run.isRecording() || deadline == Machine.FOREVER) {
      boolean tired = sleeps > MAX_EAGER_SLEEPS && !self.inCall;
      if (tired) {
        run.markIncomplete();
      }
      Wait wait =
          new Wait(
              "the end of its sleep",
              null,
              interruptible,
              deadline,
              !tired && !Controls.isEndless(nanos));
      run.take(run.steps.marker(Step.Type.WAKE, site, nanos), wait);
      if (run.scheduler().wokeEarly(self)) {
        return;
      }
    } else {
      engine.time.advanceTo(deadline);
    }
    if (!interruptible || engine.controls.peek(self.identity.thread, Control.INTERRUPT) == null) {
      engine.time.show(deadline, site);
    }
  }
}
