package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Site;
import dev.lockfree.verify.instrument.Transfer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells spins from loops that only take long.
 *
 * <p>A <em>spin</em> comes back to the same local variables with memory unchanged, and the strand
 * then waits. A <em>stutter</em> also learns nothing and changes nothing, but counts. After a few
 * of those the strand is hurried to the loop's end with no more choices. If millions do not get it
 * there, the loop is treated as a spin from then on, but no failure may rest on that.
 */
final class Loops {
  private static final int PATIENCE = 6;
  private static final int WEAK_PATIENCE = 2;
  private static final int MAX_ROUNDS = 3;
  private static final int ENDLESS_STUTTERS = 5_000_000;
  private static final int ENDLESS_EVENTS = 200_000;

  /** A strand's state at a loop's head. */
  private record State(
      @Nullable Object[] live,
      int events,
      long steps,
      long writes,
      long news,
      long drift,
      long progress) {}

  /** One loop in one activation of its method. */
  private static final class Mark {
    State previous;

    /** An older state, replaced at powers of two, which catches longer cycles (Brent). */
    State checkpoint;

    long iterations;
    int stutters;
    int rounds;

    Mark(State first) {
      previous = first;
      checkpoint = first;
    }
  }

  private final Engine engine;
  private final Set<Site> endless = new HashSet<>();

  Loops(Engine engine) {
    this.engine = engine;
  }

  Object arrive(Execution execution, @Nullable Object old, @Nullable Object[] live, Site site) {
    Strand strand = execution.current;
    State now = state(strand, live);
    if (!(old instanceof Mark mark)) {
      return new Mark(now);
    }
    State previous = mark.previous;
    State same =
        repeats(strand, previous, now)
            ? previous
            : repeats(strand, mark.checkpoint, now) ? mark.checkpoint : null;
    boolean stutters =
        now.steps > previous.steps
            && now.news == previous.news
            && changesNothing(strand, previous, now);
    mark.stutters = stutters ? mark.stutters + 1 : 0;
    strand.boredom = stutters ? mark.stutters : strand.boredom;
    boolean tired = mark.stutters >= (execution.weak == null ? PATIENCE : WEAK_PATIENCE);
    if (same != null || (tired && endless.contains(site))) {
      spin(execution, mark, same == null ? previous : same, same != null, site);
      mark.previous = state(strand, live);
      mark.checkpoint = mark.previous;
      return mark;
    }
    if (tired) {
      hurry(execution, mark, site);
    }
    mark.previous = now;
    mark.checkpoint = Long.bitCount(++mark.iterations) == 1 ? now : mark.checkpoint;
    return mark;
  }

  private static State state(Strand strand, @Nullable Object[] live) {
    return new State(
        live,
        strand.events.size(),
        strand.steps,
        strand.writes,
        strand.news,
        strand.drift,
        strand.progress);
  }

  private static boolean repeats(Strand strand, State then, State now) {
    for (int i = 0; i < now.live.length; i++) {
      Object a = then.live[i];
      Object b = now.live[i];
      if (a != b && !(a != null && Transfer.isShared(a) && a.equals(b))) {
        return false;
      }
    }
    return then.drift == now.drift && changesNothing(strand, then, now);
  }

  private static boolean changesNothing(Strand strand, State then, State now) {
    if (then.progress != now.progress || then.writes == now.writes) {
      return then.progress == now.progress;
    }
    // A long stretch is not looked through again and again. A spin shows in a short one.
    return now.events - then.events < 1000
        && Spin.changesNothing(strand.events.subList(then.events, now.events));
  }

  private void spin(Execution execution, Mark mark, State since, boolean sure, Site site) {
    Strand strand = execution.current;
    int from =
        strand.hurriedSites == null ? since.events : Math.min(since.events, strand.hurriedFrom);
    Spin spin =
        new Spin(List.copyOf(strand.events.subList(from, strand.events.size())), sure, site);
    strand.hurriedSites = null;
    execution.truncated |= !sure;
    if (++mark.rounds > MAX_ROUNDS && execution.strategy.isSystematic()) {
      execution.truncated = true; // Strands that disturb each other's spins could do so for ever.
      execution.over = true;
      throw Execution.OVER;
    }
    if (engine.lockFree && execution.weak == null && spin.holdsAfter(strand.causes)) {
      execution.stall(strand, strand.causes, spin);
    }
    strand.spin = spin;
    execution.step(new Event(strand, Event.Type.RESUME, site));
    strand.spin = null;
    strand.impatient = true;
  }

  private void hurry(Execution execution, Mark mark, Site site) {
    Strand strand = execution.current;
    if (strand.hurriedSites == null) {
      strand.hurriedSites = new HashSet<>();
      strand.hurriedFrom = mark.previous.events;
    }
    for (int i = mark.previous.events; i < strand.events.size(); i++) {
      strand.hurriedSites.add(strand.events.get(i).site);
    }
    if (mark.stutters > ENDLESS_STUTTERS
        || strand.events.size() - strand.hurriedFrom > ENDLESS_EVENTS) {
      endless.add(site);
      throw engine.learn();
    }
  }
}
