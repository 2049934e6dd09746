package dev.lockfree.verify.explore.visibility;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.memory.ExecutionGraph;
import dev.lockfree.verify.memory.MemoryAction;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import dev.lockfree.verify.scenario.Assumption;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Works out what an access may do under a weak model, by asking its {@link ExecutionGraph}. */
public final class WeakMemory {
  /**
   * The pool's signalling takes a volatile write for a full fence, which the models do not. It is
   * trusted to run its tasks as documented, so its own accesses are never stale.
   */
  private static final String FORK_JOIN = "java.util.concurrent.ForkJoinPool";

  /**
   * A loop that sees nothing new could read a stale value for ever. After so many rounds it stops.
   */
  private static final int MAX_STALE_ROUNDS = 3;

  private final HappensBefore order = new HappensBefore();
  private final References references = new References();
  private final MemoryModel memory;
  private final EventLog log;
  private final Assumptions assumptions;
  private final ExecutionGraph graph;
  private final ModelLimits limits;

  public WeakMemory(MemoryModel memory, EventLog log, Assumptions assumptions) {
    this.memory = memory;
    this.log = log;
    this.assumptions = assumptions;
    this.graph = new ExecutionGraph(memory);
    this.limits = new ModelLimits(memory, assumptions);
  }

  /** Happens-before as the model has it. */
  public HappensBefore order() {
    return order;
  }

  /** The present values have become the initial ones. */
  public void forgetEvents() {
    graph.restart();
  }

