package dev.lockfree.verify.scenario;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a pass rests on.
 *
 * @param exhausted the sizes of which every scenario was run under every schedule
 * @param sampled how many other scenarios were run, under some of their schedules
 * @param notes what else the reader must know of the pass, a sentence each
 * @param given how far the user's one scenario was run, if there is one
 * @param assumptions what the search took for granted, and the subject met
 * @param warnings what seems wrong although it is no violation, a sentence each
 */
public record Coverage(
    List<Size> exhausted,
    long sampled,
    List<String> notes,
    Given given,
    List<Assumption> assumptions,
    List<String> warnings) {
  /** What was done with a scenario that the user gave. */
  public enum Given {
    /** There is none. */
    NONE,
    /** It was run under every schedule. */
    EXHAUSTED,
    /** It was run under some schedules. */
    SAMPLED
  }

  public Coverage {
    exhausted = List.copyOf(exhausted);
    notes = List.copyOf(notes);
    assumptions = List.copyOf(assumptions);
  }

  /** The coverage of scenarios that the engine made up. */
  public Coverage(List<Size> exhausted, long sampled, List<String> notes) {
    this(exhausted, sampled, notes, Given.NONE, List.of(), List.of());
  }

  /** The coverage of the given scenario alone, under every schedule or under sampled ones. */
  public static Coverage ofGiven(boolean everySchedule, List<String> notes) {
    return new Coverage(
        List.of(), 0, notes, everySchedule ? Given.EXHAUSTED : Given.SAMPLED, List.of(), List.of());
  }

  public Coverage assuming(List<Assumption> met) {
    return new Coverage(exhausted, sampled, notes, given, met, warnings);
  }

  /** The same, with more warnings. */
  public Coverage warning(List<String> more) {
    List<String> all = Stream.concat(warnings.stream(), more.stream()).toList();
    return new Coverage(exhausted, sampled, notes, given, assumptions, all);
  }
}
