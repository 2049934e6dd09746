package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.runtime.ControlledThread;
import dev.lockfree.verify.explore.runtime.Execution;
import dev.lockfree.verify.hooks.Access;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Partial order aware sampling (Yuan, Yang and Gu, CAV 2018): each pending step has a random
 * priority, which is drawn again whenever a step that conflicts with it is taken.
 */
public final class Pos extends Sampling {
  private final Map<Step, Double> priorities = new IdentityHashMap<>();

  public Pos(SplittableRandom random, RacySites racy) {
    super(random, racy);
  }

  @Override
  public void begin(Execution execution) {
    super.begin(execution);
    priorities.clear();
  }

  @Override
  ControlledThread pick(Execution execution, List<ControlledThread> enabled) {
    ControlledThread best = enabled.get(0);
    double highest = -1;
    for (ControlledThread thread : enabled) {
      double priority = priorities.computeIfAbsent(thread.step(), unused -> random.nextDouble());
      best = priority > highest ? thread : best;
      highest = Math.max(highest, priority);
    }
    return best;
  }

  @Override
  public void taken(Execution execution, Event event) {
    super.taken(execution, event);
    if (priorities.remove(event.step) != null && event.isAccess()) {
      priorities
          .keySet()
          .removeIf(
              step ->
                  step.location() == event.at()
                      && (event.writes || step.access().kind() != Access.Kind.GET));
    }
  }
}
