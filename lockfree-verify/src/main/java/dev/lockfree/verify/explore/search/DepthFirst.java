package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tries every execution that differs from the others in some conflict or choice. */
public final class DepthFirst implements Strategy {
  // Of a loop that sees nothing new for long, only the first and the last rounds are interleaved.
  private static final int FIRST_ROUNDS = 4;
  private static final int LAST_ROUNDS = 12;
  private static final int MAX_RACING_ROUND = 64;
  private static final int MAX_VISIBLE_SPINS = 3;

  /** A decision on the current path. */
  private static final class Node {
    final int thread;
    final Site site;
    final List<Choice> choices;

    /** The choice being tried. One past the last means that the step is postponed. */
    int index;

    boolean worthPostponing;

    /** How many later rounds of the same loop were postponed before this one was found worth it. */
    int lateness;

    Node(Step step, List<Choice> choices) {
      this.thread = step.thread();
      this.site = step.site();
      this.choices = choices;
      // Unless it can read the latest write, taking it may hide the writes that would race with it.
      this.worthPostponing = !choices.isEmpty() && !(choices.get(0) instanceof Choice.Run);
    }
  }

  /** A step that is not to be taken until one that conflicts with it has been. */
  private static final class Postponed {
    final Step step;
    final int lateness;

    /** The position of the first event after it was postponed; 0 once it has been taken. */
    int since;

    @Nullable Event wokenBy;

    Postponed(Step step, int since, int lateness) {
      this.step = step;
      this.since = since;
      this.lateness = lateness;
    }
  }

  private final RacySites racy;
  private final Assumptions assumptions;
  private final List<Node> path = new ArrayList<>();
  private final Predicate<Step> isCandidate = this::isCandidate;
  private long precision = -1;
  private boolean complete = true;
  private boolean anyEnded;

  // Of the current execution.
  private final List<Event> events = new ArrayList<>();
  private final List<@Nullable Node> nodeAt = new ArrayList<>();
  private final List<Postponed> sleepSet = new ArrayList<>();
  private @Nullable Postponed[] latestPostponed = new Postponed[8];
  private boolean weak;
  private int timeouts;
  private int depth;
  private @Nullable Node chosen;

  /** Takes where to add the sites that it sees race, and the loops that it cuts short. */
  public DepthFirst(RacySites racy, Assumptions assumptions) {
    this.racy = racy;
    this.assumptions = assumptions;
  }

  /** Whether every execution so far was followed up in full, none met a bound, and some ended. */
  public boolean isComplete() {
    return complete && anyEnded;
  }

  /** Forgets all executions so far. */
  public void restart() {
    path.clear();
    complete = true;
  }

  @Override
  public void begin(Settings settings, long current) {
    if (precision != current) {
      precision = current;
      restart();
    }
    weak = settings.isWeak();
    depth = 0;
    forgetExecution();
  }

  private void forgetExecution() {
    events.clear();
    nodeAt.clear();
    sleepSet.clear();
    Arrays.fill(latestPostponed, null);
  }

  private boolean isCandidate(Step step) {
    LoopRound round = LoopRound.before(step);
    if (round == null || !round.isExact()) {
      Postponed postponed = sleepSet.isEmpty() ? null : postponedOf(step.thread());
      return postponed == null || postponed.wokenBy != null;
    }
    // Other executions cover a redundant round: there the thread first comes to it later. Not so
    // if the thread let a timeout expire.
    boolean redundant = round.kind() == LoopRound.Kind.REDUNDANT && round.timeouts() == timeouts;
    return !redundant && round.spins() <= MAX_VISIBLE_SPINS;
  }

