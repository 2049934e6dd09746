package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** Says which accesses of a recorded execution concern nobody else, and checks itself. */
public final class EscapeAnalysis {
  /** The first writes of a longer private array are not recorded, even for a weak model. */
  private static final int MAX_SILENT_ELEMENTS = 1024;

  private final Settings settings;
  private final ThreadTable threads;
  private final Termination termination;
  private final Assumptions assumptions;

  public EscapeAnalysis(
      Settings settings, ThreadTable threads, Termination termination, Assumptions assumptions) {
    this.settings = settings;
    this.threads = threads;
    this.termination = termination;
    this.assumptions = assumptions;
  }

  /** Whether only the running thread can reach an object. */
  public boolean isPrivate(ObjectState state) {
    if (state.owner != null && state.owner != threads.current()) {
      termination.require(Detail.NO_ESCAPE_ANALYSIS);
    }
    return state.owner != null;
  }

  /**
   * Whether a private access is recorded, since a thread that races could miss it or race with it.
   */
  public boolean recordsPrivate(@Nullable Object target, boolean writes, Site site) {
    if (!settings.raceFree() && !(writes && settings.isWeak())) {
      return false;
    } else if (isLongArray(target)) {
      assumptions.assume(Assumption.Kind.LONG_ARRAYS, site);
      return false;
    }
    return true;
  }

  static boolean isLongArray(@Nullable Object target) {
    return target != null
        && target.getClass().isArray()
        && Array.getLength(target) > MAX_SILENT_ELEMENTS;
  }
}
