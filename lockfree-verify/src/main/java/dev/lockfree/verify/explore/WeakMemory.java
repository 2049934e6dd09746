package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Access;
import dev.lockfree.verify.instrument.Slot;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out what an access may do under a weak model, by asking the model about each graph. */
final class WeakMemory {
  private static final int[] LATEST = {0};

  private final Execution execution;
  final HappensBefore order = new HappensBefore(false);

  WeakMemory(Execution execution) {
    this.execution = execution;
  }

  /** The least rank that the strand may read, or write after, whatever else the model says. */
  int floor(Strand strand, Location location, boolean plainRead) {
    int[] known = order.known(strand);
    if (plainRead && execution.memory == MemoryModel.JAVA) {
      known = Clocks.join(known, location.shadow.route(strand).floor);
      int[] frozen = location.shadow.frozen;
      known = frozen != null && location.slot.isFinal() ? Clocks.join(known, frozen) : known;
    }
    int rank = location.writes.size();
    while (rank > 0
        && location.writes.get(rank - 1).strand != strand
        && !Clocks.has(known, location.writes.get(rank - 1))) {
      rank--;
    }
    return rank;
  }

  int[] options(Event event) {
    Location location = event.at();
    int latest = location.writes.size();
    int floor = floor(event.strand, location, event.mayRead() && event.access.read() == Mode.PLAIN);
    if (floor == latest
        && event.strand.postponedAt == 0
        && event.access.kind() != Access.Kind.WEAK_COMPARE_AND_SET) {
      return LATEST;
    }
    IntStream.Builder options = IntStream.builder();
    for (int rank = latest; rank >= floor; rank--) {
      Event source = location.write(rank);
      int since = event.strand.postponedAt;
      if (since > 0 && (source == null || source.position < since)) {
        continue; // The executions in which it was not postponed have read this one.
      }
      Object value = location.valueAt(rank);
      boolean writes = event.wouldWrite(value);
      boolean splitsUpdate = writes && rank < latest && location.writes.get(rank).isAtomic();
      if (!splitsUpdate && (rank == latest || allows(event, rank, writes))) {
        options.add(2 * (latest - rank));
      }
      if (execution.mayFailSpuriously(event, value)
          && (rank == latest || allows(event, rank, false))) {
        options.add(2 * (latest - rank) + 1);
      }
    }
    return options.build().toArray();
  }

  /**
   * Which read gave a reference is not tracked exactly, so the first and the last are both tried.
   */
  private boolean allows(Event event, int rank, boolean writes) {
    return execution.memory.allows(new GraphBuilder(execution, event, true).build(rank, writes))
        || (execution.memory == MemoryModel.ARM
            && execution.memory.allows(
                new GraphBuilder(execution, event, false).build(rank, writes)));
  }

  /** Notes how the strand came by the object that it is about to access. */
  void requested(Event event) {
    if (execution.memory == MemoryModel.ARM && !event.at().isControl()) {
      Shadow.Route route = event.at().shadow.route(event.strand);
      event.firstAddress = route.firstRead;
      event.lastAddress = route.lastRead;
    }
  }

  void performed(Event event) {
    order.add(event);
    if (event.type != Event.Type.ACCESS
        || event.at().isControl()
        || event.at().slot.isPrimitive()) {
      return;
    }
    Location location = event.at();
    boolean own = event.source != null && event.source.strand == event.strand;
    if (event.reads && event.found != null && !own) {
      followed(event.strand, location.shadow, location.slot, event.found, event);
    }
    if (event.written != null
        && execution.memory == MemoryModel.JAVA
        && !event.site.initializes(location.slot)) {
      Shadow stored = execution.engine.heap.shadow(event.written);
      stored.escaped |= stored.frozen == null;
    }
  }

  /** A strand has got from one object to another, by a read that may have left no event. */
  void followed(Strand strand, Shadow holder, Slot slot, Object value, @Nullable Event read) {
    if (execution.memory == MemoryModel.X86) {
      return;
    }
    Shadow.Route from = holder.route(strand);
    Shadow.Route to = execution.engine.heap.shadow(value).route(strand);
    to.floor = Clocks.join(to.floor, from.floor);
    if (slot.isFinal() && holder.frozen != null) {
      to.floor = Clocks.join(to.floor, holder.frozen);
    }
    to.firstRead = to.firstRead != null ? to.firstRead : read != null ? read : from.firstRead;
    to.lastRead = read != null ? read : from.lastRead;
  }

  /** A constructor with final fields has ended. */
  void freeze(Strand strand, Shadow shadow) {
    if (!shadow.escaped && !strand.events.isEmpty()) {
      shadow.frozen = Clocks.with(order.known(strand), strand.events.get(strand.events.size() - 1));
    }
  }
}
