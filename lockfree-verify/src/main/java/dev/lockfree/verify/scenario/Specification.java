package dev.lockfree.verify.scenario;

import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a subject should do, as a model whose results are snapshots. For one thread at a time. */
public interface Specification {
  /** The model. Its steps throw {@link BadSubjectException} if the user's code is at fault. */
  Model<?> model();

  /** The model there would be if results were said to depend on the thread; null if the same. */
  default @Nullable Model<?> threadDependentModel() {
    return null;
  }

  /** What the reader of a pass must know of it, a sentence each. */
  default List<String> notes() {
    return List.of();
  }

  /** Says which scenario's histories come next, so that its end can be learnt in one run. */
  default void prepare(Scenario scenario) {}

  /**
   * To be called before a history is reported as a violation: asks again for everything that its
   * check rests on.
   *
   * @throws BadSubjectException if an answer changes
   */
  default void confirm(History history) {}

  /**
   * To be called before a pass. An endless loop looks like a call that is allowed to block, so it
   * would otherwise pass.
   *
   * @throws BadSubjectException if some operation blocked wherever it was tried
   */
  default void requireProgress() {}
}
