package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one thread has done lately, from which {@link Loops} tells whether a loop gets anywhere. */
final class Progress {
  private static final int MAX_JOURNAL = 256;

  /** Past so many rounds with no news, a loop's reads of the same values are no longer steps. */
  static final int HURRY_ROUNDS = 4096;

  /** The counters at one moment. */
  record Mark(
      long looks,
      long news,
      long drift,
      long clockReads,
      long sleeps,
      int journal,
      int entries,
      long births) {}

  /** An unrecorded write, with the value that it replaced. No variable means an unknown change. */
  private record Entry(@Nullable Variable variable, @Nullable Object old, long birth) {}

  private final List<Entry> entries = new ArrayList<>();
  private boolean journaling;
  private int journal;
  private long births;
  private long looks;
  private long news;
  private long drift;
  private long clockReads;
  private long sleeps;
  private int idleSleeps;
  private int round;
  private int iterations;

  /** How many events it had at each of its latest returns to the same state of one loop. */
  private List<Integer> repeats = List.of();

  void beginCall() {
    closeJournal();
    round = 0;
    iterations = 0;
  }

  /** Counts an arrival at any loop's head, and returns how many there have been in this call. */
  int iterated() {
    return ++iterations;
  }

  void took(Event event, @Nullable Event before) {
    if (event.isAccess() && event.at().slot != Control.CLOCK) {
      looks++;
      if (before == null || (event.reads() && !event.at().slot.same(before.seen(), event.found))) {
        news++;
        round = 0;
        idleSleeps = 0;
      }
    }
  }

  /** It has looked at memory that other threads could change, with no step. */
  void looked() {
    looks++;
  }

  /** Its state has changed in a way that is not in memory, such as by a random number. */
  void drifted() {
    drift++;
  }

  void readClock() {
    clockReads++;
  }

  /** Counts a sleep, and returns how many there have been since the last news, or else in all. */
  int slept(boolean inAll) {
    sleeps++;
    idleSleeps++;
    return inAll ? (int) sleeps : idleSleeps;
  }

  int round() {
    return round;
  }

  void reachRound(long next) {
    round = (int) Math.max(round, next);
  }

  boolean isHurried() {
    return round > HURRY_ROUNDS;
  }

  List<Integer> repeats() {
    return repeats;
  }

  void repeats(List<Integer> latest) {
    repeats = latest;
  }

  boolean isJournaling() {
    return journaling;
  }

  /** Notes the counters, and from now on the writes that leave no event. */
  Mark mark(Heap heap) {
    journaling = true;
    births = heap.births();
    return new Mark(looks, news, drift, clockReads, sleeps, journal, entries.size(), births);
  }

  /** Notes a write that is about to be made with no step. With no slot, it is to foreign state. */
  void journal(Heap heap, @Nullable Object target, @Nullable Slot slot, int index) {
    if (!journaling) {
      return;
    }
    Shadow shadow = target == null ? null : target instanceof Shadow own ? own : heap.find(target);
    long birth = shadow == null ? 0 : shadow.birth;
    if (entries.size() == MAX_JOURNAL) {
      closeJournal();
    } else if (birth <= births) {
      Variable variable = slot == null ? null : new Variable(target, slot, index);
      entries.add(new Entry(variable, variable == null ? null : variable.get(), birth));
    }
  }

  private void closeJournal() {
    journaling = false;
    journal++;
    entries.clear();
  }

  /** Whether its unrecorded writes have left every object that existed at the mark as it was. */
  boolean isUnchangedSince(Mark mark) {
    if (mark.journal != journal) {
      return false;
    }
    for (int i = mark.entries; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (entry.birth <= mark.births
          && (entry.variable == null
              || (!entry.variable.slot().same(entry.old, entry.variable.get())
                  && isFirst(mark.entries, i)))) {
        return false;
      }
    }
    return true;
  }

  private boolean isFirst(int from, int entry) {
    Variable variable = requireNonNull(entries.get(entry).variable);
    for (int i = from; i < entry; i++) {
      Variable other = entries.get(i).variable;
      if (other != null
          && other.target() == variable.target()
          && other.slot().equals(variable.slot())
          && other.index() == variable.index()) {
        return false;
      }
    }
    return true;
  }
}
