package dev.lockfree.verify.explore.search;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.runtime.ControlledThread;
import dev.lockfree.verify.explore.runtime.Execution;
import dev.lockfree.verify.explore.runtime.Iteration;
import dev.lockfree.verify.explore.runtime.Strategy;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tries every execution that differs from the others in some conflict or choice. */
public final class DepthFirst implements Strategy {
  // Of a loop that learns nothing for long, only the first and the last rounds are interleaved.
  private static final int FIRST_ROUNDS = 4;
  private static final int LAST_ROUNDS = 12;
  private static final int MAX_RACING_ROUND = 64;
  private static final int MAX_VISIBLE_SPINS = 3;

  /** A decision on the current path. */
  private static final class Node {
    final int thread;
    final Site site;
    final int[] options;

    /** The option being tried. One past the last means that the step is postponed. */
    int index;

    boolean worthPostponing;

    /** How many later rounds of the same loop were postponed before this one was found worth it. */
    int lateness;

    Node(Step step, int[] options) {
      this.thread = step.thread();
      this.site = step.site();
      this.options = options;
      // Unless it can read the latest write, taking it may hide the writes that would race with it.
      this.worthPostponing = options.length > 0 && options[0] != 0;
    }
  }

  private final RacySites racy;
  private final List<Node> path = new ArrayList<>();
  private long lessons = -1;
  private boolean complete = true;

  // Of the current execution: the node of each event, and the threads whose steps are postponed.
  private final List<@Nullable Node> nodes = new ArrayList<>();
  private final List<ControlledThread> asleep = new ArrayList<>();
  private int[] postponedAt = new int[8];
  private int[] lateness = new int[8];
  private @Nullable Step[] postponed = new Step[8];
  private @Nullable Event[] wokenBy = new Event[8];
  private int depth;
  private @Nullable Node chosen;
  private @Nullable Execution running;
  private final Predicate<ControlledThread> isCandidate = this::isCandidate;

  /** Takes the set to which it adds the sites that it sees race. */
  public DepthFirst(RacySites racy) {
    this.racy = racy;
  }

  /** Whether every execution so far was followed up in full, and none was cut off or hurried. */
  public boolean isComplete() {
    return complete;
  }

  /** Forgets all executions so far. */
  public void restart() {
    path.clear();
    complete = true;
  }

  @Override
  public void begin(Execution execution) {
    if (lessons != execution.lessons()) {
      lessons = execution.lessons();
      restart();
    }
    running = execution;
    depth = 0;
    nodes.clear();
    asleep.clear();
    Arrays.fill(postponedAt, 0);
    Arrays.fill(lateness, 0);
  }

  private boolean isCandidate(ControlledThread thread) {
    Iteration iteration = thread.iteration();
    if (iteration == null || !iteration.isExact()) {
      return asleep.isEmpty() || !asleep.contains(thread);
    }
    // Other executions cover a redundant round: there the thread first comes to it later.
    return !iteration.isRedundant(requireNonNull(running))
        && iteration.spins() <= MAX_VISIBLE_SPINS;
  }

  @Override
  public @Nullable ControlledThread next(Execution execution) {
    ControlledThread current = execution.current();
    Iteration iteration = current.iteration();
    if (iteration != null && iteration.kind() == Iteration.Kind.VISIBLE) {
      if (execution.scheduler().isReady(current) && isCandidate(current)) {
        chosen = null;
        return current;
      }
      complete = false; // More rounds would change nothing, but others might have seen them too.
    }
    for (ControlledThread thread; (thread = DefaultOrder.first(execution, isCandidate)) != null; ) {
      Step step = thread.step();
      if (step.type() != Step.Type.CHOICE && execution.conflictsOf(step) == null) {
        chosen = null;
        return thread;
      } else if (thread.id >= postponedAt.length) {
        postponedAt = Arrays.copyOf(postponedAt, 2 * thread.id);
        lateness = Arrays.copyOf(lateness, 2 * thread.id);
        postponed = Arrays.copyOf(postponed, 2 * thread.id);
        wokenBy = Arrays.copyOf(wokenBy, 2 * thread.id);
      }
      if (depth == path.size()) {
        path.add(new Node(step, execution.options(step, postponedAt[thread.id])));
      }
      Node node = path.get(depth++);
      if (node.thread != thread.id || node.site != step.site()) {
        throw new NotRepeatable(step.site());
      } else if (node.index < node.options.length) {
        postponedAt[thread.id] = 0;
        chosen = node;
        return thread;
      }
      asleep.add(thread);
      postponed[thread.id] = step;
      postponedAt[thread.id] = execution.log.events().size();
      lateness[thread.id] = node.lateness + 1;
    }
    raceForWhatNeverCame(execution);
    return null;
  }