  /** The rank of the latest write that a thread knows of, or {@code least} if that is greater. */
  private int floor(int thread, Location location, boolean reads, int least) {
    int rank = location.lastRank();
    int[] known = order.known(thread);
    if (rank > least && reads && memory == MemoryModel.JAVA) {
      known = VectorClock.join(known, references.guaranteed(thread, location));
    }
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

  /** Whether a compiler may keep the value of a read, so that another finds the same write. */
  public boolean mayBeHoisted(Event read) {
    int rank = read.at().rankOf(read.source);
    return memory == MemoryModel.JAVA
        && read.isPlain()
        && floor(read.thread(), read.at(), true, rank) == rank;
  }

  /** Whether the other half of a plain read could come from another write. */
  public boolean mayTear(Event read) {
    return memory == MemoryModel.JAVA
        && read.isPlain()
        && !read.isSilent()
        && mayMissLatest(read.thread(), read.at(), true);
  }

  /** Lists what an access may do, from the latest write back. */
  List<Choice> choices(Step step, boolean mayFailSpuriously) {
    int thread = step.thread();
    Location location = step.at();
    int latest = location.lastRank();
    boolean stale = mayBeStale(step);
    if (!stale && !mayFailSpuriously) {
      return List.of(new Choice.Run(thread));
    }
    // An update that writes may miss no more than one that fails.
    int least = stale ? latest - graph.mayMiss(action(step, !step.mayRead())) : latest;
    int leastToWrite =
        least < latest && step.isAtomic() ? latest - graph.mayMiss(action(step, true)) : least;
    int floor = floor(thread, location, step.mayRead(), least);
    if (step.access().kind() == Access.Kind.GET) {
      return new Reads(thread, latest - floor + 1);
    }
    List<Choice> choices = new ArrayList<>();
    for (int rank = latest; rank >= floor; rank--) {
      boolean writes = step.wouldWrite(location.valueAt(rank));
      boolean splitsUpdate =
          writes && rank < latest && requireNonNull(location.write(rank + 1)).step.isAtomic();
      if (rank == latest) {
        choices.add(new Choice.Run(thread));
      } else if (!splitsUpdate && (!writes || rank >= leastToWrite)) {
        choices.add(
            step.mayRead()
                ? new Choice.ReadFrom(thread, latest - rank)
                : new Choice.WriteBefore(thread, latest - rank));
      }
      if (mayFailSpuriously && writes) {
        choices.add(new Choice.FailSpuriously(thread, latest - rank));
      }
    }
    return choices;
  }

  /** A read's choices, made when they are looked at, since one that lags has hundreds. */
  private static final class Reads extends AbstractList<Choice> {
    private final int thread;
    private final int size;

    Reads(int thread, int size) {
      this.thread = thread;
      this.size = size;
    }

    @Override
    public Choice get(int back) {
      return Objects.checkIndex(back, size) == 0
          ? new Choice.Run(thread)
          : new Choice.ReadFrom(thread, back);
    }

    @Override
    public int size() {
      return size;
    }
  }

  private boolean mayBeStale(Step step) {
    if (!mayMissLatest(step.thread(), step.at(), step.mayRead())) {
      return false;
    } else if (step.site().className.startsWith(FORK_JOIN)) {
      assumptions.assumeAt(Assumption.Kind.FORK_JOIN_POOL, step.site());
      return false;
    } else if (step.idleRounds() >= MAX_STALE_ROUNDS) {
      assumptions.assumeAt(Assumption.Kind.STALE_READS, step.loop());
      return false;
    }
    return true;
  }

  private MemoryAction action(Step step, boolean writes) {
    Location location = step.at();
    Access access = step.access();
    boolean sync = location.isSync();
    // What is done to locks and threads is in the synchronization order (JLS 17.4.4).
    boolean ordered = sync && (access.read().acquires() || access.write().releases());
    References.Route route =
        memory == MemoryModel.ARM && !sync
            ? references.route(location.holder.object, step.thread())
            : null;
    return new MemoryAction(
        step.thread(),
        location.id,
        !step.mayRead() ? null : ordered ? Mode.VOLATILE : access.read(),
        !writes ? null : ordered ? Mode.VOLATILE : access.write(),
        step.isAtomic(),
        sync,
        route == null ? MemoryAction.NO_ADDRESS : route.firstRead,
        route == null ? MemoryAction.NO_ADDRESS : route.lastRead);
  }

  void taken(Event event) {
    order.add(event);
    limits.taken(event);
    if (event.type() == Step.Type.FENCE) {
      graph.add(event.thread(), requireNonNull(event.step.fence()));
    }
    if (!event.isAccess() || (event.at().slot instanceof SyncSlot sync && !sync.orders)) {
      return;
    }
    Location at = event.at();
    int number =
        graph.add(
            action(event.step, event.writes), event.isSilent() ? 0 : event.choice().writesBack());
    if (at.slot.isWide() && event.writes) {
      noteWideWrite(event);
    } else if (memory != MemoryModel.X86
        && !at.isSync()
        && !at.slot.isPrimitive()
        && event.reads()
        && event.found != null
        && (event.source == null || event.source.thread() != event.thread())) {
      references.followed(event.thread(), at.holder.object, at.slot.isFinal(), event.found, number);
    }
  }

  private void noteWideWrite(Event write) {
    Event previous = write.at().write(write.at().rankOf(write) - 1);
    if (memory == MemoryModel.JAVA
        && write.isPlain()
        && previous != null
        && !order.orders(previous, write)) {
      assumptions.assume(Assumption.Kind.WHOLE_WRITES, write.site());
    }
  }

  /** A thread has read a final field, with no event. */
  public void followedFinal(int thread, Object holder, Object value) {
    if (memory != MemoryModel.X86) {
      references.followed(thread, holder, true, value, MemoryAction.NO_ADDRESS);
    }
  }

  /** A constructor with final fields has ended, and no other thread has the object yet. */
  public void freeze(int thread, Object object) {
    Event last = log.last(thread);
    if (memory == MemoryModel.JAVA && last != null) {
      references.freeze(object, VectorClock.with(order.known(thread), last));
    }
  }

  /** An object whose fields cannot be seen holds a value in a final one. */
  public void holds(Object holder, Object value) {
    if (memory != MemoryModel.X86) {
      references.holds(holder, value);
    }
  }
}
