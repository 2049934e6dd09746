package dev.lockfree.verify.explore.heap;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.VectorClock;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.IdentityHashMap;
import java.util.Map;

/**
 * The reads of a long loop that took no step, since they found the same value again. That leaves
 * nothing out unless another thread's write could have come between them.
 */
final class SkippedReads {
  private final boolean weak;
  private final Assumptions assumptions;

  /** Each thread's last recorded access to such a variable, with the loop that it was in. */
  private final Map<Event, Site> loops = new IdentityHashMap<>(0);

  SkippedReads(Settings settings, Assumptions assumptions) {
    this.weak = settings.isWeak();
    this.assumptions = assumptions;
  }

  void add(Event latest, Site loop) {
    loops.putIfAbsent(latest, loop);
  }

  /** To be called when the execution is over. */
  void conclude() {
    if (loops.isEmpty()) {
      return;
    }
    for (Map.Entry<Event, Site> skipped : loops.entrySet()) {
      if (mayHaveMissedAWrite(skipped.getKey())) {
        assumptions.assumeAt(Assumption.Kind.LOOP_ROUNDS, skipped.getValue());
      }
    }
  }

  private boolean mayHaveMissedAWrite(Event access) {
    for (int rank = access.at().lastRank(); rank > 0; rank--) {
      Event write = requireNonNull(access.at().write(rank));
      if (write.thread() != access.thread() && (weak || !VectorClock.has(access.causes, write))) {
        return true;
      }
    }
    return false;
  }
}
