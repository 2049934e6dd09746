package dev.lockfree.bench.report;

import java.util.List;

/** What one suite measured. */
public record Findings(List<Target> targets, List<Figure> figures) {
  /** The findings of several suites as one. */
  public static Findings join(List<Findings> parts) {
    return new Findings(
        parts.stream().flatMap(part -> part.targets.stream()).toList(),
        parts.stream().flatMap(part -> part.figures.stream()).toList());
  }

  String score() {
    return targets.stream().filter(Target::met).count() + " of " + targets.size() + " met";
  }
}
