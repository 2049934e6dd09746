package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Samples schedules with a few preemptions each, at random, since most faults need few. */
public final class RandomWalk extends Sampling {
  private static final int MAX_PREEMPTIONS = 5;

  private int points = 10;
  private double preemption;

  public RandomWalk(SplittableRandom random, RacySites racy) {
    super(random, racy);
  }

  @Override
  public void begin(Settings settings, long precision) {
    super.begin(settings, precision);
    preemption = Math.min(0.5, (1.0 + random.nextInt(MAX_PREEMPTIONS)) / Math.max(1, points));
    points = 0;
  }

  @Override
  boolean staysWith(Step current) {
    if (current.type() != Step.Type.BEGIN && super.staysWith(current)) {
      return true;
    }
    points++;
    return random.nextDouble() >= preemption;
  }

  @Override
  Step among(List<Step> enabled, @Nullable Step running) {
    for (int i = 0; i < enabled.size(); i++) {
      if (enabled.get(i) == running && LoopRound.before(running) != null) {
        return enabled.get(i);
      } else if (enabled.get(i) == running && enabled.size() > 1) {
        enabled.remove(i);
      }
    }
    return enabled.get(random.nextInt(enabled.size()));
  }
}
