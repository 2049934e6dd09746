package dev.lockfree.verify.memory;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The accesses to one variable. The initial value has no event, and rank 0. */
final class VariableEvents {
  final int id;

  private final boolean synchronizer;

  /** In coherence order. */
  private final List<GraphEvent> writes = new ArrayList<>(2);

  /** For each thread that has made any, its accesses in program order. */
  private final List<List<GraphEvent>> byThread = new ArrayList<>(2);

  VariableEvents(int id, boolean synchronizer) {
    this.id = id;
    this.synchronizer = synchronizer;
  }

  /** Whether it is a synchronizer, or several threads have touched it and one of them wrote. */
  boolean isShared() {
    return synchronizer || (byThread.size() > 1 && !writes.isEmpty());
  }

  int lastRank() {
    return writes.size();
  }

  /** The write of a rank; null for the initial value, and beyond the latest. */
  @Nullable GraphEvent write(int rank) {
    return rank == 0 || rank > writes.size() ? null : writes.get(rank - 1);
  }

  /** Adds an access that reads the write of that rank, or lands just after it. */
  void add(GraphEvent access, int rank) {
    access.source = write(rank);
    if (access.write) {
      writes.add(rank, access);
      for (int i = rank; i < writes.size(); i++) {
        writes.get(i).rank = i + 1;
      }
    }
    List<GraphEvent> own = accessesOf(access.thread);
    if (own == null) {
      own = new ArrayList<>(2);
      byThread.add(own);
    }
    own.add(access);
  }

  private @Nullable List<GraphEvent> accessesOf(int thread) {
    for (List<GraphEvent> accesses : byThread) {
      if (accesses.get(0).thread == thread) {
        return accesses;
      }
    }
    return null;
  }

  /** The last access to this variable that is before an event in program order. */
  @Nullable GraphEvent lastBefore(GraphEvent event) {
    List<GraphEvent> own = accessesOf(event.thread);
    return own == null ? null : lastUpTo(own, event.index - 1);
  }

  /** Of each thread, the last access that is before an event in program order, or in a clock. */
  List<GraphEvent> lastBefore(GraphEvent event, EventClock clock) {
    List<GraphEvent> found = new ArrayList<>(byThread.size());
    for (List<GraphEvent> accesses : byThread) {
      int thread = accesses.get(0).thread;
      GraphEvent last =
          lastUpTo(accesses, thread == event.thread ? event.index - 1 : clock.at(thread));
      if (last != null) {
        found.add(last);
      }
    }
    return found;
  }

  private static @Nullable GraphEvent lastUpTo(List<GraphEvent> accesses, int index) {
    int low = 0;
    int high = accesses.size();
    // The answer is mostly at the end, so that is tried first.
    for (int probe = high - 1; low < high; probe = (low + high) >>> 1) {
      if (accesses.get(probe).index <= index) {
        low = probe + 1;
      } else {
        high = probe;
      }
    }
    return low == 0 ? null : accesses.get(low - 1);
  }
}
