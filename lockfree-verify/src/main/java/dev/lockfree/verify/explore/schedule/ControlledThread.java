package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.ThreadInfo;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.explore.event.Wait;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A line of control that a strategy schedules. Only this package changes it. */
public final class ControlledThread {
  public final int id;
  public final Activity activity = new Activity();
  public final WriteJournal journal = new WriteJournal();

  /** Whether the code under test started it. */
  final boolean startedByCode;

  final Runnable body;

  ThreadIdentity identity;
  boolean started;
  boolean finished;
  boolean inCall;
  boolean idle;

  /** What it asks for. Null while it runs, and once it has ended. */
  @Nullable Step step;

  /** When the step can be taken, if the step itself does not say. */
  @Nullable BooleanSupplier condition;

  /** Whether it could be at the latest choice. */
  boolean ready;

  /** What its first event must follow: the event that forked it, and those threads' last. */
  int[] forkedAfter = VectorClock.ZERO;

  List<ControlledThread> predecessors = List.of();

  ControlledThread(int id, ThreadIdentity identity, boolean startedByCode, Runnable body) {
    this.id = id;
    this.identity = identity;
    this.startedByCode = startedByCode;
    this.body = body;
  }

  public ThreadIdentity identity() {
    return identity;
  }

  public @Nullable Step pendingStep() {
    return step;
  }

  public boolean isFinished() {
    return finished;
  }

  /** Whether it is inside one of a scenario's calls. */
  public boolean isInCall() {
    return inCall;
  }

  @Nullable Wait waiting() {
    return step == null ? null : step.waiting();
  }

  boolean canGoOn() {
    for (int i = 0; !started && i < predecessors.size(); i++) {
      if (!predecessors.get(i).finished) {
        return false;
      }
    }
    return step != null && (condition != null ? condition.getAsBoolean() : step.isReady());
  }

  ThreadInfo info() {
    return new ThreadInfo(
        id, identity.thread, startedByCode ? ThreadInfo.STARTED : identity.number());
  }
}
