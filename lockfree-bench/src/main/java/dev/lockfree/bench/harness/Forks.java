package dev.lockfree.bench.harness;

import dev.lockfree.bench.report.Sample;
import java.util.List;
import java.util.Objects;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;

/** The results of one trial, a fork each. */
public record Forks(List<BenchmarkResult> results) {
  /** JMH's primary score. */
  public Sample score() {
    return new Sample(results.stream().map(fork -> fork.getPrimaryResult().getScore()).toList());
  }

  /** A secondary score, such as a profiler's. */
  public Sample metric(String label) {
    return new Sample(
        results.stream()
            .map(fork -> Objects.requireNonNull(fork.getSecondaryResults().get(label), label))
            .map(result -> result.getScore())
            .toList());
  }

  RunResult merged() {
    return new RunResult(results.get(0).getParams(), results);
  }
}
