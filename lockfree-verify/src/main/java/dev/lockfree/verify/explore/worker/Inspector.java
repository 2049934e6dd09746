package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.foreign.ForeignObjects;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.InspectedMemory;
import dev.lockfree.verify.explore.schedule.Modes;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs code that only looks, as one instant. */
final class Inspector {
  private final Modes modes;
  private final Termination termination;
  private final InspectionHooks hooks;
  private final InspectedMemory memory;
  private final Precision precision;
  private final Heap heap;

  Inspector(
      Scheduling scheduling,
      InspectionHooks hooks,
      InspectedMemory memory,
      Precision precision,
      Heap heap) {
    this.modes = scheduling.modes;
    this.termination = scheduling.termination;
    this.hooks = hooks;
    this.memory = memory;
    this.precision = precision;
    this.heap = heap;
  }

  /** With {@code watches}, the fields that it reads become watchpoints. */
  <T extends @Nullable Object> T look(boolean watches, Supplier<T> code) {
    termination.abortIfOver();
    long known = precision.version();
    Modes.Mode previous = modes.enter(Modes.Mode.INSPECTING);
    hooks.begin();
    memory.watchFields(watches);
    T result;
    try {
      result = code.get();
    } finally {
      memory.watchFields(false);
      modes.resume(previous);
    }
    if (precision.version() != known) {
      throw termination.discard();
    }
    termination.abortIfOver();
    return result;
  }

  /** Reads all that a result holds, as its caller would, and then runs code that looks at it. */
  <T extends @Nullable Object> T inspect(Object result, Supplier<T> code) {
    termination.abortIfOver();
    if (modes.machine().foreign() instanceof ForeignObjects calls) {
      calls.readDeeply(result);
    }
    try {
      return look(false, code);
    } finally {
      heap.endForeignView();
    }
  }
}
