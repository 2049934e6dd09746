package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Slot;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs code that only looks, as one instant: invariants, and what takes a snapshot of a result. */
public final class Observer {
  private final Engine engine;

  /** The fields that invariants were seen to read. All accesses to them conflict. */
  private final Set<Slot> watched = new HashSet<>();

  private Location.Conflicts conflicts = new Location.Conflicts();
  private @Nullable Runnable check;
  private boolean watchesCalls;
  private boolean learning;

  Observer(Engine engine) {
    this.engine = engine;
  }

  void beginExecution() {
    watch(null, false);
  }

  /**
   * Has a check run after each write that it may see, until the execution ends or another is given.
   *
   * @param calls whether it also depends on which calls have begun and returned
   */
  public void watch(@Nullable Runnable next, boolean calls) {
    check = next;
    watchesCalls = calls;
    forgetConflicts();
  }

  /** Runs code outside the execution. With {@code learn}, what it reads is watched from then on. */
  public <T extends @Nullable Object> T look(boolean learn, Supplier<T> code) {
    Execution run = engine.execution();
    run.abortIfOver();
    int known = watched.size();
    Execution.Mode previous = run.suspend(Execution.Mode.OBSERVING);
    engine.loops.beginObserving();
    learning = learn;
    T result;
    try {
      result = code.get();
    } finally {
      learning = false;
      run.resume(previous);
    }
    if (watched.size() > known) {
      throw engine.learn();
    }
    run.abortIfOver();
    return result;
  }

  boolean isWatching() {
    return check != null;
  }

  void forgetConflicts() {
    conflicts = check == null ? conflicts : new Location.Conflicts();
  }

  Location.@Nullable Conflicts conflictsOf(Slot slot) {
    return check != null && watched.contains(slot) ? conflicts : null;
  }

  Location.@Nullable Conflicts conflictsOf(Step step) {
    return watchesCalls && (step.type() == Step.Type.BEGIN || step.type() == Step.Type.END)
        ? conflicts
        : null;
  }

  void read(Slot slot) {
    if (learning && !slot.isFinal()) {
      watched.add(slot);
    }
  }

  void wrote(Slot slot) {
    if (check != null && watched.contains(slot)) {
      check.run();
    }
  }
}
