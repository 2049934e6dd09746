package dev.lockfree.verify.explore.spin;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.EventLog;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Activity;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.sync.Sleeps;
import dev.lockfree.verify.explore.sync.VirtualClock;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells waits from loops that only take long.
 *
 * <p>A round is a <em>spin</em> only if it brings the thread back to exactly the same state: the
 * same live variables, the same private objects, and shared memory as it found it. The thread then
 * waits until another round could go differently. That is a fact, and verdicts rest on it.
 *
 * <p>A loop that sees nothing new but keeps counting is just run. Only if millions of rounds do not
 * end it is it assumed to wait, and neither a failure nor an exhaustive pass may rest on that.
 */
public abstract sealed class Loops implements Machine.Loops {
  /** Where rounds leave no events, only so many are looked at after each power of two. */
  private static final int WINDOW = 8;

  /** After so many idle rounds a loop lets others run: one that only counts, and a busy one. */
  private static final int COUNTING_ROUNDS = 4;

  private static final int BUSY_ROUNDS = 64;

  private static final long ENDLESS_ROUNDS = 1 << 23;
  private static final int ENDLESS_EVENTS = 200_000;

  /** A longer round is not compared with anything, and so is just run. */
  private static final int MAX_ROUND_EVENTS = 1000;

  /** The JDK's short spins on the clock see it move by so much in each round. */
  private static final long JDK_ROUND_NANOS = 64;

  /** The parts that watching loops needs. */
  public record Parts(
      ThreadTable threads,
      EventLog log,
      Heap heap,
      Spins spins,
      Cycles cycles,
      VirtualClock clock,
      Sleeps sleeps,
      Precision precision,
      Termination termination,
      Watchdog watchdog) {}

  final Parts parts;

  private Loops(Parts parts) {
    this.parts = parts;
  }

  /** Whether to begin watching a loop, at one of its arrivals. */
  abstract boolean watches(ControlledThread self);

  /** A thread has made more rounds with no new value. */
  abstract void idled(ControlledThread self, Loop loop);

  /** Whether the latest rounds left all memory as it was. */
  abstract boolean changedNothing(ControlledThread self, Loop loop, Loop.State previous);

  /** After how many idle rounds the strategy is asked whether the loop goes on. */
  abstract long roundsBeforeYield(boolean unchanged, boolean waits);

  /** Loops while several threads run. */
  public static final class Recorded extends Loops {
    public Recorded(Parts parts) {
      super(parts);
    }

    @Override
    boolean watches(ControlledThread self) {
      return !parts.precision.has(Detail.NO_SHORTCUTS);
    }

    @Override
    void idled(ControlledThread self, Loop loop) {
      self.activity.idled(loop.idleRounds, loop.site);
    }

    @Override
    boolean changedNothing(ControlledThread self, Loop loop, Loop.State previous) {
      return Spins.changeNothing(loop.lastRound);
    }

    @Override
    long roundsBeforeYield(boolean unchanged, boolean waits) {
      return unchanged ? COUNTING_ROUNDS : BUSY_ROUNDS;
    }
  }

  /** Loops while a thread is alone, which matter only if they never end. */
  public static final class Lone extends Loops {
    /** They are not looked at until the call has made so many rounds. */
    private static final int UNWATCHED_ROUNDS = 256;

    public Lone(Parts parts) {
      super(parts);
    }

    @Override
    boolean watches(ControlledThread self) {
      return self.activity.arrived() >= UNWATCHED_ROUNDS;
    }

    @Override
    void idled(ControlledThread self, Loop loop) {}

    @Override
    boolean changedNothing(ControlledThread self, Loop loop, Loop.State previous) {
      return self.journal.isUnchangedSince(previous.writes());
    }

    @Override
    long roundsBeforeYield(boolean unchanged, boolean waits) {
      return waits ? Activity.RECORDED_ROUNDS : Long.MAX_VALUE;
    }
  }

  @Override
  public final @Nullable LiveVariables arrive(@Nullable LiveVariables known, Site site) {
    if (parts.watchdog.hasExpired()) {
      throw parts.termination.fail(outOfTime(known, site));
    }
    ControlledThread self = parts.threads.current();
    if (known == null && !watches(self)) {
      return null;
    }
    Loop loop = known == null ? new Loop(site, parts.log.of(self.id).size()) : (Loop) known;
    long arrivals = ++loop.arrivals;
    if (arrivals - Long.highestOneBit(arrivals) < WINDOW
        || (loop.previous != null && loop.previous.events() < parts.log.of(self.id).size())) {
      loop.ask();
    }
    return loop;
  }

