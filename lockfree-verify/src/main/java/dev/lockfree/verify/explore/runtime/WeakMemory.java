package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Control;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.memory.MemoryModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out what an access may do under a weak model, by asking the model about each graph. */
final class WeakMemory {
  private static final int[] LATEST = {0};

  /**
   * The pool's signalling takes a volatile write for a full fence, which the models do not. It is
   * trusted to run its tasks as documented, so its own accesses are never stale.
   */
  private static final String FORK_JOIN = "java.util.concurrent.ForkJoinPool";

  /**
   * A loop that learns nothing could read a stale value for ever. After so many rounds it does not.
   */
  private static final int MAX_STALE_ROUNDS = 3;

  /** How threads reach one object. */
  static final class Reach {
    /** What happened before its constructor's end, unless it escaped earlier. For {@code java}. */
    private int @Nullable [] frozen;

    /** What it holds in final fields that cannot be seen. */
    private final List<Object> contents = new ArrayList<>();

    private final Map<Integer, Route> routes = new HashMap<>();
  }

  /** How one thread came by a reference. */
  private static final class Route {
    /** What it is sure to see there, having come through a final field. */
    int[] floor = VectorClock.ZERO;

    @Nullable Event firstRead;
    @Nullable Event lastRead;
  }

  final HappensBefore order = new HappensBefore(false);
  private final Execution execution;
  private final Heap heap;
  private final MemoryModel memory;

  /**
   * For each event, the first and the last read that gave the reference through which it was made.
   */
  private final List<@Nullable Event> firstAddresses = new ArrayList<>();

  private final List<@Nullable Event> lastAddresses = new ArrayList<>();

  WeakMemory(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
    this.memory = execution.settings.memory();
  }

  private static Reach reach(Control.Holder holder) {
    Shadow shadow = (Shadow) holder;
    shadow.reach = shadow.reach == null ? new Reach() : shadow.reach;
    return shadow.reach;
  }

  private static Route route(Control.Holder holder, int thread) {
    return reach(holder).routes.computeIfAbsent(thread, unused -> new Route());
  }

  /** The least rank that a thread may read, or write after, whatever else the model says. */
  private int floor(int thread, Location location, boolean reads) {
    int rank = location.lastRank();
    int[] known = order.known(thread);
    if (rank > 0 && reads && memory == MemoryModel.JAVA) {
      known = VectorClock.join(known, route(location.holder, thread).floor);
      int[] frozen = reach(location.holder).frozen;
      known = frozen != null && location.slot.isFinal() ? VectorClock.join(known, frozen) : known;
    }
    for (; rank > 0; rank--) {
      Event write = requireNonNull(location.write(rank));
      if (write.thread() == thread || VectorClock.has(known, write)) {
        break;
      }
    }
    return rank;
  }

  /** Whether a plain read could find the same write again. */
  boolean mayReadAgain(Event read) {
    return read.at().rankOf(read.source) >= floor(read.thread(), read.at(), true);
  }

  /** Whether the other half of a plain read could come from another write. */
  boolean mayTear(Event read) {
    return memory == MemoryModel.JAVA
        && read.isPlain()
        && !read.isSilent()
        && floor(read.thread(), read.at(), true) < read.at().lastRank();
  }

