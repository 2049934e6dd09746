package dev.lockfree.bench.report;

import java.util.Collections;
import java.util.List;

/** One quantity as each fork measured it. */
public record Sample(List<Double> values) {
  public Sample {
    if (values.isEmpty()) {
      throw new IllegalArgumentException("a sample needs at least one value");
    }
    values = List.copyOf(values);
  }

  /** A quantity that was measured once. */
  public static Sample of(double value) {
    return new Sample(List.of(value));
  }

  public double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  public double min() {
    return Collections.min(values);
  }

  public double max() {
    return Collections.max(values);
  }
}
