package dev.lockfree.verify.explore.schedule;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.visibility.Choices;
import dev.lockfree.verify.hooks.Abort;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes the steps of one execution's threads, one at a time, in the order that a strategy picks. It
 * only records them: the thread that asked changes real memory once it has its event.
 */
public final class Scheduler implements Carriers.Work {
  private static final int MAX_EVENTS = 1_000_000;

  /** In a long execution, the stack is checked for room once in so many events. */
  private static final int STACK_CHECK_INTERVAL = 256;

  private static final int SPARE_FRAMES = 2000;

  /** What a scheduler works with besides its execution's own parts. */
  public record Host(Strategy strategy, Carriers carriers, Watchdog watchdog) {}

  private final Strategy strategy;
  private final Carriers carriers;
  private final Watchdog watchdog;
  private final ThreadTable threads;
  private final EnabledSteps enabled;
  private final Timeouts timeouts;
  private final Stalls stalls;
  private final EventLog log;
  private final Choices choices;
  private final Termination termination;
  private final List<Event> earlyTime = new ArrayList<>();
  private @Nullable Choice chosen;
  private int nextStackCheck = 4 * STACK_CHECK_INTERVAL;

  public Scheduler(
      Host host,
      ThreadTable threads,
      Timeouts timeouts,
      Stalls stalls,
      EventLog log,
      Choices choices,
      Termination termination) {
    this.strategy = host.strategy;
    this.carriers = host.carriers;
    this.watchdog = host.watchdog;
    this.threads = threads;
    this.enabled = new EnabledSteps(threads, timeouts, choices);
    this.timeouts = timeouts;
    this.stalls = stalls;
    this.log = log;
    this.choices = choices;
    this.termination = termination;
  }

  /** The events by which time passed while another thread could have run. */
  public List<Event> earlyTime() {
    return earlyTime;
  }

  /**
   * Adds a thread that the code starts. Its first event will follow the running thread's latest.
   */
  public ControlledThread start(ThreadIdentity identity, Runnable body) {
    return add(threads.add(identity, true, body), 0);
  }

  /** Adds one of a scenario's own threads, which starts once some others have ended. */
  public ControlledThread fork(
      ThreadIdentity identity, List<ControlledThread> predecessors, Runnable body) {
    ControlledThread thread = threads.add(identity, false, body);
    thread.predecessors = predecessors;
    return add(thread, predecessors.isEmpty() ? identity.number() : 0);
  }

  private ControlledThread add(ControlledThread thread, int parallelNumber) {
    thread.forkedAfter = VectorClock.after(VectorClock.ZERO, log.last(threads.current().id));
    thread.step = Steps.start(thread.id, parallelNumber);
    return thread;
  }

  /** Waits until the strategy picks this step of the running thread, and takes it. */
  public Event take(Step step) {
    return take(step, null);
  }

  /** The same for a step that is enabled only while a condition holds. */
  public Event take(Step step, @Nullable BooleanSupplier condition) {
    if (log.events().size() >= nextStackCheck) {
      nextStackCheck = log.events().size() + STACK_CHECK_INTERVAL;
      requireStack();
    }
    ControlledThread self = threads.current();
    self.step = step;
    self.condition = condition;
    if (condition != null || step.waiting() != null) {
      stalls.asked(self, step);
    }
    ControlledThread next = pick();
    if (next != null && next != self) {
      threads.switchTo(next);
      carriers.handOver(self, next);
    }
    termination.abortIfOver();
    return perform(self, VectorClock.ZERO);
  }

  /**
   * Has a deep recursion overflow the stack here, and not half way through a step or a handover.
   */
  private static void requireStack() {
    try {
      descend(SPARE_FRAMES);
    } catch (StackOverflowError e) {
      throw new StackOverflowError(); // The first has room for none of the code's own frames.
    }
  }

  private static int descend(int frames) {
    return frames == 0 ? 0 : descend(frames - 1) + 1;
  }

  /** Records a step that no other thread can notice yet, with no choice and no switch. */
  public Event takeSilently(Step step) {
    Event event = log.append(step, null, VectorClock.ZERO);
    choices.taken(event);
    return event;
  }

  private @Nullable ControlledThread pick() {
    try {
      if (log.events().size() > MAX_EVENTS) {
        throw new GaveUp("an execution took over a million steps; does a thread loop for ever?");
      }
      watchdog.check();
      Choice choice = chosen = strategy.pick(enabled.update());
      if (choice != null) {
        return threads.all().get(choice.thread());
      }
      Ending ending = enabled.ending();
      stalls.conclude(ending, enabled);
      termination.stop(ending);
    } catch (RuntimeException e) {
      termination.fail(e);
    }
    return null;
  }

  private Event perform(ControlledThread self, int[] after) {
    try {
      Step step = requireNonNull(self.step);
      boolean expires = step.waiting() != null && !self.ready;
      Event before = step.location() == null ? null : step.at().latestOf(self.id);
      Event event = log.append(step, chosen, expires ? timeouts.expire(self, step) : after);
      boolean movesClock =
          step.type() == Step.Type.WAKE ? expires : event.writes && !event.isOfState();
      if (movesClock && enabled.keptWaiting(self)) {
        earlyTime.add(event);
      }
      self.step = null;
      self.condition = null;
      self.activity.took(event, before);
      enabled.taken(event);
      choices.taken(event);
      strategy.taken(event);
      return event;
    } catch (RuntimeException e) {
      throw termination.fail(e); // Or else the code under test might take it for its own.
    }
  }

  @Override
  public @Nullable ControlledThread run(ControlledThread thread) {
    thread.started = true;
    try {
      if (thread.step != null) {
        int[] after = thread.forkedAfter;
        for (ControlledThread predecessor : thread.predecessors) {
          after = VectorClock.after(after, log.last(predecessor.id));
        }
        perform(thread, after);
      }
      thread.body.run();
    } catch (Abort expected) {
      termination.stop();
    } catch (RuntimeException | Error e) {
      termination.fail(e instanceof RuntimeException known ? known : new IllegalStateException(e));
    }
    thread.finished = true;
    thread.step = null;
    ControlledThread next = termination.isOver() ? null : pick();
    next = termination.isOver() ? threads.nextToUnwind() : next;
    if (next != null) {
      threads.switchTo(next);
    }
    return next;
  }
}
