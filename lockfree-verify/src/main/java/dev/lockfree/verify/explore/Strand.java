package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A line of control that the explorer schedules. */
final class Strand {
  final int id;
  final Runnable body;
  final List<Event> events = new ArrayList<>();
  Identity identity;

  /** What it wants to do next; null while it runs, and once it has ended. */
  @Nullable Event pending;

  /** The real thread that it runs on, once it has started. */
  Baton.@Nullable Seat seat;

  boolean finished;

  /** Whether it starts only once all the others have finished. */
  boolean last;

  int[] causes = Clocks.NONE;

  /** Whether its pending event is postponed, and the position from which it may then read. */
  boolean asleep;

  int postponedAt;

  /** Set while its pending event is a {@code RESUME}. */
  @Nullable Spin spin;

  /** Whether it has spun on a stale value, and should now read the latest. */
  boolean impatient;

  /** The site of a weak compare-and-set that has just failed spuriously, and so will not again. */
  @Nullable Site unlucky;

  // Counters that tell a loop what an iteration did: any step, a write, a read of something new,
  // a change that is not in memory but could end a spin, and one that surely is progress.
  long steps;
  long writes;
  long news;
  long drift;
  long progress;

  /** While it is hurried through a loop: the sites in that loop, and its first event there. */
  @Nullable Set<Site> hurriedSites;

  int hurriedFrom;

  /** How fast the clock should run for it: a thread that only waits should not wait long. */
  int boredom;

  Strand(int id, Identity identity, Runnable body) {
    this.id = id;
    this.identity = identity;
    this.body = body;
  }

  Event request() {
    return requireNonNull(pending);
  }
}
