package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Why a history fails.
 *
 * @param culprit the first call, by its return, that no order can explain; or a stuck call that the
 *     model would not block
 * @param allowed the results that it could have had instead; none if it could not have returned
 * @param proof the calls that show the failure, the culprit among them, in order of invocation.
 *     They fail alone, and still fail whichever of the other calls are put back
 * @param complete false if the work was cut short: then an earlier call may be at fault too, {@code
 *     allowed} may lack results, and the proof may be longer than it need be
 */
public record Explanation(
    Call culprit, List<@Nullable Object> allowed, List<Call> proof, boolean complete) {
  private static final int SHOWN = 20;

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("\n  ");
    text.add(
        "no order explains " + culprit + (allowed.isEmpty() ? "" : "; it could return " + allowed));
    if (proof.size() > SHOWN) {
      text.add("(" + (proof.size() - SHOWN) + " earlier calls)");
    }
    for (Call call : proof.subList(Math.max(0, proof.size() - SHOWN), proof.size())) {
      text.add(call.toString());
    }
    return text.toString();
  }
}
