package dev.lockfree.bench.report;

/** One exhibit of a report. */
public sealed interface Figure permits Table, Chart {
  String title();

  /** A sentence or two on what was measured, and in which unit. */
  String note();
}
