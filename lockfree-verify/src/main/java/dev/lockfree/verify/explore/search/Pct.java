package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Probabilistic concurrency testing (Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010):
 * the thread of highest random priority runs, and at a few random steps the running one drops below
 * all others.
 */
public final class Pct extends Sampling {
  private static final int[] CHANGE_POINTS = {0, 1, 1, 1, 2, 2, 2, 3, 3, 5};

  private final List<Double> priorities = new ArrayList<>();
  private int[] changes = {};
  private int steps;
  private double lowest;

  public Pct(SplittableRandom random, RacySites racy) {
    super(random, racy);
  }

  @Override
  public void begin(Settings settings, long precision) {
    super.begin(settings, precision);
    int length = Math.max(1, steps);
    changes =
        random
            .ints(CHANGE_POINTS[random.nextInt(CHANGE_POINTS.length)], 1, length + 1)
            .sorted()
            .toArray();
    priorities.clear();
    steps = 0;
    lowest = 0;
  }

  @Override
  boolean staysWith(Step current) {
    if (super.staysWith(current)) {
      return true;
    } else if (Arrays.binarySearch(changes, ++steps) >= 0) {
      yielded(current.thread());
    }
    return false;
  }

  private double priority(int thread) {
    while (priorities.size() <= thread) {
      priorities.add(random.nextDouble());
    }
    return priorities.get(thread);
  }

  @Override
  void yielded(int thread) {
    lowest = Math.min(lowest, priority(thread)) - 1;
    priorities.set(thread, lowest);
  }

  @Override
  Step among(List<Step> enabled, @Nullable Step running) {
    Step best = enabled.get(0);
    for (Step step : enabled) {
      best = priority(step.thread()) > priority(best.thread()) ? step : best;
    }
    return best;
  }
}