  /** Says that the time ran out at the head of a loop. */
  public static GaveUp outOfTime(@Nullable LiveVariables known, Site site) {
    boolean suspect = known instanceof Loop loop && loop.arrivals > ENDLESS_ROUNDS;
    return new GaveUp(
        "the time limit was reached"
            + (suspect ? " in the loop at " + site + "; does it ever end?" : ""),
        !suspect);
  }

  @Override
  public final void collected(LiveVariables variables) {
    ControlledThread self = parts.threads.current();
    Loop loop = (Loop) variables;
    Loop.State previous = loop.previous;
    Loop.State now = loop.state(self, parts.log, parts.heap.births());
    if (previous != null && judge(self, loop, previous, now)) {
      now = loop.state(self, parts.log, parts.heap.births());
    }
    loop.previous = now;
    loop.checkpoint = Long.bitCount(loop.arrivals) == 1 ? now : loop.checkpoint;
  }

  /** Acts on the rounds since the previous state, and returns whether that took steps. */
  private boolean judge(ControlledThread self, Loop loop, Loop.State previous, Loop.State now) {
    long before = loop.idleRounds;
    Activity.Counts then = previous.counts();
    if (now.counts().newValues() != then.newValues()) {
      loop.idleRounds = 0;
      loop.idleSince = now.events();
    } else if (now.counts().accesses() > then.accesses()
        || now.counts().clockReads() > then.clockReads()) {
      loop.idleRounds += now.arrivals() - previous.arrivals();
      idled(self, loop);
    }
    Loop.State same = isSame(self, loop, previous, now) ? previous : null;
    if (same == null
        && loop.checkpoint != null
        && loop.checkpoint != previous
        && isSame(self, loop, loop.checkpoint, now)) {
      same = loop.checkpoint;
    }
    if (same != null && now.events() - same.events() < MAX_ROUND_EVENTS) {
      List<Event> round = between(self, same, now);
      if (Spins.changeNothing(round)) {
        parts.spins.spin(round, loop.site, ++loop.spins);
        return true;
      }
    }
    parts.cycles.arrived(loop, same == previous ? previous : null, now);
    return loop.idleRounds > before && idle(self, loop, previous, now, before);
  }

  private boolean isSame(ControlledThread self, Loop loop, Loop.State then, Loop.State now) {
    return now.live().sameAs(then.live())
        && now.counts().hiddenChanges() == then.counts().hiddenChanges()
        && (now.counts().clockReads() == then.counts().clockReads()
            || parts.clock.hasEnded()
            || parts.clock.isReadInVain(
                loop.site, parts.log.of(self.id).subList(then.events(), now.events())))
        && self.journal.isUnchangedSince(then.writes());
  }

  /** A thread's own steps between two states. */
  private List<Event> between(ControlledThread self, Loop.State from, Loop.State to) {
    List<Event> steps = new ArrayList<>(to.events() - from.events());
    for (Event event : parts.log.of(self.id).subList(from.events(), to.events())) {
      if (!event.isSilent() || event.type() == Step.Type.FENCE) {
        steps.add(event);
      }
    }
    return steps;
  }

  /** Handles rounds that saw no new value, but did change the thread's state or shared memory. */
  private boolean idle(
      ControlledThread self, Loop loop, Loop.State previous, Loop.State now, long before) {
    int events = now.events() - previous.events();
    if (events > 0 && events < MAX_ROUND_EVENTS) {
      loop.lastRound = between(self, previous, now);
    }
    boolean unchanged = changedNothing(self, loop, previous);
    if (unchanged
        && now.counts().clockReads() > previous.counts().clockReads()
        && !parts.clock.hasEnded()) {
      passTime(loop, now.counts().sleeps() > previous.counts().sleeps());
      return true;
    }
    if (unchanged
        && (loop.idleRounds >= ENDLESS_ROUNDS || now.events() - loop.idleSince > ENDLESS_EVENTS)
        && parts.precision.addEndless(loop.site)) {
      throw parts.termination.discard();
    }
    boolean waits = unchanged && parts.precision.isEndless(loop.site);
    if (loop.idleRounds < roundsBeforeYield(unchanged, waits)
        || Long.highestOneBit(loop.idleRounds) <= before) {
      return false;
    }
    parts.spins.offerTurn(loop.lastRound, loop.site, unchanged, waits);
    return true;
  }

  /** A loop that only reads the clock waits for it, and should not wait long. */
  private void passTime(Loop loop, boolean slept) {
    if (loop.site.isJdk) {
      parts.clock.advance(JDK_ROUND_NANOS);
    } else if (!slept || loop.idleRounds > BUSY_ROUNDS) {
      long doublings = slept ? (loop.idleRounds - BUSY_ROUNDS) / 4 : loop.idleRounds - 1;
      parts.sleeps.pause(1_000_000L << Math.min(doublings, 30), loop.site);
    }
  }
}
