package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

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
  public void begin(Settings settings, long precision) {
    super.begin(settings, precision);
    priorities.clear();
  }

  @Override
  Step among(List<Step> enabled, @Nullable Step running) {
    Step best = enabled.get(0);
    double highest = -1;
    for (Step step : enabled) {
      double priority = priorities.computeIfAbsent(step, unused -> random.nextDouble());
      best = priority > highest ? step : best;
      highest = Math.max(highest, priority);
    }
    return best;
  }

  @Override
  public void taken(Event event) {
    super.taken(event);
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
