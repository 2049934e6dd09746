package dev.lockfree.verify.scenario;

import dev.lockfree.verify.subject.BadSubjectException;
import java.util.List;

/** What an engine found. A subject that cannot be run is a {@link BadSubjectException} instead. */
public sealed interface Outcome {
  /** How many times a scenario was run. */
  long executions();

  /** What the verdict takes for granted. */
  default List<Assumption> assumptions() {
    return this instanceof Pass pass
        ? pass.coverage.assumptions()
        : this instanceof Fail fail ? fail.violation.assumptions() : List.of();
  }

  /** No violation was found. */
  record Pass(long executions, Coverage coverage) implements Outcome {}

  /** A violation was found. */
  record Fail(long executions, Violation violation) implements Outcome {}

  /** The engine cannot tell. The reason is a clause, such as "the time limit was reached". */
  record Unknown(long executions, String reason) implements Outcome {}
}
