package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One variable in one execution. Real memory always holds its latest value. */
final class Location {
  final int id;
  final Shadow shadow;
  final @Nullable Object target;
  final Slot slot;
  final int index;
  final @Nullable Object initial;

  /** The writes in coherence order, and under a weak model the reads. */
  final List<Event> writes = new ArrayList<>(2);

  final List<Event> reads = new ArrayList<>(0);

  /** Usually its own. Variables that an invariant reads share one, and so all conflict. */
  final Conflicts conflicts;

  /** For each strand, its latest access. */
  private @Nullable Event[] latest = new Event[4];

  /** A bit for each strand that touched it. */
  int strands;

  /** Whether reads of it went unrecorded. */
  boolean skimmed;

  @Nullable Location next;

  /** The latest accesses that the next one may conflict with. */
  static final class Conflicts {
    @Nullable Event write;
    final List<Event> reads = new ArrayList<>(2);
  }

  Location(
      int id, Shadow shadow, @Nullable Object target, Slot slot, int index, Conflicts conflicts) {
    this.id = id;
    this.shadow = shadow;
    this.target = target;
    this.slot = slot;
    this.index = index;
    this.conflicts = conflicts;
    this.initial = value();
  }

  @Nullable Object value() {
    return slot.get(target, index);
  }

  @Nullable Event write(int rank) {
    return rank == 0 ? null : writes.get(rank - 1);
  }

  @Nullable Object valueAt(int rank) {
    return rank == writes.size() ? value() : rank == 0 ? initial : writes.get(rank - 1).written;
  }

  boolean isControl() {
    return slot instanceof Control;
  }

  boolean isShared() {
    return Integer.bitCount(strands) > 1 && !writes.isEmpty();
  }

  /** Where in the execution the strand last wrote here, or -1. */
  int lastWritePosition(Strand strand) {
    for (int i = writes.size() - 1; i >= 0; i--) {
      if (writes.get(i).strand == strand) {
        return writes.get(i).position;
      }
    }
    return -1;
  }

  @Nullable Event latestOf(Strand strand) {
    return strand.id < latest.length ? latest[strand.id] : null;
  }

  void touch(Event event) {
    int strand = event.strand.id;
    latest = strand < latest.length ? latest : Arrays.copyOf(latest, 2 * strand);
    latest[strand] = event;
    strands |= 1 << strand;
  }
}
