package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Site;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Samples schedules with a few preemptions each, since most faults need few (Burckhardt, Kothari,
 * Musuvathi and Nagarakatte, ASPLOS 2010). It preempts only at sites that it has seen race.
 */
final class RandomWalk implements Strategy {
  private static final int MAX_PREEMPTIONS = 5;

  private final SplittableRandom random;
  private final Set<Site> racy;
  private int points = 10;
  private double preemption;
  private double staleness;

  RandomWalk(SplittableRandom random, Set<Site> racy) {
    this.random = random;
    this.racy = racy;
  }

  @Override
  public void begin(Execution execution) {
    preemption = Math.min(0.5, (1.0 + random.nextInt(MAX_PREEMPTIONS)) / Math.max(1, points));
    staleness = random.nextDouble() / 2;
    points = 0;
  }

  @Override
  public @Nullable Strand next(Execution execution) {
    Strand strand = execution.current;
    boolean stays = execution.canRun(strand);
    if (stays && strand.request().hurried) {
      return strand;
    }
    if (stays
        && (strand.request().type == Event.Type.BEGIN || racy.contains(strand.request().site))) {
      points++;
      stays = random.nextDouble() >= preemption;
    }
    if (!stays) {
      int seen = 0;
      for (Strand other : execution.strands) {
        if (other != execution.current && execution.canRun(other) && random.nextInt(++seen) == 0) {
          strand = other;
        }
      }
    }
    if (!execution.canRun(strand)) {
      return null;
    }
    if (!strand.impatient && random.nextDouble() < staleness) {
      int[] options = execution.options(strand.request());
      strand.request().choice = options[random.nextInt(options.length)];
    }
    return strand;
  }

  @Override
  public void race(Event earlier) {
    racy.add(earlier.site);
  }
}
