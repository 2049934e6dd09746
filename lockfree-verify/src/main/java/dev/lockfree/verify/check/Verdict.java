package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a check found. Orders and explanations are worked out only when asked for. */
public sealed interface Verdict {
  /** The history meets the condition. */
  final class Pass implements Verdict {
    private final Supplier<Optional<List<Call>>> source;

    Pass(Supplier<Optional<List<Call>>> source) {
      this.source = source;
    }

    /**
     * Returns a legal order of every completed call and of the pending ones that took effect in it.
     * There is none if the time limit ends first, or if causal consistency holds only because
     * threads see different orders.
     */
    public Optional<List<Call>> order() {
      return source.get();
    }

    @Override
    public String toString() {
      return "pass";
    }
  }

  /** The history does not meet the condition. */
  final class Fail implements Verdict {
    private final Supplier<Explanation> source;
    private @Nullable Explanation explanation;

    Fail(Supplier<Explanation> source) {
      this.source = source;
    }

    /**
     * Returns why. If the time limit or the heap ends first, the proof is longer but still true.
     */
    public synchronized Explanation explanation() {
      if (explanation == null) {
        explanation = source.get();
      }
      return explanation;
    }

    @Override
    public String toString() {
      return "fail: " + explanation();
    }
  }

  /**
   * The check did not finish.
   *
   * @param reason why, such as "the time limit was reached"
   */
  record Unknown(String reason) implements Verdict {}
}
