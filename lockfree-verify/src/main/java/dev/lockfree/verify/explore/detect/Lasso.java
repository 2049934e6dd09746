package dev.lockfree.verify.explore.detect;

import dev.lockfree.verify.explore.event.Event;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch in which several threads take the same steps round after round, and undo each other's
 * writes while no call returns. The values may differ, as they do when a counter is in play.
 *
 * @param start the position of the first event of the first round
 * @param end the position after the last round that was seen
 * @param round the steps of one round
 */
public record Lasso(int start, int end, List<Event> round) {
  private static final int ROUNDS = 3;
  private static final int MAX_LENGTH = 64;

  /** Returns the first among some events, or null. */
  static @Nullable Lasso in(List<Event> events) {
    List<Event> steps = new ArrayList<>(events);
    steps.removeIf(Event::isSilent);
    for (int length = 2; length <= Math.min(MAX_LENGTH, steps.size() / ROUNDS); length++) {
      for (int i = length, same = 0; i < steps.size(); i++) {
        same = repeats(steps.get(i - length), steps.get(i)) ? same + 1 : 0;
        int first = i + 1 - ROUNDS * length;
        if (same == (ROUNDS - 1) * length && isContested(steps.subList(first, first + length))) {
          return new Lasso(
              steps.get(first).position,
              steps.get(i).position + 1,
              List.copyOf(steps.subList(first, first + length)));
        }
      }
    }
    return null;
  }

  private static boolean repeats(Event earlier, Event later) {
    return earlier.thread() == later.thread()
        && earlier.isLike(later)
        && earlier.writes == later.writes
        && earlier.isAccess()
        && !earlier.deviates();
  }

  private static boolean isContested(List<Event> round) {
    return round.stream().filter(Event::changes).map(Event::thread).distinct().count() > 1;
  }
}
