package dev.lockfree.verify.explore.spin;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ends an execution in which several threads took steps, and all came back to where they were. */
public final class Cycles {
  // A longer cycle is not recognised, and so is just run.
  private static final int MAX_EVENTS = 2000;
  private static final int MAX_ROUNDS = 8;

  private final ThreadTable threads;
  private final EventLog log;
  private final Termination termination;
  private final Assumptions assumptions;

  public Cycles(
      ThreadTable threads, EventLog log, Termination termination, Assumptions assumptions) {
    this.threads = threads;
    this.log = log;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /**
   * The running thread is at a loop's head.
   *
   * @param previous its state there one round ago, if only shared memory has changed since
   */
  void arrived(Loop loop, Loop.@Nullable State previous, Loop.State now) {
    if (previous == null) {
      loop.repeats = List.of();
      return;
    }
    List<Loop.State> repeats =
        new ArrayList<>(loop.repeats.isEmpty() ? List.of(previous) : loop.repeats);
    for (Loop.State earlier : repeats) {
      if (isCycle(earlier.position())) {
        assumptions.assume(Assumption.Kind.FAIRNESS, loop.site);
        throw termination.stop(new Ending.Cycle(earlier.position()));
      }
    }
    repeats.add(now);
    loop.repeats = repeats.subList(Math.max(0, repeats.size() - MAX_ROUNDS), repeats.size());
    List<Integer> counts = new ArrayList<>();
    for (Loop.State state : loop.repeats) {
      counts.add(state.events());
    }
    threads.current().activity.repeats(counts);
  }

  /** Whether the events from a position on are one. The running thread is known to be back. */
  private boolean isCycle(int start) {
    List<Event> all = log.events();
    if (all.size() - start > MAX_EVENTS) {
      return false;
    }
    List<Event> stretch = all.subList(start, all.size());
    BitSet others = new BitSet();
    for (Event event : stretch) {
      if (event.thread() != threads.current().id && !others.get(event.thread())) {
        others.set(event.thread());
        if (!isBack(event.thread(), event.index - 1)) {
          return false;
        }
      }
    }
    if (others.isEmpty()) {
      return false;
    }
    List<Event> shared = new ArrayList<>(stretch);
    shared.removeIf(Event::isSilent);
    return Spins.changeNothing(shared);
  }

  /**
   * A thread's state follows from that at its loop's head, and from the values that it has found
   * since.
   */
  private boolean isBack(int thread, int countThen) {
    List<Event> own = log.of(thread);
    ControlledThread other = threads.all().get(thread);
    int headThen = -1;
    int headNow = -1;
    for (int head : other.activity.repeats()) {
      headThen = head <= countThen ? head : headThen;
      headNow = head;
    }
    if (other.isFinished()
        || headThen < 0
        || headNow <= headThen
        || own.size() - headNow != countThen - headThen) {
      return false;
    }
    for (int i = 0; i < countThen - headThen; i++) {
      Event then = own.get(headThen + i);
      Event now = own.get(headNow + i);
      if (!then.isLike(now) || (then.reads() && !then.at().slot.same(then.found, now.found))) {
        return false;
      }
    }
    return true;
  }
}