  /** A step that waits for ever might have been taken earlier. */
  private void raceForWhatNeverCame(Execution execution) {
    for (ControlledThread thread : execution.scheduler().threads()) {
      if (thread.waitingFor() != null && thread.step().blocks() && !thread.step().isAllowed()) {
        Event chance = execution.log.lastChance(thread.step());
        if (chance != null) {
          reverse(execution, chance);
        }
      }
      Iteration iteration = thread.iteration();
      complete &= iteration == null || iteration.spins() <= MAX_VISIBLE_SPINS;
    }
  }

  @Override
  public int choice(Execution execution, ControlledThread thread) {
    return chosen == null ? 0 : chosen.options[chosen.index];
  }

  @Override
  public void taken(Execution execution, Event event) {
    while (nodes.size() < event.position) {
      nodes.add(null);
    }
    nodes.add(chosen);
    for (int i = 0; i < event.races.size(); i++) {
      racy.add(event.races.get(i), event);
      if (event.step.round() > MAX_RACING_ROUND) {
        complete = false;
      } else if (!wasTriedFirst(execution, event)) {
        reverse(execution, event.races.get(i));
      }
    }
    for (int i = asleep.size() - 1; i >= 0; i--) {
      if (wakes(execution, event, asleep.get(i).step())) {
        wokenBy[asleep.remove(i).id] = event;
      }
    }
  }

  /**
   * Whether an event's only race is with the one that it was postponed for. It has gone first
   * already.
   */
  private boolean wasTriedFirst(Execution execution, Event event) {
    Event waker = wokenBy[event.thread()];
    return waker == event.races.get(0)
        && event.races.size() == 1
        && postponed[event.thread()] == event.step
        && (!execution.settings.isWeak() || event.at().isControl());
  }

  /** Has a later execution postpone an event that could have come after another. */
  private void reverse(Execution execution, Event earlier) {
    Event event = earlier;
    int late = earlier.step.round() > FIRST_ROUNDS ? lateness[earlier.thread()] : 0;
    if (late >= LAST_ROUNDS) {
      complete = false;
      late = 0;
      List<Event> own = execution.log.of(earlier.thread());
      for (int i = earlier.index - 1; i >= 0 && event.step.round() > FIRST_ROUNDS; i--) {
        event = own.get(i).step.location() == earlier.step.location() ? own.get(i) : event;
      }
    }
    Node node = event.position < nodes.size() ? nodes.get(event.position) : null;
    if (node != null && !node.worthPostponing) {
      node.worthPostponing = true;
      node.lateness = late;
    }
  }

  private static boolean wakes(Execution execution, Event event, Step postponed) {
    Location location = postponed.location();
    if (execution.conflictsOf(postponed) != execution.conflictsOf(event.step)) {
      return false;
    } else if (event.writes || location == null || !event.isAccess()) {
      return true;
    }
    return (!execution.settings.isWeak() || location.isControl())
        && postponed.wouldWrite(location.value());
  }

  /** Moves on from the execution that has just ended, and returns whether there is another. */
  public boolean advance() {
    complete &= !requireNonNull(running).isIncomplete();
    for (int last = path.size() - 1; last >= 0; last--) {
      Node node = path.get(last);
      if (++node.index < node.options.length + (node.worthPostponing ? 1 : 0)) {
        return true;
      }
      path.remove(last);
    }
    return false;
  }
}
