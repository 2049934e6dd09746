package dev.lockfree.verify.memory;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An execution under a weak model, which tells how stale its next access may be.
 *
 * <p>An access <i>misses</i> the writes that are later in coherence order than the one that it
 * reads or lands just after. To miss none is always allowed. The caller sees to atomicity: no write
 * may land between an update and the write that it read.
 *
 * <p>Adding only takes a note. The work is done when a question is asked, and is kept for the next.
 * It starts again only after the first full fence, the first action whose two addresses differ, and
 * the first write of a synchronizer that has been read.
 */
public final class ExecutionGraph {
  private sealed interface Entry {}

  private record Accessed(MemoryAction action, int missed) implements Entry {}

  private record Fenced(int thread, Fence fence) implements Entry {}

  private final MemoryModel model;
  private final List<Entry> entries = new ArrayList<>();

  /** How many entries came before the last restart. */
  private int forgotten;

  // A synchronizer that nobody has written, such as a thread's interrupt flag, orders nothing.
  private final BitSet written = new BitSet();
  private final BitSet leftOut = new BitSet();

  private boolean hasFullFence;
  private boolean addressesDiffer;

  /** The events of the first so many entries. */
  private @Nullable GraphEvents events;

  /** For each of those entries, its read if it has one. */
  private final List<@Nullable GraphEvent> reads = new ArrayList<>();

  /** The ways to apply the model. An access is allowed if one of them allows it. */
  private List<Axioms> alternatives = List.of();

  /** Makes an empty execution. */
  public ExecutionGraph(MemoryModel model) {
    this.model = model;
  }

  /**
   * Adds an access, which misses no more writes than {@link #mayMiss} allows.
   *
   * @return its number, by which a later action may name it as its address
   */
  public int add(MemoryAction action, int missed) {
    if (action.synchronizer() && action.write() != null) {
      written.set(action.variable());
      if (leftOut.get(action.variable())) {
        discardEvents(); // Its earlier reads count after all.
      }
    }
    noteAddresses(action);
    entries.add(new Accessed(action, missed));
    return forgotten + entries.size() - 1;
  }

  /** Adds a fence. */
  public void add(int thread, Fence fence) {
    if (model == MemoryModel.JAVA && fence == Fence.FULL && !hasFullFence) {
      hasFullFence = true;
      discardEvents();
    }
    entries.add(new Fenced(thread, fence));
  }

  /** Forgets all actions: the present values become the initial ones. */
  public void restart() {
    forgotten += entries.size();
    entries.clear();
    written.clear();
    discardEvents();
  }

  /**
   * Returns the most writes that an access may miss, were it added next. It may miss any smaller
   * number too. Its variable is no synchronizer: an access to one of those misses nothing.
   */
  public int mayMiss(MemoryAction action) {
    noteAddresses(action);
    GraphEvents all = catchUp();
    int latest = all.variable(action).lastRank();
    GraphEvent read = action.read() == null ? null : next(all, action, false);
    GraphEvent write = action.write() == null ? null : next(all, action, true);
    int floor = latest;
    for (Axioms axioms : alternatives) {
      // Each half of an update precedes the writes that it misses, so each can be asked alone.
      int ofRead = read == null ? 0 : axioms.floor(read);
      floor = Math.min(floor, Math.max(ofRead, write == null ? 0 : axioms.floor(write)));
    }
    return latest - floor;
  }

  private void noteAddresses(MemoryAction action) {
    if (model == MemoryModel.ARM
        && action.firstAddress() != action.lastAddress()
        && !addressesDiffer) {
      addressesDiffer = true;
      discardEvents();
    }
  }

  private void discardEvents() {
    events = null;
    reads.clear();
    leftOut.clear();
  }

  private GraphEvents catchUp() {
    if (events == null) {
      events = new GraphEvents();
      alternatives = newAlternatives();
    }
    GraphEvents all = events;
    while (reads.size() < entries.size()) {
      Entry entry = entries.get(reads.size());
      if (entry instanceof Fenced fenced) {
        GraphEvent fence = all.addFence(fenced.thread, fenced.fence);
        alternatives.forEach(axioms -> axioms.add(fence));
      }
      reads.add(entry instanceof Accessed access ? apply(all, access.action, access.missed) : null);
    }
    return all;
  }

  /** Which read gave a reference is not known exactly, so Arm's model is tried with two. */
  private List<Axioms> newAlternatives() {
    return switch (model) {
      case SC -> throw new IllegalArgumentException("not a weak model: " + model);
      case X86 -> List.of(new Tso());
      case ARM ->
          addressesDiffer
              ? List.of(new Armv8(e -> e.firstAddress), new Armv8(e -> e.lastAddress))
              : List.of(new Armv8(e -> e.firstAddress));
      case JAVA -> List.of(new Rc11(hasFullFence));
    };
  }

  /** Adds the events of an action, and returns its read. */
  private @Nullable GraphEvent apply(GraphEvents all, MemoryAction action, int missed) {
    if (action.synchronizer() && !written.get(action.variable())) {
      leftOut.set(action.variable());
      return null;
    }
    int rank = all.variable(action).lastRank() - missed;
    GraphEvent read = action.read() == null ? null : apply(all, next(all, action, false), rank);
    if (action.write() != null) {
      apply(all, next(all, action, true), rank);
    }
    return read;
  }

  private GraphEvent apply(GraphEvents all, GraphEvent access, int rank) {
    VariableEvents variable = access.variable();
    boolean wasShared = variable.isShared();
    all.add(access, rank);
    for (Axioms axioms : alternatives) {
      if (!wasShared && variable.isShared()) {
        axioms.share(variable);
      }
      axioms.add(access);
    }
    return access;
  }

  private GraphEvent next(GraphEvents all, MemoryAction action, boolean write) {
    return all.next(action, write, read(action.firstAddress()), read(action.lastAddress()));
  }

  private @Nullable GraphEvent read(int number) {
    return number < forgotten ? null : reads.get(number - forgotten);
  }
}
