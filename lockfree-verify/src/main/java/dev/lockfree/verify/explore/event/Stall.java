package dev.lockfree.verify.explore.event;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A thread that could not go on by itself.
 *
 * @param past the events that led to that
 * @param step the step that it asked for
 * @param holders the threads that held what it waited for, if the execution was traced
 * @param idle whether it only waited for work
 */
public record Stall(ThreadInfo thread, int[] past, Step step, List<Thread> holders, boolean idle) {
  /** If it was about to go round a loop again, the round that it had just made. */
  public @Nullable LoopRound round() {
    return LoopRound.before(step);
  }

  /** Whether it is known to last, and not only assumed to because a loop was never seen to end. */
  public boolean isCertain() {
    LoopRound round = round();
    return round == null || round.isExact();
  }
}
