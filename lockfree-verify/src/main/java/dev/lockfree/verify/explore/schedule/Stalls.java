package dev.lockfree.verify.explore.schedule;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.List;

/** Notes the threads that cannot go on: on the way, for lock-freedom, and at the end. */
public final class Stalls {
  private final Settings settings;
  private final ThreadTable threads;
  private final Timeouts timeouts;
  private final EventLog log;
  private final Assumptions assumptions;
  private final List<Stall> onTheWay = new ArrayList<>();
  private final List<Stall> stuck = new ArrayList<>();
  private final List<Step> pending = new ArrayList<>();

  public Stalls(
      Settings settings,
      ThreadTable threads,
      Timeouts timeouts,
      EventLog log,
      Assumptions assumptions) {
    this.settings = settings;
    this.threads = threads;
    this.timeouts = timeouts;
    this.log = log;
    this.assumptions = assumptions;
  }

  public List<Stall> onTheWay() {
    return onTheWay;
  }

  public List<Stall> stuck() {
    return stuck;
  }

  /** The steps that were still asked for at the end. */
  public List<Step> pending() {
    return pending;
  }

  /** The running thread asks for a step that may have to wait. */
  void asked(ControlledThread thread, Step step) {
    if (!settings.lockFree() || settings.isWeak()) {
      return;
    }
    int[] past = VectorClock.after(VectorClock.ZERO, log.last(thread.id));
    LoopRound round = LoopRound.before(step);
    if (round != null && round.waitsAfter(past)) {
      onTheWay.add(stall(thread, step, past));
    } else if (step.blocks() && !requireNonNull(step.waiting()).isTimed() && !step.isAllowed()) {
      onTheWay.add(stall(thread, step, VectorClock.after(past, step.at().conflicts.lastWrite())));
    }
  }

  /** The strategy has picked no step. */
  void conclude(Ending ending, EnabledSteps enabled) {
    boolean describes = ending instanceof Ending.Stuck || settings.tracing();
    for (ControlledThread thread : threads.all()) {
      Step step = thread.step;
      if (step == null) {
        continue;
      }
      pending.add(step);
      Wait wait = step.waiting();
      boolean couldGoOn = wait == null || wait.isTimed();
      if (ending instanceof Ending.Complete) {
        leaveBehind(step);
      }
      if (describes
          && thread.started
          && !enabled.has(thread)
          && !(timeouts.isDeadlocked() && couldGoOn)) {
        stuck.add(stall(thread, step, log.everything()));
      }
    }
  }

  /** A thread that need not finish is left where it is, although it might do more. */
  private void leaveBehind(Step step) {
    LoopRound round = LoopRound.before(step);
    Wait wait = step.waiting();
    if (threads.isBackgroundOver() || (round != null && !round.isExact())) {
      assumptions.assumeAt(Assumption.Kind.BACKGROUND_STEPS, step.site());
    } else if (wait != null && wait.isTimed()) {
      assumptions.assumeAt(Assumption.Kind.DELAYED_TASKS, step.site());
    }
  }

  private Stall stall(ControlledThread thread, Step step, int[] past) {
    Transition transition = step.transition();
    List<Thread> holders =
        transition == null || !settings.tracing()
            ? List.of()
            : transition.holders(step.at().value());
    return new Stall(thread.info(), past, step, holders, thread.idle || isTicker(thread, step));
  }

  /** A daemon that wakes now and then and finds nothing to do is as good as idle. */
  private static boolean isTicker(ControlledThread thread, Step step) {
    LoopRound round = LoopRound.before(step);
    return round != null
        && thread.startedByCode
        && thread.identity.thread.isDaemon()
        && round.events().stream().anyMatch(event -> event.type() == Step.Type.WAKE);
  }
}
