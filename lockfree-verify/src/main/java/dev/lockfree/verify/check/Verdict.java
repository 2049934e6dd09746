package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Call;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a check found. Explanations are worked out only when asked for. */
public sealed interface Verdict {
  /** The history meets the condition. */
  final class Pass implements Verdict {
    private final Supplier<Optional<List<Call>>> source;

    Pass(Supplier<Optional<List<Call>>> source) {
      this.source = source;
    }

    /**
     * Returns a legal order of every completed call and of the pending ones that took effect in it.
     * It has been replayed against the model. There is none if causal consistency holds only
     * because threads see different orders.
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
    /** One anomaly of each name, the gravest first, and the names that were not ruled out. */
    record Findings(List<Anomaly> found, List<String> undecided) {}

    private final Supplier<Explanation> source;
    private final Supplier<Findings> search;
    private @Nullable Explanation explanation;
    private @Nullable Findings findings;

    Fail(Supplier<Explanation> source) {
      this(source, () -> new Findings(List.of(), List.of()));
    }

    Fail(Supplier<Explanation> source, Supplier<Findings> search) {
      this.source = source;
      this.search = search;
    }

    /**
     * Returns why, within some seconds. If those, the time limit or the heap end first, the proof
     * is longer but still true.
     */
    public synchronized Explanation explanation() {
      if (explanation == null) {
        explanation = source.get();
      }
      return explanation;
    }

    /**
     * For transactions, returns the gravest anomaly found: a read that is wrong in every order, or
     * the shortest cycle of its name. There may be none: where values repeat, or where each order
     * of some writes gives another cycle.
     */
    public synchronized Optional<Anomaly> anomaly() {
      return findings().found.stream().findFirst();
    }

    /** Returns one anomaly of each other name that was found, the gravest first. */
    public synchronized List<Anomaly> otherAnomalies() {
      return findings().found.stream().skip(1).toList();
    }

    /**
     * Returns the names of the anomalies whose search was cut short, the gravest first. The history
     * may have them too, and they may be graver than {@link #anomaly}.
     */
    public synchronized List<String> undecidedAnomalies() {
      return findings().undecided;
    }

    private Findings findings() {
      findings = findings == null ? search.get() : findings;
      return findings;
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
