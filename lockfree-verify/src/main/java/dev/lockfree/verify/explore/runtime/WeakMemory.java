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
import dev.lockfree.verify.memory.Action;
import dev.lockfree.verify.memory.ExecutionGraph;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out what an access may do under a weak model, by asking its {@link ExecutionGraph}. */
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

    // The reads that gave it, as the graph numbers them.
    int firstRead = Action.NO_ADDRESS;
    int lastRead = Action.NO_ADDRESS;
  }

  /** The references that a thread has stored since its call began. */
  private static final class Stores {
    /** How many of the thread's events have been looked at. */
    int events;

    /** For each reference, the birth of the oldest object that it was stored in. */
    Map<Object, Long> oldestHolder = new IdentityHashMap<>(4);
  }

  final HappensBefore order = new HappensBefore();
  private final Execution execution;
  private final Heap heap;
  private final MemoryModel memory;
  private final ExecutionGraph graph;
  private final Map<Integer, Stores> stores = new HashMap<>();

  /** The position at which the graph starts. */
  private int start;

  WeakMemory(Execution execution, Heap heap) {
    this.execution = execution;
    this.heap = heap;
    this.memory = execution.settings.memory();
    this.graph = new ExecutionGraph(memory);
  }

  private ExecutionGraph graph() {
    if (start != execution.firstRecorded()) {
      start = execution.firstRecorded();
      graph.restart();
    }
    return graph;
  }

  private static Reach reach(Control.Holder holder) {
    Shadow shadow = (Shadow) holder;
    shadow.reach = shadow.reach == null ? new Reach() : shadow.reach;
    return shadow.reach;
  }

  private static Route route(Control.Holder holder, int thread) {
    return reach(holder).routes.computeIfAbsent(thread, unused -> new Route());
  }

  /** The other threads' events that a thread may not miss, whatever else the model says. */
  private int[] known(int thread, Location location, boolean reads) {
    int[] known = order.known(thread);
    if (reads && memory == MemoryModel.JAVA) {
      known = VectorClock.join(known, route(location.holder, thread).floor);
      int[] frozen = reach(location.holder).frozen;
      known = frozen != null && location.slot.isFinal() ? VectorClock.join(known, frozen) : known;
    }
    return known;
  }

  /** The rank of the latest write that a thread knows of, or {@code least} if that is greater. */
  private int floor(int thread, Location location, boolean reads, int least) {
    int rank = location.lastRank();
    int[] known = rank > least ? known(thread, location, reads) : VectorClock.ZERO;
    for (; rank > least; rank--) {
      Event write = requireNonNull(location.write(rank));
      if (write.thread() == thread || VectorClock.has(known, write)) {
        break;
      }
    }
    return rank;
  }

  private boolean mayMissLatest(int thread, Location location, boolean reads) {
    int latest = location.lastRank();
    return latest > 0 && floor(thread, location, reads, latest - 1) < latest;
  }

  /** Whether a plain read could find the same write again. */
  boolean mayReadAgain(Event read) {
    int rank = read.at().rankOf(read.source);
    return floor(read.thread(), read.at(), true, rank) == rank;
  }

  /** Whether the other half of a plain read could come from another write. */
  boolean mayTear(Event read) {
    return memory == MemoryModel.JAVA
        && read.isPlain()
        && !read.isSilent()
        && mayMissLatest(read.thread(), read.at(), true);
  }

  int[] options(Step step, int since) {
    Location location = step.at();
    int latest = location.lastRank();
    boolean stale = mayMissLatest(step.thread(), location, step.mayRead());
    if (stale && step.site().className.startsWith(FORK_JOIN)) {
      execution.trustForkJoinPool();
      stale = false;
    } else if (stale && step.round() >= MAX_STALE_ROUNDS) {
      execution.markIncomplete();
      stale = false;
    }
    if (!stale && since == 0 && step.access().kind() != Access.Kind.WEAK_COMPARE_AND_SET) {
      return LATEST;
    }
    // An update that writes may miss no more than one that fails.
    int least = stale ? latest - graph().mayMiss(action(step, !step.mayRead())) : latest;
    int leastToWrite =
        least < latest && step.isAtomic() ? latest - graph().mayMiss(action(step, true)) : least;
    int floor = floor(step.thread(), location, step.mayRead(), least);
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
      if (!splitsUpdate && (!writes || rank >= leastToWrite)) {
        options[count++] = 2 * (latest - rank);
      }
      if (Choices.mayFailSpuriously(execution, step, value)) {
        options[count++] = 2 * (latest - rank) + 1;
      }
    }
    return Arrays.copyOf(options, count);
  }

  private Action action(Step step, boolean writes) {
    Location location = step.at();
    Access access = step.access();
    boolean control = location.isControl();
    // What is done to locks and threads is in the synchronization order (JLS 17.4.4).
    boolean ordered = control && (access.read().acquires() || access.write().releases());
    Route route =
        memory == MemoryModel.ARM && !control ? route(location.holder, step.thread()) : null;
    return new Action(
        step.thread(),
        location.id,
        !step.mayRead() ? null : ordered ? Mode.VOLATILE : access.read(),
        !writes ? null : ordered ? Mode.VOLATILE : access.write(),
        step.isAtomic(),
        control,
        route == null ? Action.NO_ADDRESS : route.firstRead,
        route == null ? Action.NO_ADDRESS : route.lastRead);
  }

  void taken(Event event) {
    order.add(event);
    if (event.type() == Step.Type.FENCE) {
      graph().add(event.thread(), requireNonNull(event.step.fence()));
    }
    if (!event.isAccess() || (event.at().slot instanceof Control control && !control.orders)) {
      return;
    }
    int number = graph().add(action(event.step, event.writes), Math.max(0, event.choice) / 2);
    if (!event.at().isControl()
        && !event.at().slot.isPrimitive()
        && event.reads()
        && event.found != null
        && (event.source == null || event.source.thread() != event.thread())) {
      followed(event.thread(), event.at().holder, event.at().slot, event.found, number);
    }
  }

  /** A thread has got from one object to another, by a read that has left no event. */
  void followed(int thread, Control.Holder holder, @Nullable Slot slot, Object value) {
    followed(thread, holder, slot, value, Action.NO_ADDRESS);
  }

  private void followed(
      int thread, Control.Holder holder, @Nullable Slot slot, Object value, int read) {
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
    boolean recorded = read != Action.NO_ADDRESS;
    if (to.firstRead == Action.NO_ADDRESS) {
      to.firstRead = recorded ? read : from.firstRead;
    }
    to.lastRead = recorded ? read : from.lastRead;
    for (Object content : reach(shadow).contents) {
      followed(thread, shadow, null, content);
    }
  }

  /**
   * A constructor with final fields has ended. That counts only if no other thread has the object
   * yet.
   */
  void freeze(int thread, Shadow shadow) {
    Event last = execution.log.last(thread);
    if (memory == MemoryModel.JAVA && last != null && !hasEscaped(thread, shadow)) {
      reach(shadow).frozen = VectorClock.with(order.known(thread), last);
    }
  }

  /**
   * Whether a reference has been stored in an object that is older than it, or in a static field.
   */
  private boolean hasEscaped(int thread, Shadow shadow) {
    if (shadow.owner != null) {
      return false;
    }
    List<Event> own = execution.log.of(thread);
    Stores stored = stores.computeIfAbsent(thread, unused -> new Stores());
    for (; stored.events < own.size(); stored.events++) {
      Event event = own.get(stored.events);
      if (event.type() == Step.Type.BEGIN) {
        stored.oldestHolder = new IdentityHashMap<>(4);
      } else if (event.written != null && !event.isSilent() && !event.at().slot.isPrimitive()) {
        stored.oldestHolder.merge(event.written, ((Shadow) event.at().holder).birth, Math::min);
      }
    }
    return stored.oldestHolder.getOrDefault(shadow.object, Long.MAX_VALUE) < shadow.birth;
  }

  void holds(Shadow holder, Object value) {
    reach(holder).contents.add(value);
  }
}
