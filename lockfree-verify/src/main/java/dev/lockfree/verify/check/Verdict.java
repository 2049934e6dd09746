package dev.lockfree.verify.check;

import dev.lockfree.verify.check.graph.Anomalies;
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
    private final Supplier<Explanation> source;
    private final Supplier<Optional<Anomalies>> anomalies;
    private @Nullable Explanation explanation;

    Fail(Supplier<Explanation> source) {
      this(source, Optional::empty);
    }

    Fail(Supplier<Explanation> source, Supplier<Optional<Anomalies>> anomalies) {
      this.source = source;
      this.anomalies = anomalies;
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
      return anomalies.get().flatMap(all -> all.found().stream().findFirst());
    }

    /** Returns one anomaly of each other name that was found, the gravest first. */
    public synchronized List<Anomaly> otherAnomalies() {
      return anomalies.get().stream().flatMap(all -> all.found().stream()).skip(1).toList();
    }

    /**
     * Returns the names of the anomalies whose search was cut short, the gravest first. The history
     * may have them too, and they may be graver than {@link #anomaly}.
     */
    public synchronized List<String> undecidedAnomalies() {
      return anomalies.get().map(Anomalies::undecided).orElse(List.of());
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
