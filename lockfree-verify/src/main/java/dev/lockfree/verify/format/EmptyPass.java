package dev.lockfree.verify.format;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.BuiltInModel;
import java.util.List;
import java.util.function.Consumer;

/** Warns of a history that would pass whatever the object had done. */
final class EmptyPass {
  private EmptyPass() {}

  static void report(History history, BuiltInModel<?> model, Consumer<FormatWarning> warnings) {
    boolean completed = false;
    for (Call call : history.calls()) {
      if (!call.isPending() && canFail(call, model)) {
        return;
      }
      completed |= !call.isPending();
    }
    String cause =
        completed
            ? "No call that completed with 'ok' returned a value"
            : "No call completed with 'ok'";
    warnings.accept(new FormatWarning(0, cause + ", so nothing was checked."));
  }

  private static boolean canFail(Call call, BuiltInModel<?> model) {
    if (call.invocation().operation().equals("txn")) {
      return !(call.result() instanceof List<?> reads && reads.isEmpty());
    }
    return model.kind() == BuiltInModel.Kind.MUTEX
        || (model.returnsValue(call.invocation()) && call.hasResult());
  }
}
