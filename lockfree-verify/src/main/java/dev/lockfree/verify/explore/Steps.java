package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Access;
import java.util.List;

/** Performs an event: its effect on memory, what it depends on, and what it races with. */
final class Steps {
  private Steps() {}

  static void perform(Execution execution, Event event) {
    Strand strand = event.strand;
    strand.pending = null;
    strand.steps++;
    event.index = strand.events.size() + 1;
    event.position = execution.events.size();
    if (event.type == Event.Type.ACCESS) {
      access(execution, event);
    } else if (strand.last && event.type == Event.Type.START) {
      for (Strand other : execution.strands) {
        strand.causes =
            other.events.isEmpty()
                ? strand.causes
                : Clocks.after(strand.causes, other.events.get(other.events.size() - 1));
      }
    } else if (execution.engine.watchesCalls
        && (event.type == Event.Type.BEGIN || event.type == Event.Type.END)) {
      event.writes = true;
      order(execution, event, execution.watchedConflicts);
      wake(execution, event, execution.watchedConflicts);
      event.writes = false;
    }
    strand.postponedAt = 0;
    event.causes = strand.causes;
    strand.events.add(event);
    execution.events.add(event);
    if (execution.weak != null) {
      execution.weak.performed(event);
    }
  }

  private static void access(Execution execution, Event event) {
    Strand strand = event.strand;
    Location location = event.at();
    int rank = location.writes.size() - event.choice / 2;
    event.reads = event.mayRead();
    event.source = event.reads ? location.write(rank) : null;
    event.found = location.valueAt(rank);
    event.writes = event.wouldWrite(event.found) && !event.failsSpuriously();
    if (event.access.kind() == Access.Kind.WEAK_COMPARE_AND_SET) {
      strand.unlucky = event.failsSpuriously() ? event.site : null;
    }
    Event before = location.latestOf(strand);
    if (event.reads
        && location.slot != Control.CLOCK
        && (before == null || (before.writes ? before : before.source) != event.source)) {
      strand.news++;
    }
    location.touch(event);
    if (execution.weak == null || location.isControl()) {
      order(execution, event, location.conflicts);
    } else {
      orderWeakly(execution, event);
    }
    if (event.writes) {
      event.written = event.access.apply(event.found, event.operand);
      location.writes.add(rank, event);
      for (int i = rank; i < location.writes.size(); i++) {
        location.writes.get(i).rank = i + 1;
      }
      if (event.rank == location.writes.size()) {
        execution.engine.heap.write(location.target, location.slot, location.index, event.written);
      }
      strand.writes++;
      execution.truncated |= location.skimmed;
    }
    wake(execution, event, location.conflicts);
  }

  /** Under sequential consistency an access comes after all that it conflicts with. */
  private static void order(Execution execution, Event event, Location.Conflicts conflicts) {
    Strand strand = event.strand;
    List<Event> reads = conflicts.reads;
    Event write = conflicts.write;
    if (event.guard != null) {
      raceForGuard(execution, event);
    }
    int[] causes = strand.causes;
    for (int i = reads.size() - 1; i >= 0 && event.writes; i--) {
      causes = follow(execution, strand, causes, reads.get(i), true);
    }
    if (write != null) {
      causes =
          follow(
              execution, strand, causes, write, event.guard == null || execution.engine.lockFree);
    }
    strand.causes = causes;
    if (event.writes) {
      conflicts.write = event;
      reads.clear();
      return;
    }
    for (int i = reads.size() - 1; i >= 0; i--) {
      if (reads.get(i).strand == strand) {
        reads.remove(i);
      }
    }
    reads.add(event);
  }

  private static int[] follow(
      Execution execution, Strand strand, int[] causes, Event earlier, boolean races) {
    if (earlier.strand == strand || Clocks.has(causes, earlier)) {
      return causes;
    }
    if (races) {
      execution.strategy.race(earlier);
    }
    return Clocks.after(causes, earlier);
  }

  /** A blocking event could have come before the latest write at which it was not blocked. */
  static void raceForGuard(Execution execution, Event event) {
    List<Event> writes = event.at().writes;
    for (int i = writes.size() - 1; i >= 0 && !writes.get(i).causes(event.strand); i--) {
      if (requireNonNull(event.guard).test(writes.get(i).found)) {
        execution.strategy.race(writes.get(i));
        return;
      }
    }
  }

  /**
   * Under a weak model a read depends only on its source. A write could be the source of any read
   * that it does not depend on, and a failed update could have gone before one that succeeded.
   */
  private static void orderWeakly(Execution execution, Event event) {
    Strand strand = event.strand;
    List<Event> reads = event.at().reads;
    int[] before = strand.causes;
    int[] after =
        event.source == null || event.source.strand == strand
            ? before
            : Clocks.after(before, event.source);
    if (event.writes || event.isAtomic()) {
      int since = event.at().lastWritePosition(strand); // That write has met the earlier ones.
      for (int i = reads.size() - 1; i >= 0 && reads.get(i).position > since; i--) {
        Event read = reads.get(i);
        // An update that this one read from could have read from this one instead.
        if (read.strand != strand
            && (event.writes || read.writes)
            && !Clocks.has(read.writes || event.access.kind().compares() ? before : after, read)) {
          execution.strategy.race(read);
        }
      }
    }
    strand.causes = after;
    if (event.reads) {
      // A hurried loop's latest read stands for its earlier ones, which would pile up.
      for (int i = reads.size() - 1; event.hurried && i >= 0 && reads.get(i).hurried; i--) {
        if (reads.get(i).strand == strand && reads.get(i).writes == event.writes) {
          reads.remove(i);
        }
      }
      reads.add(event);
    }
  }

  /** Wakes the strands whose postponed event conflicts with this one. */
  private static void wake(Execution execution, Event event, Location.Conflicts conflicts) {
    for (int i = 0; i < execution.strands.size(); i++) {
      Strand other = execution.strands.get(i);
      if (other.asleep) {
        Event waiting = other.request();
        Location location = waiting.location;
        if ((location == null ? execution.watchedConflicts : location.conflicts) == conflicts) {
          boolean strong = location == null || execution.weak == null || location.isControl();
          other.asleep =
              !(event.writes
                  || (strong && (location == null || waiting.wouldWrite(location.value()))));
        }
      }
    }
  }
}
