package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line of control that a strategy schedules. Only its execution and its scheduler change it. */
public final class ControlledThread {
  public final int id;

  /** The thread that started it, if the code under test did. */
  public final @Nullable ControlledThread parent;

  final Runnable body;

  /** The threads that must have ended before it starts. */
  final List<ControlledThread> predecessors;

  final Progress progress = new Progress();

  Identity identity;
  boolean started;
  boolean finished;
  boolean inCall;
  boolean idle;

  // What it asks for. The step is null while it runs, and once it has ended.
  @Nullable Step step;
  @Nullable Wait wait;
  @Nullable Iteration iteration;

  /** What its next event must follow, besides what that conflicts with. */
  int[] after = VectorClock.ZERO;

  /** The site of a weak compare-and-set that has just failed spuriously, and so will not again. */
  @Nullable Site unlucky;

  ControlledThread(
      int id,
      Identity identity,
      @Nullable ControlledThread parent,
      List<ControlledThread> predecessors,
      Runnable body) {
    this.id = id;
    this.identity = identity;
    this.parent = parent;
    this.predecessors = predecessors;
    this.body = body;
  }

  public Identity identity() {
    return identity;
  }

  /** Whether it is one of a scenario's threads that run in parallel. */
  public boolean isParallel() {
    return id > 0 && parent == null && predecessors.isEmpty();
  }

  /** What it asks to do next. It must not be running, nor have ended. */
  public Step step() {
    return requireNonNull(step);
  }

  /** If its step may have to wait, why. */
  public @Nullable Wait waitingFor() {
    return wait;
  }

  /** If its step is to go round a loop again, the round that it has just made. */
  public @Nullable Iteration iteration() {
    return iteration;
  }
}