  private @Nullable Postponed postponedOf(int thread) {
    return thread < latestPostponed.length ? latestPostponed[thread] : null;
  }

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    timeouts = enabled.timeouts();
    chosen = null;
    LoopRound round = enabled.runningRound();
    if (round != null && round.kind() == LoopRound.Kind.VISIBLE) {
      if (enabled.isReady(enabled.running()) && isCandidate(enabled.step(enabled.running()))) {
        return new Choice.Run(enabled.runningThread());
      }
      cutShort(round.site()); // More rounds would change nothing, but others might see them too.
    }
    for (Step step; (step = DefaultOrder.first(enabled, isCandidate)) != null; ) {
      if (step.conflicts() == null && step.alternatives() == 1) {
        return new Choice.Run(step.thread());
      }
      Postponed earlier = postponedOf(step.thread());
      if (depth == path.size()) {
        path.add(new Node(step, untried(enabled, step, earlier == null ? 0 : earlier.since)));
      }
      Node node = path.get(depth++);
      if (node.thread != step.thread() || node.site != step.site()) {
        throw new NotRepeatable(step.site());
      } else if (node.index < node.choices.size()) {
        if (earlier != null) {
          earlier.since = 0;
        }
        chosen = node;
        return node.choices.get(node.index);
      }
      postpone(step, node.lateness + 1);
    }
    return null;
  }

  /** The executions in which a step was not postponed have read the writes before {@code since}. */
  private List<Choice> untried(Enabled enabled, Step step, int since) {
    List<Choice> all = enabled.choices(step);
    if (since == 0 || !weak || step.location() == null || step.at().isSync()) {
      return all;
    }
    List<Choice> later = new ArrayList<>();
    for (Choice choice : all) {
      Event source = step.at().write(step.at().lastRank() - choice.writesBack());
      if (source != null && source.position >= since) {
        later.add(choice);
      }
    }
    return later;
  }

  private void postpone(Step step, int lateness) {
    if (step.thread() >= latestPostponed.length) {
      latestPostponed = Arrays.copyOf(latestPostponed, 2 * step.thread());
    }
    Postponed postponed = new Postponed(step, nodeAt.size(), lateness);
    latestPostponed[step.thread()] = postponed;
    sleepSet.add(postponed);
  }

  private void cutShort(Site loop) {
    complete = false;
    assumptions.assumeAt(Assumption.Kind.LOOP_ROUNDS, loop);
  }

  @Override
  public void taken(Event event) {
    while (nodeAt.size() < event.position) {
      nodeAt.add(null);
    }
    nodeAt.add(chosen);
    events.add(event);
    for (int i = 0; i < event.races.size(); i++) {
      racy.add(event.races.get(i), event);
      if (event.step.idleRounds() > MAX_RACING_ROUND) {
        cutShort(event.step.loop());
      } else if (!wasTriedFirst(event)) {
        reverse(event.races.get(i));
      }
    }
    for (int i = sleepSet.size() - 1; i >= 0; i--) {
      if (wakes(event, sleepSet.get(i).step)) {
        sleepSet.remove(i).wokenBy = event;
      }
    }
  }

  /** Whether an event's only race is with the one that it was postponed for. */
  private boolean wasTriedFirst(Event event) {
    Postponed postponed = postponedOf(event.thread());
    return postponed != null
        && postponed.step == event.step
        && postponed.wokenBy == event.races.get(0)
        && event.races.size() == 1
        && (!weak || event.at().isSync());
  }

  /** Has a later execution postpone an event that could have come after another. */
  private void reverse(Event earlier) {
    Event event = earlier;
    Postponed postponed =
        earlier.step.idleRounds() > FIRST_ROUNDS ? postponedOf(earlier.thread()) : null;
    int late = postponed == null ? 0 : postponed.lateness;
    if (late >= LAST_ROUNDS) {
      cutShort(earlier.step.loop());
      late = 0;
      for (int i = events.size() - 1; i >= 0 && event.step.idleRounds() > FIRST_ROUNDS; i--) {
        Event other = events.get(i);
        boolean sameAccess =
            other.thread() == earlier.thread() && other.step.location() == earlier.step.location();
        event = sameAccess && other.position < earlier.position ? other : event;
      }
    }
    Node node = event.position < nodeAt.size() ? nodeAt.get(event.position) : null;
    if (node != null && !node.worthPostponing) {
      node.worthPostponing = true;
      node.lateness = late;
    }
  }

  private boolean wakes(Event event, Step postponed) {
    Location location = postponed.location();
    if (postponed.conflicts() != event.step.conflicts()) {
      return false;
    } else if (event.writes || location == null || !event.isAccess()) {
      return true;
    }
    return (!weak || location.isSync()) && postponed.wouldWrite(location.value());
  }

  @Override
  public void end(Execution execution) {
    for (Step step : execution.pending()) {
      // A step that waits for ever might have been taken earlier.
      Event chance = step.blocks() && !step.isAllowed() ? execution.log().lastChance(step) : null;
      if (chance != null) {
        reverse(chance);
      }
      LoopRound round = LoopRound.before(step);
      if (round != null && round.spins() > MAX_VISIBLE_SPINS) {
        cutShort(round.site());
      }
    }
    complete &= !execution.bounded();
    anyEnded |= execution.hasEnded();
    forgetExecution(); // Hundreds of searches may be kept open.
  }

  /** Moves on from the execution that has just ended, and returns whether there is another. */
  public boolean advance() {
    for (int last = path.size() - 1; last >= 0; last--) {
      Node node = path.get(last);
      if (++node.index < node.choices.size() + (node.worthPostponing ? 1 : 0)) {
        return true;
      }
      path.remove(last);
    }
    return false;
  }
}
