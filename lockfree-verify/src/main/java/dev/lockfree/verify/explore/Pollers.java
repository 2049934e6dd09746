package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.search.DefaultOrder;
import dev.lockfree.verify.explore.search.Enabled;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.trace.Staleness;
import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a failure in which a poller's deadline may have passed while another thread was kept
 * waiting. Such a deadline is a timeout like any other, but only the code knows of it.
 *
 * <p>A thread that sleeps or reads a ticking clock at one place again and again is a poller if that
 * depends on the time: run again with the clock years ahead, it does not come back there. A thread
 * that merely sleeps between chores does come back, and one sleep is no loop at all.
 */
final class Pollers {
  /** Lets one thread go first, until it comes to a site again. */
  private static final class Revisit implements Strategy {
    private final int thread;
    private final Site site;
    private final Strategy others = new DefaultOrder();
    private boolean came;

    Revisit(Event earlier) {
      this.thread = earlier.thread();
      this.site = earlier.site();
    }

    @Override
    public @Nullable Choice pick(Enabled enabled) {
      int index = enabled.indexOf(thread);
      came |= index >= 0 && enabled.step(index).site() == site && passesTime(enabled.step(index));
      if (came) {
        return null;
      }
      boolean goesOn =
          index >= 0 && enabled.isReady(index) && LoopRound.before(enabled.step(index)) == null;
      return goesOn ? new Choice.Run(thread) : others.pick(enabled);
    }
  }

  private final Worker worker;
  private final Consumer<Driver> main;

  Pollers(Worker worker, Consumer<Driver> main) {
    this.worker = worker;
    this.main = main;
  }

  private static boolean passesTime(Step step) {
    return step.type() == Step.Type.WAKE || readsClock(step);
  }

  private static boolean readsClock(Step step) {
    return step.location() != null && step.at().slot == SyncSlot.CLOCK;
  }

  /** Returns an event by which a poller's time passed while another thread could run, or null. */
  @Nullable Event findEarlyPoll(Execution failed) {
    return failed.settings().anyTimeouts() ? null : findPoll(failed, failed.earlyTime());
  }

  /**
   * Returns the last poll of a poller that gave up after its last look had missed a write that it
   * must see in the end, or null. The writer might as well have been kept waiting.
   */
  @Nullable Event findStalePoll(Execution failed) {
    if (!failed.settings().isWeak() || failed.settings().anyTimeouts()) {
      return null;
    }
    List<Event> lastPolls = new ArrayList<>();
    for (Event read : failed.events()) {
      if (!read.writes && Staleness.missedBy(read) != null && !read.isPlain()) {
        List<Event> own = failed.log().of(read.thread());
        List<Event> later = own.stream().filter(e -> e.position > read.position).toList();
        if (later.stream().noneMatch(e -> e.site() == read.site())) {
          later.stream()
              .filter(e -> e.type() == Step.Type.WAKE || (e.writes && readsClock(e.step)))
              .findFirst()
              .filter(poll -> later.stream().filter(e -> isSamePoll(e, poll)).count() == 1)
              .ifPresent(lastPolls::add);
        }
      }
    }
    return findPoll(failed, lastPolls);
  }

  private @Nullable Event findPoll(Execution failed, List<Event> early) {
    List<Event> tried = new ArrayList<>();
    for (int i = early.size() - 1; i >= 0; i--) {
      Event poll = early.get(i);
      if (tried.stream().anyMatch(other -> isSamePoll(other, poll))) {
        continue;
      }
      tried.add(poll);
      List<Event> own = failed.log().of(poll.thread());
      List<Event> polls = own.stream().filter(event -> isSamePoll(event, poll)).toList();
      if (polls.size() < 2) {
        continue;
      }
      Event previous = polls.get(polls.size() - 2);
      Event last = polls.get(polls.size() - 1);
      boolean matters =
          poll.type() == Step.Type.WAKE
              ? own.subList(previous.index, last.index).stream().anyMatch(e -> readsClock(e.step))
              : poll.position >= previous.position;
      if (matters && !comesBackYearsLater(failed, previous)) {
        return poll;
      }
    }
    return null;
  }

  private static boolean isSamePoll(Event a, Event b) {
    return a.thread() == b.thread() && a.site() == b.site() && a.type() == b.type();
  }

  private boolean comesBackYearsLater(Execution failed, Event poll) {
    Revisit revisit = new Revisit(poll);
    Schedule prefix = Schedule.of(failed.events().subList(0, poll.position + 1));
    worker.execute(
        ScheduleReplay.before(prefix, revisit),
        failed.settings(),
        driver -> {
          driver.clock().jumpAfter(poll.thread(), poll.position);
          main.accept(driver);
        });
    return revisit.came;
  }

  /** Lets only the first of a poller's sleeps end early; or, if that is not enough, none. */
  void holdBack(Event sleep) {
    Precision precision = worker.precision();
    int limit = Math.min(1, precision.earlySleeps(sleep.site(), sleep.thread()) - 1);
    precision.limitEarlySleeps(sleep.site(), sleep.thread(), limit);
  }
}
