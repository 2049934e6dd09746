package dev.lockfree.verify.scenario;

import dev.lockfree.verify.subject.Subject;
import java.util.function.Function;

/** Chooses among the kinds of {@link Specification}. */
final class Specifications {
  private Specifications() {}

  /**
   * The specification that {@code subject} asks for.
   *
   * @param runners makes the engine's runner for the subject or its reference class; it is called
   *     once, or never if the subject has a model
   */
  static Specification of(Subject subject, Function<Subject, SequentialRunner> runners) {
    if (subject.model() != null) {
      return new GivenModel<>(subject.model());
    }
    if (subject.reference() == null && !subject.threadDependent()) {
      return new OwnBehaviour(subject, runners.apply(subject));
    }
    Subject observed = subject.reference() == null ? subject : subject.reference();
    return new ObservedModel(observed, runners.apply(observed));
  }
}
