package dev.lockfree.bench.tools;

import static java.util.Objects.requireNonNull;

import dev.lockfree.bench.harness.BenchmarkException;
import dev.lockfree.bench.harness.Jvm;
import dev.lockfree.bench.harness.Pinning;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import dev.lockfree.verify.Verifier.Memory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What a weak memory model costs the explorer on long executions, beside {@code sc}. */
public final class WeakMemorySuite implements Suite {
  private static final int SECONDS = 8;
  private static final List<Memory> MODELS = List.of(Memory.values());
  private static final List<Case> CASES =
      Stream.<Class<?>>of(Streams.Counted.class, Streams.Flagged.class)
          .flatMap(stream -> Stream.of(new Case(stream, 1_600, 3), new Case(stream, 20_000, 10)))
          .toList();

  /** A stream of so many steps, and how many times slower than {@code sc} a model may be on it. */
  private record Case(Class<?> stream, int steps, double slower) {
    String label() {
      return stream.getSimpleName() + "/" + steps + "-steps";
    }

    String name() {
      return "models/" + label();
    }
  }

  private record Run(Case subject, Memory model) {
    String name() {
      return subject.name() + "/" + nameOf(model);
    }
  }

  private static String nameOf(Memory model) {
    return model.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public List<String> cases() {
    return CASES.stream().map(Case::name).toList();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    Pinning pinning = Pinning.toOneCore();
    List<Case> chosen = CASES.stream().filter(subject -> session.selects(subject.name())).toList();
    List<Run> runs =
        chosen.stream()
            .flatMap(subject -> MODELS.stream().map(model -> new Run(subject, model)))
            .toList();
    Map<Run, List<Double>> rates = session.interleave(runs, Run::name, run -> rate(run, pinning));
    List<Target> targets = new ArrayList<>();
    List<Table.Row> rows = new ArrayList<>();
    for (Case subject : chosen) {
      double sc = new Sample(requireNonNull(rates.get(new Run(subject, Memory.SC)))).median();
      List<Table.Cell> cells = new ArrayList<>();
      for (Memory model : MODELS) {
        Sample rate = new Sample(requireNonNull(rates.get(new Run(subject, model))));
        cells.add(new Table.Measure(rate, ""));
        if (model != Memory.SC) {
          String workload = "time of an execution under " + nameOf(model);
          targets.add(
              Target.atMost(workload, subject.label(), sc / rate.median(), subject.slower, "sc"));
        }
      }
      rows.add(new Table.Row(subject.label(), true, cells));
    }
    String note =
        "One thread hands a stream of elements to another by release and acquire. "
            + (pinning.isAvailable()
                ? "Each run is pinned to one core."
                : "Runs are not pinned, for want of taskset.");
    List<String> columns = MODELS.stream().map(WeakMemorySuite::nameOf).toList();
    return new Findings(
        targets, List.of(new Table("Memory models: executions a second", note, columns, rows)));
  }

  private static double rate(Run run, Pinning pinning) throws IOException, InterruptedException {
    ProcessBuilder command =
        Jvm.command(
            List.of("-Xmx1g"),
            List.of(),
            WeakMemoryFork.class,
            run.subject.stream.getName(),
            Integer.toString(run.subject.steps / Streams.STEPS_PER_ELEMENT),
            run.model.name(),
            Integer.toString(SECONDS));
    List<String> lines = Jvm.output(pinning.apply(command), run.name());
    String last = lines.get(lines.size() - 1);
    if (last.equals(ExploreFork.FAILED)) {
      throw new BenchmarkException(run.name() + " failed a program that is right");
    }
    return Double.parseDouble(last);
  }
}
