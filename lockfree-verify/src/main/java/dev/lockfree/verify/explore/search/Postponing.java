package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Holds back every thread that comes to one or two points in the code for as long as another can
 * run, as active testing does (Sen, PLDI 2008). The points are drawn from those at which earlier
 * executions raced. Threads that run the same code share their points, so the chance of a fault
 * does not fall with their number, as it does where threads are drawn.
 */
public final class Postponing extends Sampling {
  /** Later rounds of a loop get no points of their own. */
  private static final int MAX_ORDINAL = 48;

  /** A site, as the how-manieth racing step of its thread or as any. */
  private record Point(int site, int ordinal) {
    static final int ANY = -1;
  }

  private final Set<Point> known = new HashSet<>();
  private final List<Point> points = new ArrayList<>();
  private final List<Point> held = new ArrayList<>();
  private final ThreadCounts steps = new ThreadCounts();
  private boolean hasty;

  public Postponing(SplittableRandom random, RacySites racy) {
    super(random, racy);
  }

  @Override
  public void begin(Settings settings, long precision) {
    super.begin(settings, precision);
    steps.clear();
    held.clear();
    hasty = random.nextBoolean();
    for (int left = points.isEmpty() ? 0 : 1 + random.nextInt(3) / 2; left > 0; left--) {
      held.add(points.get(random.nextInt(points.size())));
    }
  }

  /** The threads at a later point of those held go first, and those at none before them. */
  private int rank(Step step) {
    for (int i = 0; i < held.size(); i++) {
      Point point = held.get(i);
      if (point.site == step.site().id
          && (point.ordinal == Point.ANY || point.ordinal == steps.of(step.thread()))) {
        return i;
      }
    }
    return held.size();
  }

  @Override
  boolean staysWith(Step current) {
    return rank(current) == held.size()
        && (super.staysWith(current) || hasty || random.nextBoolean());
  }

  @Override
  void yielded(int thread) {
    held.clear(); // It may be waiting for one of those that are held.
  }

  @Override
  Step among(List<Step> enabled, @Nullable Step running) {
    Step choice = enabled.get(0);
    int highest = -1;
    int count = 0;
    for (Step step : enabled) {
      int rank = rank(step);
      count = rank > highest ? 0 : count;
      highest = Math.max(highest, rank);
      choice = rank == highest && random.nextInt(++count) == 0 ? step : choice;
    }
    return choice;
  }

  @Override
  public void taken(Event event) {
    super.taken(event);
    if (racy.has(event.step)) {
      int ordinal = steps.increment(event.thread());
      Point point = new Point(event.site().id, ordinal < MAX_ORDINAL ? ordinal : Point.ANY);
      if (known.add(point)) {
        points.add(point);
        Point any = new Point(point.site, Point.ANY);
        if (known.add(any)) {
          points.add(any);
        }
      }
    }
  }
}
