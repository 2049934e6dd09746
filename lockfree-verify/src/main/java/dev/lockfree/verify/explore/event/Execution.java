package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.hooks.Site;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a program, once it is over.
 *
 * @param threads in the order of their ids
 * @param pending the steps that were still asked for when the strategy picked none
 * @param stuck the threads that could not go on then, if it is stuck or was traced
 * @param stalls each moment at which a thread could not go on by itself, if lock-freedom is checked
 * @param earlyTime the events by which time passed while another thread could have run
 * @param repeating the threads whose latest round of a loop left their own state as it was
 * @param weakOrder happens-before as the memory model has it; null under sequential consistency
 * @param exit where the code asked to end the JVM, if it did
 * @param bounded whether some behaviour near this execution is covered by none
 * @param sawTimePass whether the code read the clock, and the clock moved
 * @param output what the code printed, if it was traced
 */
public record Execution(
    Settings settings,
    EventLog log,
    List<ThreadInfo> threads,
    Ending ending,
    List<Step> pending,
    List<Stall> stuck,
    List<Stall> stalls,
    List<Event> earlyTime,
    BitSet repeating,
    @Nullable HappensBefore weakOrder,
    @Nullable Site exit,
    boolean bounded,
    boolean sawTimePass,
    String output) {

  public List<Event> events() {
    return log.events();
  }

  public boolean isComplete() {
    return ending instanceof Ending.Complete;
  }

  public boolean isStuck() {
    return ending instanceof Ending.Stuck;
  }

  /** Whether it ran until no thread could go on. */
  public boolean hasEnded() {
    return isComplete() || isStuck();
  }

  /** The exception that ended it, if one did. */
  public @Nullable Throwable uncaught() {
    return ending instanceof Ending.Uncaught it ? it.thrown() : null;
  }
}
