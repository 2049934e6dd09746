package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.ThreadInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Takes the threads that have no part in a program's failure out of its trace. */
final class Bystanders {
  /** With more threads than this, those that only ran from start to end are left out too. */
  private static final int FEW = 5;

  private final Execution execution;
  private final List<Line> lines;
  private final Map<Object, Integer> ids = new IdentityHashMap<>();

  private Bystanders(Execution execution, List<Line> lines) {
    this.execution = execution;
    this.lines = lines;
    for (ThreadInfo thread : execution.threads()) {
      ids.put(thread.thread(), thread.id());
    }
  }

  /** Keeps the failing threads, and those that share a variable or a lock with them. */
  static List<Line> without(Execution execution, List<Line> lines, Marks marks) {
    return new Bystanders(execution, lines).filter(marks);
  }

  private List<Line> filter(Marks marks) {
    BitSet failing = failing(marks);
    BitSet shown = neighbours(failing);
    BitSet further = neighbours(shown);
    shown = further.cardinality() <= FEW ? further : shown;
    if (shown.cardinality() > FEW) {
      BitSet interleaved = interleaved(shown);
      interleaved.or(failing);
      shown = interleaved.cardinality() > 1 ? interleaved : shown;
    }
    List<Line> kept = new ArrayList<>();
    for (Line line : lines) {
      int other = startedOrJoined(line.event());
      if (shown.get(line.thread()) && (other < 0 || shown.get(other))) {
        kept.add(line);
      }
    }
    return kept;
  }

  private BitSet failing(Marks marks) {
    BitSet threads = new BitSet();
    if (execution.ending() instanceof Ending.Uncaught uncaught) {
      threads.set(uncaught.thread());
    }
    for (Line line : lines) {
      if (marks.has(line.event())) {
        threads.set(line.thread());
      }
    }
    if (threads.isEmpty()) {
      for (Stall stall : execution.stuck()) {
        if (!stall.idle() && !StallText.isJoin(stall)) {
          threads.set(stall.thread().id());
        }
      }
    }
    if (threads.isEmpty()) {
      threads.set(0, execution.threads().size());
    }
    return threads;
  }

  /** The thread that an event starts or joins, or -1. */
  private int startedOrJoined(Event event) {
    return event.isAccess() && event.at().slot == SyncSlot.LIFE
        ? ids.getOrDefault(event.at().holder.object, -1)
        : -1;
  }

  private BitSet neighbours(BitSet threads) {
    Set<Location> used = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<Location> changed = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Event event : execution.events()) {
      if (threads.get(event.thread()) && isCommunication(event)) {
        (event.writes ? changed : used).add(event.at());
      }
    }
    for (Stall stall : execution.stuck()) {
      if (threads.get(stall.thread().id())) {
        used.add(stall.step().location());
      }
    }
    BitSet all = (BitSet) threads.clone();
    for (Event event : execution.events()) {
      if (isCommunication(event)
          && (changed.contains(event.at()) || (event.writes && used.contains(event.at())))) {
        all.set(event.thread());
      }
    }
    return all;
  }

  private static boolean isCommunication(Event event) {
    return event.isAccess()
        && StepText.isWorthShowing(event)
        && event.at().slot != SyncSlot.LIFE
        && event.at().slot != SyncSlot.NUMBER
        && !(event.writes && event.site().initializes(event.at().slot));
  }

  /** The threads that were preempted, and the first to run after each preemption. */
  private BitSet interleaved(BitSet among) {
    List<Line> steps = new ArrayList<>(lines);
    steps.removeIf(line -> !among.get(line.thread()) || startedOrJoined(line.event()) >= 0);
    BitSet comesBack = new BitSet();
    BitSet threads = new BitSet();
    for (int i = steps.size() - 1; i > 0; i--) {
      int next = steps.get(i).thread();
      int previous = steps.get(i - 1).thread();
      comesBack.set(next);
      if (previous != next && previous != 0 && comesBack.get(previous)) {
        threads.set(previous);
        threads.set(next);
      }
    }
    return threads;
  }
}
