package dev.lockfree.bench.tools;

import static java.util.Objects.requireNonNull;

import dev.lockfree.bench.harness.BenchmarkException;
import dev.lockfree.bench.harness.Jvm;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The explorer beside Lincheck's model checker, each on its defaults in a heap of 1 GB. */
public final class ExploreSuite implements Suite {
  private static final String RIGHT = "JdkQueue";
  private static final List<String> SUBJECTS = List.of("Counter", "Aba", "JdkDeque", RIGHT);

  private record Run(String tool, String subject) {}

  @Override
  public List<String> cases() {
    return SUBJECTS.stream().map(subject -> "explore/" + subject).toList();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    List<String> chosen =
        SUBJECTS.stream().filter(subject -> session.selects("explore/" + subject)).toList();
    List<Run> runs =
        chosen.stream()
            .flatMap(
                subject -> Stream.of(new Run("lockfree", subject), new Run("Lincheck", subject)))
            .toList();
    Map<Run, List<Double>> results =
        session.interleave(
            runs, run -> "explore/" + run.subject + "/" + run.tool, ExploreSuite::measure);
    List<Target> targets = new ArrayList<>();
    List<Table.Row> rows = new ArrayList<>();
    for (String subject : chosen) {
      Sample ours = new Sample(requireNonNull(results.get(new Run("lockfree", subject))));
      Sample theirs = new Sample(requireNonNull(results.get(new Run("Lincheck", subject))));
      boolean rate = subject.equals(RIGHT);
      double ratio = rate ? ours.median() / theirs.median() : theirs.median() / ours.median();
      targets.add(
          Target.atLeast(
              rate ? "executions a second" : "first failure sooner",
              subject,
              ratio,
              5,
              "Lincheck"));
      rows.add(
          new Table.Row(
              subject, true, List.of(new Table.Measure(ours, ""), new Table.Measure(theirs, ""))));
    }
    String note =
        "Seconds from JVM start to the first failure, or to 20 s with none; for "
            + RIGHT
            + ", which is right, executions a second. Lincheck's are counted as instances made.";
    return new Findings(
        targets, List.of(new Table("Model checking", note, List.of("lockfree", "Lincheck"), rows)));
  }

  private static double measure(Run run) throws IOException, InterruptedException {
    long start = System.nanoTime();
    List<String> lines = Jvm.output(List.of("-Xmx1g"), Shared.class, run.tool, run.subject);
    String last = lines.get(lines.size() - 1);
    if (last.equals("fail") == run.subject.equals(RIGHT) && run.tool.equals("lockfree")) {
      throw new BenchmarkException("the explorer is wrong about " + run.subject);
    }
    // If Lincheck finds nothing in 20 s, the ratio is a lower bound.
    return run.subject.equals(RIGHT) ? Double.parseDouble(last) : (System.nanoTime() - start) / 1e9;
  }
}
