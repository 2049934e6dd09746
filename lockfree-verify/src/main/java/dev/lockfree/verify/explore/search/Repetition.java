package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Settings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the same steps round after round, for as long as the code asks for them. */
public final class Repetition implements Strategy {
  private final List<Event> round;
  private final int steps;
  private int done;

  /** Takes the events of one round, and how many steps to take in all. */
  public Repetition(List<Event> round, int steps) {
    this.round = round;
    this.steps = steps;
  }

  @Override
  public void begin(Settings settings, long precision) {
    done = 0;
  }

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    Event next = round.get(done % round.size());
    int index = enabled.indexOf(next.thread());
    if (done == steps
        || index < 0
        || !enabled.isReady(index)
        || enabled.step(index).site() != next.site()) {
      return null;
    }
    done++;
    return new Choice.Run(next.thread());
  }

  /** Whether it took them all. */
  public boolean hasLasted() {
    return done == steps;
  }
}