  int[] options(Step step, int since) {
    Location location = step.at();
    int latest = location.lastRank();
    int floor = floor(step.thread(), location, step.mayRead());
    if (floor < latest && step.site().className.startsWith(FORK_JOIN)) {
      execution.trustForkJoinPool();
      floor = latest;
    } else if (floor < latest && step.round() >= MAX_STALE_ROUNDS) {
      execution.markIncomplete();
      floor = latest;
    }
    if (floor == latest && since == 0 && step.access().kind() != Access.Kind.WEAK_COMPARE_AND_SET) {
      return LATEST;
    }
    int[] options = new int[2 * (latest - floor + 1)];
    int count = 0;
    for (int rank = latest; rank >= floor; rank--) {
      Event source = location.write(rank);
      if (since > 0 && (source == null || source.position < since)) {
        continue; // The executions in which it was not postponed have read this one.
      }
      Object value = location.valueAt(rank);
      boolean writes = step.wouldWrite(value);
      boolean splitsUpdate =
          writes && rank < latest && requireNonNull(location.write(rank + 1)).step.isAtomic();
      if (!splitsUpdate && (rank == latest || allows(step, rank, writes))) {
        options[count++] = 2 * (latest - rank);
      }
      if (Choices.mayFailSpuriously(execution, step, value)
          && (rank == latest || allows(step, rank, false))) {
        options[count++] = 2 * (latest - rank) + 1;
      }
    }
    return Arrays.copyOf(options, count);
  }

  /**
   * Which read gave a reference is not tracked exactly, so the first and the last are both tried.
   */
  private boolean allows(Step step, int rank, boolean writes) {
    Route route = route(step.at().holder, step.thread());
    boolean arm = memory == MemoryModel.ARM;
    return memory.allows(
            new GraphBuilder(execution, firstAddresses)
                .build(step, rank, writes, arm ? route.firstRead : null))
        || (arm
            && memory.allows(
                new GraphBuilder(execution, lastAddresses)
                    .build(step, rank, writes, route.lastRead)));
  }

  void taken(Event event) {
    order.add(event);
    boolean ordinary = event.isAccess() && !event.at().isControl();
    Route route =
        ordinary && memory == MemoryModel.ARM ? route(event.at().holder, event.thread()) : null;
    firstAddresses.add(route == null ? null : route.firstRead);
    lastAddresses.add(route == null ? null : route.lastRead);
    if (ordinary
        && !event.at().slot.isPrimitive()
        && event.reads()
        && event.found != null
        && (event.source == null || event.source.thread() != event.thread())) {
      followed(event.thread(), event.at().holder, event.at().slot, event.found, event);
    }
  }

  /** A thread has got from one object to another, by a read that may have left no event. */
  void followed(
      int thread, Control.Holder holder, @Nullable Slot slot, Object value, @Nullable Event read) {
    if (memory == MemoryModel.X86 || Transfer.isShared(value)) {
      return;
    }
    Shadow shadow = heap.shadow(value);
    Route from = route(holder, thread);
    Route to = route(shadow, thread);
    int[] frozen = slot == null || slot.isFinal() ? reach(holder).frozen : null;
    to.floor =
        VectorClock.join(
            VectorClock.join(to.floor, from.floor), frozen == null ? VectorClock.ZERO : frozen);
    to.firstRead = to.firstRead != null ? to.firstRead : read != null ? read : from.firstRead;
    to.lastRead = read != null ? read : from.lastRead;
    for (Object content : reach(shadow).contents) {
      followed(thread, shadow, null, content, null);
    }
  }

  /**
   * A constructor with final fields has ended. That counts only if no other thread has the object
   * yet.
   */
  void freeze(int thread, Shadow shadow) {
    Event last = execution.log.last(thread);
    if (last != null && !hasEscaped(shadow)) {
      reach(shadow).frozen = VectorClock.with(order.known(thread), last);
    }
  }

  /**
   * Whether a reference has been stored in an object that is older than it, or in a static field.
   */
  private boolean hasEscaped(Shadow shadow) {
    List<Event> own = execution.log.of(execution.current().id);
    for (int i = own.size() - 1;
        shadow.owner == null && i >= 0 && own.get(i).type() != Step.Type.BEGIN;
        i--) {
      Event event = own.get(i);
      if (event.written == shadow.object
          && !event.isSilent()
          && ((Shadow) event.at().holder).birth < shadow.birth) {
        return true;
      }
    }
    return false;
  }

  void holds(Shadow holder, Object value) {
    reach(holder).contents.add(value);
  }
}
