package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.search.Schedule;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Puts some events of an execution in an equivalent order that has few switches of thread. */
public final class Reordering {
  private static final int MAX_TRIES = 2000;
  private static final int LONG_RUN = 16;
  private static final int SPARE_STEPS = 800;
  private static final int OVERFLOW_STEPS = 1_000_000;

  private final EventLog log;
  private final int[] limit;
  private final Map<Event, int[]> extra = new IdentityHashMap<>();
  private final List<Event> order = new ArrayList<>();
  private final int[] done;
  private List<Event> best;
  private int fewest = Integer.MAX_VALUE;
  private int tries;

  private Reordering(Finding finding) {
    this.log = finding.execution().log();
    this.best = finding.events();
    limit = new int[finding.execution().threads().size()];
    done = new int[limit.length];
    for (Event event : best) {
      limit[event.thread()] = event.index;
    }
    int[] returned = VectorClock.ZERO;
    Set<Integer> open = new HashSet<>();
    for (CallSpan call : finding.moments()) {
      if (open.add(call.id())) {
        extra.put(call.begin(), returned);
      } else if (call.end() != null && call.end().index <= limit[call.thread()]) {
        returned = VectorClock.with(returned, call.end());
      }
    }
  }

  /** In the result, a call that returns before another begins in the finding still does. */
  public static Schedule of(Finding finding) {
    return untilItThrows(withFewSwitches(finding), finding.execution());
  }

  /** The schedule of an execution in the order in which it ran. */
  public static Schedule asRun(Execution execution) {
    return untilItThrows(Schedule.of(execution.events()), execution);
  }

  /**
   * Assertion libraries walk the stack of their error, and that takes more steps when the
   * explorer's own frames are deeper. A stack overflows at no fixed depth either. So a long last
   * run goes on for as long as it takes.
   */
  private static Schedule untilItThrows(Schedule schedule, Execution execution) {
    if (!(execution.ending() instanceof Ending.Uncaught uncaught)) {
      return schedule;
    }
    int thread = uncaught.thread();
    int spare = uncaught.thrown() instanceof StackOverflowError ? OVERFLOW_STEPS : SPARE_STEPS;
    List<Schedule.Run> runs = new ArrayList<>(schedule.runs());
    Schedule.Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null && last.thread() == thread && last.code() == 0 && last.steps() >= LONG_RUN) {
      runs.set(runs.size() - 1, new Schedule.Run(thread, last.steps() + spare, 0));
    }
    return new Schedule(runs);
  }

  private static Schedule withFewSwitches(Finding finding) {
    Execution execution = finding.execution();
    // Choices under a weak model, and the state that a cycle returns to, depend on the very order.
    if (execution.settings().isWeak() || finding.cycleStart() >= 0) {
      return Schedule.of(finding.events());
    }
    Reordering search = new Reordering(finding);
    search.extend(0, finding.events().size());
    return Schedule.of(search.best);
  }

  private void extend(int switches, int total) {
    if (order.size() == total) {
      best = List.copyOf(order);
      fewest = switches;
    }
    for (int thread = 0; thread < limit.length && switches < MAX_TRIES; thread++) {
      if (switches + 1 >= fewest
          || (tries++ > MAX_TRIES && fewest < Integer.MAX_VALUE)
          || tries > MAX_TRIES * MAX_TRIES) {
        return;
      }
      int size = order.size();
      while (done[thread] < limit[thread] && isReady(log.of(thread).get(done[thread]))) {
        order.add(log.of(thread).get(done[thread]++));
      }
      if (order.size() > size) {
        extend(switches + 1, total);
        done[thread] -= order.size() - size;
        order.subList(size, order.size()).clear();
      }
    }
  }

  private boolean isReady(Event event) {
    int[] needed = VectorClock.join(event.causes, extra.getOrDefault(event, VectorClock.ZERO));
    for (int id = 0; id < needed.length; id++) {
      if (id != event.thread() && needed[id] > done[id]) {
        return false;
      }
    }
    return true;
  }
}
