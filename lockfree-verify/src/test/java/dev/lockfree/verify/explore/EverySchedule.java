package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.search.Enabled;
import dev.lockfree.verify.explore.search.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The plain search: tries every enabled thread and every choice at every step that interleaves. */
final class EverySchedule implements Strategy {
  private final Predicate<Step> interleaves;
  private final List<int[]> path = new ArrayList<>();
  private final List<Event> taken = new ArrayList<>();
  private final int maxVisits;
  private int depth;

  EverySchedule(Predicate<Step> interleaves) {
    this(interleaves, Integer.MAX_VALUE);
  }

  /** A thread that has come to one instruction {@code maxVisits} times there goes no further. */
  EverySchedule(Predicate<Step> interleaves, int maxVisits) {
    this.maxVisits = maxVisits;
    this.interleaves = interleaves;
  }

  @Override
  public void begin(Settings settings, long precision) {
    depth = 0;
    taken.clear();
  }

  @Override
  public Choice pick(Enabled enabled) {
    List<Choice> moves = new ArrayList<>();
    for (int i = 0; i < enabled.size(); i++) {
      Step step = enabled.step(i);
      if (!enabled.isFutile(i) && !isCutOff(step)) {
        if (step.alternatives() == 1 && !interleaves.test(step)) {
          return new Choice.Run(step.thread());
        }
        moves.addAll(enabled.choices(step));
      }
    }
    if (moves.isEmpty()) {
      return null;
    }
    if (depth == path.size()) {
      path.add(new int[] {0, moves.size()});
    }
    return moves.get(path.get(depth++)[0]);
  }

  @Override
  public void taken(Event event) {
    taken.add(event);
  }

  private boolean isCutOff(Step step) {
    int visits = 0;
    for (Event event : taken) {
      boolean same = event.thread() == step.thread() && event.site() == step.site();
      visits += same && event.isAccess() && event.at() == step.location() ? 1 : 0;
    }
    return visits >= maxVisits;
  }

  boolean advance() {
    while (!path.isEmpty() && ++path.get(path.size() - 1)[0] == path.get(path.size() - 1)[1]) {
      path.remove(path.size() - 1);
    }
    return !path.isEmpty();
  }
}
