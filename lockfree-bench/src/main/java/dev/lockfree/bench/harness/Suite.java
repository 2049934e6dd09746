package dev.lockfree.bench.harness;

import dev.lockfree.bench.report.Findings;
import java.io.IOException;
import java.util.List;

/** A family of benchmarks that {@code ./lockfree bench} can run. */
public interface Suite {
  /**
   * The name of everything it can measure, each as {@code suite/...}. A filter selects by these.
   */
  List<String> cases();

  /** Measures the cases that {@link Session#selects} accepts, of which there is at least one. */
  Findings run(Session session) throws IOException, InterruptedException;
}
