package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Slot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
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

  /** The reads that a later write or a failed update may race with, under a weak model. */
  static final class Reads {
    private final List<Event> all = new ArrayList<>(4);
    private final List<Event> updates = new ArrayList<>(0);

    // For each thread, how many of those it cannot race with any more.
    private int[] met = {};
    private int[] metUpdates = {};

    /** Takes an access. A write has met all the reads before it. */
    void add(Event event) {
      if (event.reads()) {
        all.add(event);
        if (event.writes) {
          updates.add(event);
        }
      }
      if (event.writes) {
        include(event.thread());
        met[event.thread()] = all.size();
        metUpdates[event.thread()] = updates.size();
      }
    }

    /** The reads since a thread's last write; for a failed update, only those that wrote. */
    List<Event> unmetBy(int thread, boolean writes, Predicate<Event> known) {
      include(thread);
      if (writes) {
        return all.subList(met[thread], all.size());
      }
      while (metUpdates[thread] < updates.size() && known.test(updates.get(metUpdates[thread]))) {
        metUpdates[thread]++;
      }
      return updates.subList(metUpdates[thread], updates.size());
    }

    private void include(int thread) {
      if (thread >= met.length) {
        met = Arrays.copyOf(met, 2 * thread + 2);
        metUpdates = Arrays.copyOf(metUpdates, met.length);
      }
    }
  }

  public final int id;

  /** The object that it belongs to, with that object's control variables. */
  public final SyncSlot.Holder holder;

  public final @Nullable Object target;
  public final Slot slot;
  public final int index;
  public final Conflicts conflicts;

  /** The writes in coherence order. */
  final List<Event> writes = new ArrayList<>();

  /** Under a weak model, its reads, once it has any. */
  @Nullable Reads reads;

  private @Nullable Event[] latest = UNTOUCHED;
  private int threads;

  public Location(
      int id,
      SyncSlot.Holder holder,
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
    return write == null ? 0 : write.rank;
  }

  public @Nullable Object valueAt(int rank) {
    if (rank == writes.size()) {
      return value();
    }
    // A write that lands first finds the initial value, and so hands it on.
    return rank == 0 ? writes.get(0).found : writes.get(rank - 1).written;
  }

  public boolean isSync() {
    return slot instanceof SyncSlot;
  }

  /** Whether several threads touched it, and one of them wrote. */
  public boolean isShared() {
    return threads > 1 && !writes.isEmpty();
  }

  /** Returns a thread's latest access. */
  public @Nullable Event latestOf(int thread) {
    return thread < latest.length ? latest[thread] : null;
  }

  /** Adds a write just after the one of that rank. */
  void insert(Event write, int rank) {
    writes.add(rank, write);
    for (int i = rank; i < writes.size(); i++) {
      writes.get(i).rank = i + 1;
    }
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
