package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.scenario.Violation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the two ways not to be lock-free: a call that cannot finish while the other threads are
 * suspended, and threads that keep taking steps while no call finishes.
 */
public final class LockFreedom {
  /** So many turns with no call finishing are looked through for rounds that repeat. */
  private static final int LASSO_TURNS = 6;

  /** So many make it doubtful that a call ever finishes, even if no round repeats. */
  private static final int SUSPECT_TURNS = 100;

  private static final String OBSTRUCTION_FREE =
      "so they can keep stepping for ever while no call finishes; that is at best obstruction-free";

  private LockFreedom() {}

  /**
   * Checks an execution.
   *
   * @param asRun whether to consider only the state in which it ended
   * @param isEndless whether the rounds of a lasso can go on and on
   */
  public static @Nullable Finding check(
      Execution execution,
      CallLog calls,
      Histories histories,
      boolean asRun,
      Predicate<Lasso> isEndless) {
    List<CallSpan> moments = calls.moments();
    for (Stall stall : asRun ? execution.stuck() : execution.stalls()) {
      Finding finding = obstruction(execution, moments, histories, stall);
      if (finding != null) {
        return finding;
      }
    }
    List<Event> events = execution.events();
    if (execution.ending() instanceof Ending.Cycle cycle) {
      String why = "the threads are back in the state that they were in at the mark, ";
      return cycle(execution, moments, histories, cycle.start(), events.size(), why);
    }
    int turns = longestContest(events);
    Lasso lasso = turns < LASSO_TURNS ? null : Lasso.in(events);
    if (lasso != null && isEndless.test(lasso)) {
      String why = "the threads repeat their steps from the mark on, with only values changing, ";
      return cycle(execution, moments, histories, lasso.start(), lasso.end(), why);
    } else if (turns > SUSPECT_TURNS) {
      histories.doubt(
          "threads undid each other's work for "
              + SUSPECT_TURNS
              + " turns while no call finished, but never came back to the same state");
    }
    return null;
  }

  /** The invocations and returns that come in a past. */
  private static List<CallSpan> within(List<CallSpan> all, int[] past) {
    List<CallSpan> moments = new ArrayList<>();
    Set<Integer> begun = new HashSet<>();
    for (CallSpan call : all) {
      Event event = begun.add(call.id()) ? call.begin() : call.end();
      if (call.phase() == CallSpan.Phase.START || (event != null && VectorClock.has(past, event))) {
        moments.add(call);
      }
    }
    return moments;
  }

  /** The parallel calls of some threads that have begun and not returned. */
  private static Set<Integer> open(List<CallSpan> moments, Set<Integer> threads) {
    Set<Integer> ids = new HashSet<>();
    for (CallSpan call : moments) {
      if (call.isParallel() && threads.contains(call.thread()) && !ids.add(call.id())) {
        ids.remove(call.id());
      }
    }
    return ids;
  }

  private static @Nullable Finding obstruction(
      Execution execution, List<CallSpan> all, Histories histories, Stall stall) {
    List<CallSpan> moments = within(all, stall.past());
    Set<Integer> open = open(moments, Set.of(stall.thread().id()));
    if (open.isEmpty()
        || !histories.mustReturn(moments, open)
        || histories.isInDoubt(List.of(stall))) {
      return null;
    }
    String why =
        "it is not even obstruction-free: the call cannot finish while the other threads stay suspended where the trace ends";
    return Finding.of(
            Violation.Kind.NOT_LOCK_FREE,
            execution,
            Finding.within(execution, stall.past()),
            moments,
            why)
        .called("not lock-free, a call is obstructed", -1);
  }

  private static @Nullable Finding cycle(
      Execution execution,
      List<CallSpan> all,
      Histories histories,
      int start,
      int end,
      String why) {
    List<Event> events = execution.events().subList(0, end);
    Set<Integer> threads = new HashSet<>();
    int[] past = VectorClock.ZERO;
    for (Event event : events) {
      past = VectorClock.with(past, event);
      if (event.position >= start) {
        threads.add(event.thread());
      }
    }
    List<CallSpan> moments = within(all, past);
    Set<Integer> open = open(moments, threads);
    if (open.isEmpty() || !histories.mustReturn(moments, open)) {
      return null;
    }
    return Finding.of(
            Violation.Kind.NOT_LOCK_FREE, execution, events, moments, why + OBSTRUCTION_FREE)
        .called("not lock-free, a cycle with no progress", start);
  }

  /** The most turns that threads took at undoing each other's writes between two returns. */
  private static int longestContest(List<Event> events) {
    int longest = 0;
    int turns = 0;
    int writer = -1;
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      turns = event.type() == Step.Type.END ? 0 : turns;
      if (event.writes && event.thread() != writer && !event.isSilent() && event.changes()) {
        writer = event.thread();
        longest = Math.max(longest, ++turns);
      }
    }
    return longest;
  }
}
