package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a step may do besides the plain thing: read an older write, fail spuriously, or branch. */
final class Choices {
  private static final int[] ONE_OPTION = {0};
  private static final int[] OR_SPURIOUS_FAILURE = {0, 1};

  private Choices() {}

  /** See {@link Execution#options}. */
  static int[] options(Execution execution, Step step, int since) {
    if (step.type() == Step.Type.CHOICE) {
      int[] options = new int[step.operand() instanceof Integer count ? count : 2];
      Arrays.setAll(options, i -> 2 * i);
      return options;
    } else if (step.type() != Step.Type.ACCESS || step.at().isControl()) {
      return ONE_OPTION;
    } else if (execution.weak != null) {
      return execution.weak.options(step, since);
    }
    boolean weakCas = step.access().kind() == Access.Kind.WEAK_COMPARE_AND_SET;
    return weakCas && mayFailSpuriously(execution, step, step.at().value())
        ? OR_SPURIOUS_FAILURE
        : ONE_OPTION;
  }

  static boolean mayFailSpuriously(Execution execution, Step step, @Nullable Object value) {
    return step.access().kind() == Access.Kind.WEAK_COMPARE_AND_SET
        && execution.scheduler().threads().get(step.thread()).unlucky != step.site()
        && step.wouldWrite(value);
  }
}
