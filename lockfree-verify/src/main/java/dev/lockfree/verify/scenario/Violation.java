package dev.lockfree.verify.scenario;

import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.history.History;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One execution that shows a subject to be wrong.
 *
 * @param kind what is wrong
 * @param scenario what was run
 * @param history the calls that were made, in which a call's thread is its request's and results
 *     are snapshots
 * @param explanation the checker's reason, if the checker found the violation
 * @param details what else explains it, a sentence each: who holds and who waits, or which two
 *     accesses race
 * @param token what replays it, or null if real threads made it
 * @param setting how it was found: {@code stress}, or a memory model
 * @param headline a short phrase to use instead of the usual words for the kind, or null
 * @param assumptions what its being a violation rests on
 */
public record Violation(
    Kind kind,
    Scenario scenario,
    History history,
    @Nullable Explanation explanation,
    List<String> details,
    Trace trace,
    @Nullable String token,
    String setting,
    @Nullable String headline,
    List<Assumption> assumptions) {

  /** The ways to be wrong. */
  public enum Kind {
    /** No order of the calls meets the subject's consistency condition, whichever that is. */
    NOT_LINEARIZABLE,
    DEADLOCK,
    LIVELOCK,
    NOT_LOCK_FREE,
    DATA_RACE,
    INVARIANT,
    ABSTRACTION,
    /** An at-rest check failed. */
    LEAK,
    /** A thread ended with an exception that no handler took. */
    EXCEPTION;

    /** The name in JSON, such as {@code not-lock-free}. */
    public String id() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Violation {
    details = List.copyOf(details);
    assumptions = List.copyOf(assumptions);
  }

  /** The same, with one more sentence. */
  public Violation withDetail(String sentence) {
    List<String> more = Stream.concat(details.stream(), Stream.of(sentence)).toList();
    return new Violation(
        kind, scenario, history, explanation, more, trace, token, setting, headline, assumptions);
  }

  /** A violation that the usual words for its kind describe. */
  public Violation(
      Kind kind,
      Scenario scenario,
      History history,
      @Nullable Explanation explanation,
      List<String> details,
      Trace trace,
      @Nullable String token,
      String setting) {
    this(kind, scenario, history, explanation, details, trace, token, setting, null, List.of());
  }
}
