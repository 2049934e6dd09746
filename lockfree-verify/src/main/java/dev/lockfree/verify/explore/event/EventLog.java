package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The events of one execution, in order. Appending one works out what it depends on. */
public final class EventLog {
  private final boolean weak;
  private final boolean waitingMatters;
  private final List<Event> events = new ArrayList<>(64);
  private final List<List<Event>> byThread = new ArrayList<>(5);

  // Of the event that is being appended.
  private int[] causes = VectorClock.ZERO;
  private List<Event> races = List.of();

  /**
   * Makes an empty log.
   *
   * @param weak whether a read may miss writes, and so depends only on the one that it reads
   * @param waitingMatters whether a step that had to wait races with the one that let it go on
   */
  public EventLog(boolean weak, boolean waitingMatters) {
    this.weak = weak;
    this.waitingMatters = waitingMatters;
  }

  /** All events. The caller must not change the list. */
  public List<Event> events() {
    return events;
  }

  /** One thread's events. The caller must not change the list. */
  public List<Event> of(int thread) {
    while (byThread.size() <= thread) {
      byThread.add(new ArrayList<>(24));
    }
    return byThread.get(thread);
  }

  /** The clock of all events so far. */
  public int[] everything() {
    int[] all = new int[byThread.size()];
    for (int thread = 0; thread < all.length; thread++) {
      all[thread] = byThread.get(thread).size();
    }
    return all;
  }

  public @Nullable Event last(int thread) {
    List<Event> own = of(thread);
    return own.isEmpty() ? null : own.get(own.size() - 1);
  }

  /**
   * Records a step. The caller changes real memory afterwards.
   *
   * @param after what it must follow, besides its thread's events and those that it conflicts with
   * @param choice null if no strategy was asked
   */
  public Event append(Step step, @Nullable Choice choice, int[] after) {
    List<Event> own = of(step.thread());
    causes = own.isEmpty() ? after : VectorClock.join(own.get(own.size() - 1).causes, after);
    races = List.of();
    Event event;
    if (step.type() == Step.Type.ACCESS) {
      event = access(step, choice, own.size() + 1);
    } else {
      Location.Conflicts conflicts = step.conflicts(); // As a write would.
      if (conflicts != null) {
        order(step, true, conflicts);
      }
      event =
          new Event(step, own.size() + 1, events.size(), choice, false, null, null, causes, races);
      if (conflicts != null) {
        note(event, true, conflicts);
      }
    }
    own.add(event);
    events.add(event);
    return event;
  }

  private Event access(Step step, @Nullable Choice choice, int index) {
    Location location = step.at();
    int rank = location.lastRank() - (choice == null ? 0 : choice.writesBack());
    Event source = step.mayRead() ? location.write(rank) : null;
    Object found = location.valueAt(rank);
    boolean writes = step.wouldWrite(found) && !(choice instanceof Choice.FailSpuriously);
    boolean strong = !weak || location.isSync();
    if (strong) {
      order(step, writes, location.conflicts);
    } else {
      orderWeakly(step, source, writes);
    }
    Event event =
        new Event(step, index, events.size(), choice, writes, source, found, causes, races);
    location.touch(event);
    if (writes) {
      location.insert(event, rank);
    }
    if (strong) {
      note(event, writes, location.conflicts);
    } else if (event.reads() || location.reads != null) {
      location.reads = location.reads == null ? new Location.Reads() : location.reads;
      location.reads.add(event);
    }
    return event;
  }

  /** Under sequential consistency an access comes after all that it conflicts with. */
  private void order(Step step, boolean writes, Location.Conflicts conflicts) {
    if (step.blocks()) {
      // Not by its causes: a timeout follows all events, but only because the step came too late.
      race(lastChance(step));
    }
    for (int i = conflicts.reads.size() - 1; i >= 0 && writes; i--) {
      follow(step, conflicts.reads.get(i), true);
    }
    if (conflicts.write != null) {
      follow(step, conflicts.write, !step.blocks() || waitingMatters);
    }
  }

  private void follow(Step step, Event earlier, boolean reversible) {
    if (earlier.thread() != step.thread() && !VectorClock.has(causes, earlier)) {
      race(reversible ? earlier : null);
      causes = VectorClock.after(causes, earlier);
    }
  }

  private void race(@Nullable Event earlier) {
    if (earlier != null) {
      races = races.isEmpty() ? new ArrayList<>(2) : races;
      races.add(earlier);
    }
  }

  private static void note(Event event, boolean writes, Location.Conflicts conflicts) {
    List<Event> reads = conflicts.reads;
    if (writes) {
      conflicts.write = event;
      reads.clear();
      return;
    }
    for (int i = reads.size() - 1; i >= 0; i--) {
      if (reads.get(i).thread() == event.thread()) {
        reads.remove(i);
      }
    }
    reads.add(event);
  }

  /** The latest write before which a step that waits could have been taken, if there is one. */
  public @Nullable Event lastChance(Step step) {
    Event previous = last(step.thread());
    int[] known = previous == null ? VectorClock.ZERO : previous.causes;
    List<Event> writes = step.at().writes;
    for (int i = writes.size() - 1; i >= 0; i--) {
      Event write = writes.get(i);
      if (write.thread() == step.thread() || VectorClock.has(known, write)) {
        break;
      } else if (requireNonNull(step.transition()).allows(write.found)) {
        return write;
      }
    }
    return null;
  }

  /**
   * Under a weak model a read depends only on its source. A write could be the source of any read
   * that it does not depend on, and a failed update could have gone before one that succeeded.
   */
  private void orderWeakly(Step step, @Nullable Event source, boolean writes) {
    int[] before = causes;
    causes =
        source == null || source.thread() == step.thread()
            ? before
            : VectorClock.after(before, source);
    Location.Reads reads = step.at().reads;
    if (reads == null || (!writes && !step.isAtomic())) {
      return;
    }
    List<Event> unmet = reads.unmetBy(step.thread(), writes, e -> VectorClock.has(before, e));
    for (int i = unmet.size() - 1; i >= 0; i--) {
      Event read = unmet.get(i);
      // An update that this one read from could have read from this one instead.
      if (read.thread() != step.thread()
          && !VectorClock.has(
              read.writes || step.access().kind().compares() ? before : causes, read)) {
        race(read);
      }
    }
  }
}
