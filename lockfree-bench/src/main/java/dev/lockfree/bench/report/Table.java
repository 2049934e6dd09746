package dev.lockfree.bench.report;

import java.util.List;

/**
 * Contestants by workloads.
 *
 * @param columns the heads of the cells; the column of labels has none
 */
public record Table(String title, String note, List<String> columns, List<Row> rows)
    implements Figure {

  /** One contestant. {@code ours} tells this project's entries from their peers. */
  public record Row(String label, boolean ours, List<Cell> cells) {}

  /** What stands where a row meets a column. */
  public sealed interface Cell {}

  /** Words, or nothing. */
  public record Text(String text) implements Cell {}

  /** A median, which the page draws as a bar with the range of the forks, and a short remark. */
  public record Measure(Sample sample, String remark) implements Cell {}
}
