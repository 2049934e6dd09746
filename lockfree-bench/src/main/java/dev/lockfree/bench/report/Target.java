package dev.lockfree.bench.report;

/**
 * A measured figure beside the figure it should reach.
 *
 * @param unit follows both figures, such as {@code "×"} or {@code " s"}
 * @param against what a ratio is taken to, or else what the figure means
 */
public record Target(
    String workload,
    String subject,
    double measured,
    Bound bound,
    double limit,
    String unit,
    String against) {

  /** The side of the limit on which the figure should be. */
  public enum Bound {
    AT_LEAST,
    AT_MOST
  }

  /** A ratio to {@code peer} that should reach {@code limit}. */
  public static Target atLeast(
      String workload, String subject, double ratio, double limit, String peer) {
    return new Target(workload, subject, ratio, Bound.AT_LEAST, limit, "×", peer);
  }

  /** A ratio to {@code peer} that should stay within {@code limit}. */
  public static Target atMost(
      String workload, String subject, double ratio, double limit, String peer) {
    return new Target(workload, subject, ratio, Bound.AT_MOST, limit, "×", peer);
  }

  /** Whether the figure is on the right side. One that is not a number never is. */
  public boolean met() {
    return bound == Bound.AT_LEAST ? measured >= limit : measured <= limit;
  }

  String figure() {
    return Numbers.brief(measured) + unit;
  }

  String goal() {
    return (bound == Bound.AT_LEAST ? "≥ " : "≤ ") + Numbers.exact(limit) + unit;
  }
}
