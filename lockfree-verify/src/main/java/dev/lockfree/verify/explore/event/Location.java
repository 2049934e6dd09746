package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One variable in one execution. Real memory holds its latest value. Only the log changes it. */
public final class Location {
  private static final Event[] UNTOUCHED = {};

  /** The latest accesses that the next one may conflict with. Variables may share one. */
  public static final class Conflicts {
    @Nullable Event write;
    final List<Event> reads = new ArrayList<>();

    public @Nullable Event lastWrite() {
      return write;
    }
  }

  public final int id;

  /** The object that it belongs to, with that object's control variables. */
  public final Control.Holder holder;

  public final @Nullable Object target;
  public final Slot slot;
  public final int index;
  public final Conflicts conflicts;

  /** The writes in coherence order, and under a weak model the reads. */
  final List<Event> writes = new ArrayList<>();

  final List<Event> reads = new ArrayList<>();

  private @Nullable Event[] latest = UNTOUCHED;
  private int threads;

  public Location(
      int id,
      Control.Holder holder,
      @Nullable Object target,
      Slot slot,
      int index,
      Conflicts conflicts) {
    this.id = id;
    this.holder = holder;
    this.target = target;
    this.slot = slot;
    this.index = index;
    this.conflicts = conflicts;
  }

  public @Nullable Object value() {
    return slot.get(target, index);
  }

  /** The rank of the latest write. The initial value has rank 0. */
  public int lastRank() {
    return writes.size();
  }

  public @Nullable Event write(int rank) {
    return rank == 0 ? null : writes.get(rank - 1);
  }

  public int rankOf(@Nullable Event write) {
    return write == null ? 0 : writes.lastIndexOf(write) + 1;
  }

  public @Nullable Object valueAt(int rank) {
    if (rank == writes.size()) {
      return value();
    }
    // A write that lands first finds the initial value, and so hands it on.
    return rank == 0 ? writes.get(0).found : writes.get(rank - 1).written;
  }

  public boolean isControl() {
    return slot instanceof Control;
  }

  /** Whether several threads touched it, and one of them wrote. */
  public boolean isShared() {
    return threads > 1 && !writes.isEmpty();
  }

  /** Returns a thread's latest access. */
  public @Nullable Event latestOf(int thread) {
    return thread < latest.length ? latest[thread] : null;
  }

  void touch(Event event) {
    int thread = event.thread();
    if (thread >= latest.length) {
      // Until it is optimised, Arrays.copyOf makes an array of this type by reflection.
      Event[] longer = new Event[Math.max(4, 2 * thread)];
      System.arraycopy(latest, 0, longer, 0, latest.length);
      latest = longer;
    }
    threads += latest[thread] == null ? 1 : 0;
    latest[thread] = event;
  }
}
