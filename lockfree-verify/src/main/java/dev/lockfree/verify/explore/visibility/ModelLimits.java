package dev.lockfree.verify.explore.visibility;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Assumption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Notes where an execution comes near a behaviour that its weak model leaves out. */
final class ModelLimits {
  private final MemoryModel memory;
  private final Assumptions assumptions;

  /** For each thread, its latest read of shared memory that a later write could overtake. */
  private @Nullable Event[] unorderedReads = new Event[4];

  ModelLimits(MemoryModel memory, Assumptions assumptions) {
    this.memory = memory;
    this.assumptions = assumptions;
  }

  void taken(Event event) {
    int thread = event.thread();
    if (thread >= unorderedReads.length) {
      unorderedReads = Arrays.copyOf(unorderedReads, 2 * thread);
    }
    Fence fence = event.step.fence();
    if (fence == Fence.FULL || fence == Fence.ACQUIRE || fence == Fence.RELEASE) {
      unorderedReads[thread] = null;
    } else if (event.isAccess() && !event.at().isSync() && event.at().isShared()) {
      access(event);
    }
  }

  private void access(Event event) {
    if (memory != MemoryModel.JAVA && racesPlainly(event) && !event.step.isInsideConcurrentJdk()) {
      assumptions.assume(Assumption.Kind.COMPILER_ORDER, event.site());
    }
    if (memory == MemoryModel.X86) {
      return;
    }
    Event read = unorderedReads[event.thread()];
    if (read != null
        && event.writes
        && read.at() != event.at()
        && !event.step.access().write().releases()
        && (!event.races.isEmpty() || !event.isPlain() || !read.isPlain())
        && !event.step.isInsideConcurrentJdk()) {
      assumptions.assume(Assumption.Kind.LOAD_BUFFERING, event.site());
    }
    if (event.reads() && !event.mode().acquires()) {
      unorderedReads[event.thread()] = event;
    }
  }

  private static boolean racesPlainly(Event event) {
    boolean plain = event.isPlain() && (event.deviates() || !event.races.isEmpty());
    for (int i = 0; !plain && i < event.races.size(); i++) {
      plain = event.races.get(i).isPlain();
    }
    return plain;
  }
}
