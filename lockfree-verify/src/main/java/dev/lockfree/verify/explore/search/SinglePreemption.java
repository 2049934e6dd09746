package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Suspends one of a scenario's threads at each of its races in turn, from the last to the first,
 * and lets the others run to their ends. Most faults need no more (Musuvathi and Qadeer, PLDI
 * 2007), and it takes only as many executions as there are races.
 */
public final class SinglePreemption implements Strategy {
  private final RacySites racy;
  private final int threads;

  /** Which thread is suspended, from 1, and after how many steps. */
  private int victim = 1;

  private int cut = Integer.MAX_VALUE;

  // Of the current execution: the victim's id, the events of its steps, and the next cut.
  private int suspended = -1;
  private final List<Event> taken = new ArrayList<>();
  private int nextCut;
  private final Predicate<Step> isOther =
      step -> step.thread() != suspended && DefaultOrder.WORTH_TAKING.test(step);

  /** Takes the number of parallel threads. */
  public SinglePreemption(RacySites racy, int threads) {
    this.racy = racy;
    this.threads = threads;
  }

  @Override
  public void begin(Settings settings, long precision) {
    suspended = -1;
    taken.clear();
    nextCut = 0;
  }

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    for (int i = 0; suspended < 0 && i < enabled.size(); i++) {
      Step step = enabled.step(i);
      boolean starts = step.type() == Step.Type.START;
      suspended = starts && step.operand() instanceof Integer n && n == victim ? step.thread() : -1;
    }
    int own = taken.size() < cut ? enabled.indexOf(suspended) : -1;
    if (own >= 0 && enabled.isReady(own) && LoopRound.before(enabled.step(own)) == null) {
      return new Choice.Run(suspended);
    }
    Step other = DefaultOrder.first(enabled, isOther);
    boolean waits = other == null || LoopRound.before(other) != null || !other.isReady();
    return DefaultOrder.run(waits ? DefaultOrder.first(enabled, DefaultOrder.WORTH_TAKING) : other);
  }

  @Override
  public void taken(Event event) {
    racy.learn(event);
    if (event.thread() == suspended) {
      taken.add(event);
    }
    for (int i = 0; i < event.races.size(); i++) {
      Event earlier = event.races.get(i);
      int before = earlier.thread() == suspended ? taken.lastIndexOf(earlier) : -1;
      nextCut = before < cut ? Math.max(nextCut, before) : nextCut;
    }
  }

  /** Moves on from the execution that has just ended, and returns whether there is another. */
  public boolean advance() {
    victim += nextCut == 0 ? 1 : 0;
    cut = nextCut == 0 ? Integer.MAX_VALUE : nextCut;
    return victim <= threads;
  }
}
