package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells waits from loops that only take long.
 *
 * <p>A round is a <em>spin</em> only if it brings the thread back to exactly the same state: the
 * same live variables, the same private objects, and shared memory as it found it. The thread then
 * waits until another round could go differently. That is a fact, and verdicts rest on it.
 *
 * <p>A loop that learns nothing but keeps counting is just run. Only if millions of rounds do not
 * end it is it assumed to wait, and neither a failure nor an exhaustive pass may rest on that.
 */
final class Loops implements Machine.Loops {
  /** A lone thread's loops are not looked at until its call has made so many rounds. */
  private static final int UNWATCHED_ROUNDS = 256;

  /** Where rounds leave no events, only so many are looked at after each power of two. */
  private static final int WINDOW = 8;

  private static final int COUNTING_ROUNDS = 4;
  private static final int BUSY_ROUNDS = 64;
  private static final long ENDLESS_ROUNDS = 1 << 23;
  private static final int ENDLESS_EVENTS = 200_000;
  private static final int MAX_ROUND_EVENTS = 1000;
  private static final int MAX_REPEATS = 8;
  private static final long MAX_OBSERVER_ROUNDS = 10_000_000;
  private static final long JDK_ROUND_NANOS = 64;

  /** A thread's state at a loop's head. */
  private record State(
      LiveVariables.Values live, Progress.Mark mark, long arrivals, int events, int position) {}

  /** One loop in one activation of its method. */
  private static final class Loop extends LiveVariables {
    final Site site;
    long arrivals;
    @Nullable State previous;

    /** An older state, replaced at powers of two, which catches longer cycles (Brent). */
    @Nullable State checkpoint;

    /** For how many rounds the thread has learnt nothing, and its count of events before those. */
    long quiet;

    int quietSince;
    int spins;
    List<Event> lastRound = List.of();

    /** The latest states in which only shared memory differed. */
    List<State> repeats = List.of();

    Loop(Site site) {
      this.site = site;
    }

    void ask() {
      collect(site);
    }

    State state(Execution run, Heap heap) {
      ControlledThread self = run.current();
      return new State(
          values(),
          self.progress.mark(heap),
          arrivals,
          run.log.of(self.id).size(),
          run.log.events().size());
    }
  }

  private final Engine engine;
  private final Set<Site> endless = new HashSet<>();
  private long observerRounds;

  Loops(Engine engine) {
    this.engine = engine;
  }

  boolean forgetEndless() {
    boolean any = !endless.isEmpty();
    endless.clear();
    return any;
  }

  @Override
  public @Nullable LiveVariables arrive(@Nullable LiveVariables known, Site site) {
    Execution run = engine.execution();
    if (engine.watchdog().hasExpired()) {
      throw outOfTime(run, known instanceof Loop loop ? loop.arrivals : 0, site);
    } else if (run.isSuspended()) {
      observerRounds += run.mode() == Execution.Mode.OBSERVING ? 1 : 0;
      if (observerRounds > MAX_OBSERVER_ROUNDS) {
        throw engine.environment.unsupported(
            "has an invariant or a result that loops for ever", site);
      }
      return null;
    }
    Progress progress = run.current().progress;
    if (known == null
        && (run.isRecording()
            ? engine.has(Refinement.NO_SHORTCUTS)
            : progress.iterated() < UNWATCHED_ROUNDS)) {
      return null;
    }
    Loop loop = known == null ? new Loop(site) : (Loop) known;
    long arrivals = ++loop.arrivals;
    if (arrivals - Long.highestOneBit(arrivals) < WINDOW
        || (loop.previous != null && loop.previous.events < run.log.of(run.current().id).size())) {
      loop.ask();
    }
    return loop;
  }

  void beginObserving() {
    observerRounds = 0;
  }

  private Abort outOfTime(Execution run, long rounds, Site site) {
    if (run.mode() == Execution.Mode.INITIALIZING) {
      engine.heap.spoil();
    }
    boolean suspect = rounds > ENDLESS_ROUNDS;
    return run.fail(
        new GaveUp(
            "the time limit was reached"
                + (suspect ? " in the loop at " + site + "; does it ever end?" : ""),
            !suspect));
  }

  @Override
  public void collected(LiveVariables variables) {
    Execution run = engine.execution();
    Loop loop = (Loop) variables;
    State previous = loop.previous;
    State now = loop.state(run, engine.heap);
    if (previous != null && judge(run, loop, previous, now)) {
      now = loop.state(run, engine.heap);
    }
    loop.previous = now;
    loop.checkpoint = Long.bitCount(loop.arrivals) == 1 ? now : loop.checkpoint;
  }

