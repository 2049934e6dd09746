package dev.lockfree.bench.report;

import java.util.List;

/** Lines over named steps on a logarithmic scale. Only the page shows charts. */
public record Chart(String title, String note, List<String> steps, List<Line> lines)
    implements Figure {

  /** One contestant, with a point for each step. */
  public record Line(String label, boolean ours, List<Sample> points) {}
}
