package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round of a loop that got nowhere.
 *
 * @param events its steps, if they were recorded
 * @param waits whether the thread waits until another round could go differently
 * @param spins how many exact rounds the loop has made
 * @param timeouts how many had expired in the execution by then
 */
public record LoopRound(
    List<Event> events, Site site, Kind kind, boolean waits, int spins, int timeouts) {

  /** How little a round did. */
  public enum Kind {
    /** It left everything as it was and nobody saw it, so the execution without it is as good. */
    REDUNDANT,
    /** It left everything as it was, but another thread may have seen a value that it wrote. */
    VISIBLE,
    /** It changed only its thread's own state. */
    COUNTING,
    /** It changed shared memory, but saw no new value. */
    BUSY
  }

  /** The round that a step would repeat, or null if it is another kind of step, or none. */
  public static @Nullable LoopRound before(@Nullable Step step) {
    return step != null && step.type() == Step.Type.RESUME ? (LoopRound) step.operand() : null;
  }

  /** Whether the thread is in exactly the state that it was in before the round. */
  public boolean isExact() {
    return kind == Kind.REDUNDANT || kind == Kind.VISIBLE;
  }

  /** Whether the thread would wait here even if nothing but its own causes had happened. */
  public boolean waitsAfter(int[] causes) {
    for (Event event : events) {
      if (event.deviates()) {
        return false;
      } else if (event.reads() && event.isOfState()) {
        for (int rank = event.at().rankOf(event.source) + 1;
            rank <= event.at().lastRank();
            rank++) {
          Event later = requireNonNull(event.at().write(rank));
          if (later.thread() != event.thread() && VectorClock.has(causes, later)) {
            return false;
          }
        }
      }
    }
    return waits;
  }
}