  /** Acts on the rounds since the previous state, and returns whether that took steps. */
  private boolean judge(Execution run, Loop loop, State previous, State now) {
    Progress progress = run.current().progress;
    long before = loop.quiet;
    if (now.mark.news() != previous.mark.news()) {
      loop.quiet = 0;
      loop.quietSince = now.events;
    } else if (now.mark.looks() > previous.mark.looks()
        || now.mark.clockReads() > previous.mark.clockReads()) {
      loop.quiet += now.arrivals - previous.arrivals;
      progress.reachRound(run.isRecording() ? loop.quiet : 0);
    }
    State same = isSame(progress, previous, now) ? previous : null;
    if (same == null
        && loop.checkpoint != null
        && loop.checkpoint != previous
        && isSame(progress, loop.checkpoint, now)) {
      same = loop.checkpoint;
    }
    if (same != null && now.events - same.events < MAX_ROUND_EVENTS) {
      List<Event> round = between(run, same, now);
      if (Iteration.changesNothing(round)) {
        run.resume(Iteration.spin(run, round, loop.site, ++loop.spins));
        return true;
      }
    }
    repeated(run, loop, same == previous ? previous : null, now);
    return loop.quiet > before && stall(run, loop, previous, now, before);
  }

  private boolean isSame(Progress progress, State then, State now) {
    return now.live.sameAs(then.live)
        && now.mark.drift() == then.mark.drift()
        && (now.mark.clockReads() == then.mark.clockReads() || engine.time.hasEnded())
        && progress.isUnchangedSince(then.mark);
  }

  /** The running thread's own steps between two states. */
  private static List<Event> between(Execution run, State from, State to) {
    List<Event> steps = new ArrayList<>(to.events - from.events);
    for (Event event : run.log.of(run.current().id).subList(from.events, to.events)) {
      if (!event.isSilent() || event.type() == Step.Type.FENCE) {
        steps.add(event);
      }
    }
    return steps;
  }

  /** Handles rounds that brought no news, but did change the thread's state or shared memory. */
  private boolean stall(Execution run, Loop loop, State previous, State now, long before) {
    if (now.events > previous.events && now.events - previous.events < MAX_ROUND_EVENTS) {
      loop.lastRound = between(run, previous, now);
    }
    boolean idle =
        run.isRecording()
            ? Iteration.changesNothing(loop.lastRound)
            : run.current().progress.isUnchangedSince(previous.mark);
    if (idle && now.mark.clockReads() > previous.mark.clockReads() && !engine.time.hasEnded()) {
      passTime(loop, now.mark.sleeps() > previous.mark.sleeps());
      return true;
    }
    if (idle
        && (loop.quiet >= ENDLESS_ROUNDS || now.events - loop.quietSince > ENDLESS_EVENTS)
        && endless.add(loop.site)) {
      throw engine.learn();
    }
    boolean waits = idle && endless.contains(loop.site);
    long patience =
        !run.isRecording() ? Progress.HURRY_ROUNDS : idle ? COUNTING_ROUNDS : BUSY_ROUNDS;
    if (loop.quiet < patience
        || Long.highestOneBit(loop.quiet) <= before
        || !(run.isRecording() || waits)) {
      return false;
    } else if (waits) {
      run.markIncomplete();
    }
    run.resume(Iteration.inexact(loop.lastRound, loop.site, idle, waits));
    return true;
  }

  /** A loop that only reads the clock waits for it, and should not wait long. */
  private void passTime(Loop loop, boolean slept) {
    if (loop.site.isJdk) {
      engine.time.advanceTo(engine.time.deadline(JDK_ROUND_NANOS));
    } else if (!slept || loop.quiet > BUSY_ROUNDS) {
      long doublings = slept ? (loop.quiet - BUSY_ROUNDS) / 4 : loop.quiet - 1;
      engine.parking.doze(1_000_000L << Math.min(doublings, 30), false, loop.site);
    }
  }

  /**
   * Notes a return to the same private state, and ends the execution if all threads have made one.
   */
  private static void repeated(Execution run, Loop loop, @Nullable State previous, State now) {
    if (previous == null) {
      loop.repeats = List.of();
      return;
    }
    List<State> repeats =
        new ArrayList<>(loop.repeats.isEmpty() ? List.of(previous) : loop.repeats);
    for (State earlier : repeats) {
      if (Cycles.isCycle(run, earlier.position)) {
        throw run.endInCycle(earlier.position);
      }
    }
    repeats.add(now);
    loop.repeats = repeats.subList(Math.max(0, repeats.size() - MAX_REPEATS), repeats.size());
    List<Integer> counts = new ArrayList<>();
    for (State state : loop.repeats) {
      counts.add(state.events);
    }
    run.current().progress.repeats(counts);
  }
}
