package dev.lockfree.bench.structures;

import static java.util.Objects.requireNonNull;

import dev.lockfree.bench.harness.Forks;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.harness.Trial;
import dev.lockfree.bench.report.Chart;
import dev.lockfree.bench.report.Figure;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Numbers;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import dev.lockfree.bench.structures.Contestant.Family;
import dev.lockfree.bench.structures.Contestant.Origin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;

/** Throughput, fairness and allocation of every structure, with the targets for each. */
public final class ThroughputSuite implements Suite {
  private Map<String, Forks> results = Map.of();
  private final List<Target> targets = new ArrayList<>();

  @Override
  public List<String> cases() {
    return trials(unused -> true, false).stream().map(Trial::name).toList();
  }

  private static List<Trial> trials(Predicate<String> selected, boolean withPeers) {
    List<Trial> trials = new ArrayList<>();
    for (Workload workload : Workload.values()) {
      List<Contestant> field = Contestant.ALL.stream().filter(workload::suits).toList();
      List<Contestant> named =
          field.stream().filter(each -> selected.test(workload.caseName(each))).toList();
      for (Contestant each : field) {
        if (named.contains(each) || (withPeers && named.stream().anyMatch(n -> isPeer(each, n)))) {
          trials.add(workload.trial(each));
        }
      }
    }
    return trials;
  }

  private static boolean isPeer(Contestant peer, Contestant ours) {
    return ours.ours()
        && !peer.ours()
        && peer.family() == ours.family()
        && peer.roles() == ours.roles();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    results = session.measure(trials(session::selects, session.withPeers()));
    addTargets();
    List<Figure> figures = new ArrayList<>();
    for (Family family : Family.values()) {
      List<Contestant> field =
          Contestant.ALL.stream()
              .filter(each -> each.family() == family)
              .filter(each -> Stream.of(Workload.values()).anyMatch(w -> find(w, each) != null))
              .toList();
      if (!field.isEmpty()) {
        figures.addAll(List.of(speed(family, field), chart(family, field), shares(family, field)));
      }
    }
    return new Findings(targets, figures);
  }

  private @Nullable Forks find(Workload workload, Contestant contestant) {
    return results.get(workload.caseName(contestant));
  }

  private void addTargets() {
    Predicate<Contestant> any = peer -> true;
    Predicate<Contestant> jdk = peer -> peer.origin() == Origin.JDK;
    for (String id : List.of("queue/SegmentQueue", "stack/TreiberStack")) {
      target(Workload.TWO, id, 2, any);
      target(Workload.EIGHT, id, 1, any);
    }
    target(Workload.TWO, "stack/TreiberStack", 2, jdk);
    target(Workload.TWO, "queue/MichaelScottQueue", 1.2, any);
    target(Workload.TWO, "queue/MichaelScottQueue", 2, jdk);
    target(Workload.EIGHT, "queue/MichaelScottQueue", 2, jdk);
    target(Workload.TWO, "queue/StampedQueue", 1, any);
    target(Workload.TWO, "stack/StampedStack", 1, any);
    target(Workload.TWO, "queue/RefCountedQueue", 0.5, any);
    target(Workload.TWO, "stack/RefCountedStack", 0.5, any);
    target(Workload.WORK, "queue/SegmentQueue", 1, any);
    for (String id : List.of("queue/SegmentQueue", "queue/MpscQueue", "queue/SpscQueue")) {
      target(Workload.ONE, id, 1, peer -> peer.origin() == Origin.JCTOOLS);
      target(Workload.HAND_OVER, id, 1, peer -> peer.origin() == Origin.JCTOOLS);
    }
    target(Workload.TWO, "mutex/CasMutex", 1.5, peer -> peer.name().equals("ReentrantLock"));
    target(Workload.EIGHT, "mutex/CasMutex", 0.9, peer -> peer.name().equals("ReentrantLock"));
    for (Contestant each : Contestant.ALL) {
      for (Workload workload : Workload.values()) {
        Forks forks = find(workload, each);
        if (forks != null
            && each.ours()
            && each.family() != Family.MUTEX
            && workload.isContended()) {
          double share = fairness(forks).median();
          targets.add(Target.atLeast(workload.id, each.name(), share, 0.5, "its fastest thread"));
        }
      }
    }
  }

  private void target(Workload workload, String id, double ratio, Predicate<Contestant> among) {
    Contestant ours = Contestant.withId(id);
    Contestant best = bestPeer(workload, ours, among);
    if (best != null && find(workload, ours) != null) {
      double measured = median(workload, ours) / median(workload, best);
      targets.add(Target.atLeast(workload.id, ours.name(), measured, ratio, best.name()));
    }
  }

  private @Nullable Contestant bestPeer(
      Workload workload, Contestant ours, Predicate<Contestant> among) {
    return Contestant.ALL.stream()
        .filter(peer -> isPeer(peer, ours) && among.test(peer) && find(workload, peer) != null)
        .max(Comparator.comparingDouble(peer -> median(workload, peer)))
        .orElse(null);
  }

  private double median(Workload workload, Contestant contestant) {
    return requireNonNull(find(workload, contestant)).score().median();
  }

  private Table speed(Family family, List<Contestant> field) {
    List<Workload> workloads =
        Stream.of(Workload.values()).filter(w -> field.stream().anyMatch(w::suits)).toList();
    List<Table.Row> rows = new ArrayList<>();
    for (Contestant each : field) {
      List<Table.Cell> cells = new ArrayList<>();
      for (Workload workload : workloads) {
        Contestant best = bestPeer(workload, each, peer -> true);
        cells.add(
            cell(
                workload,
                each,
                forks ->
                    new Table.Measure(
                        forks.score(),
                        best == null
                            ? ""
                            : Numbers.brief(forks.score().median() / median(workload, best))
                                + "×")));
      }
      rows.add(new Table.Row(each.name(), each.ours(), cells));
    }
    return new Table(
        "Throughput: " + family.id(),
        "Million calls a second that moved an element, with the ratio to the best peer of that"
            + " kind. Each thread adds and then removes; in hand-over one adds and one removes.",
        workloads.stream().map(workload -> workload.id).toList(),
        rows);
  }

  private Table.Cell cell(Workload workload, Contestant each, Function<Forks, Table.Cell> value) {
    Forks forks = find(workload, each);
    return forks == null ? new Table.Text("") : value.apply(forks);
  }

  private Chart chart(Family family, List<Contestant> field) {
    List<Workload> steps = List.of(Workload.ONE, Workload.TWO, Workload.EIGHT);
    List<Chart.Line> lines = new ArrayList<>();
    for (Contestant each : field) {
      if (steps.stream().allMatch(step -> find(step, each) != null)) {
        List<Sample> points =
            steps.stream().map(step -> requireNonNull(find(step, each)).score()).toList();
        lines.add(new Chart.Line(each.name(), each.ours(), points));
      }
    }
    return new Chart(
        "Throughput by threads: " + family.id(),
        "Million calls a second.",
        steps.stream().map(step -> step.id).toList(),
        lines);
  }

  private Table shares(Family family, List<Contestant> field) {
    Function<Forks, Table.Cell> share = forks -> new Table.Measure(fairness(forks), "");
    Function<Forks, Table.Cell> bytes =
        forks -> new Table.Measure(forks.metric("gc.alloc.rate.norm"), "");
    List<Table.Row> rows = new ArrayList<>();
    for (Contestant each : field) {
      List<Table.Cell> cells =
          List.of(
              cell(Workload.TWO, each, share),
              cell(Workload.EIGHT, each, share),
              cell(Workload.ONE, each, bytes));
      rows.add(new Table.Row(each.name(), each.ours(), cells));
    }
    return new Table(
        "Fairness and allocation: " + family.id(),
        "The slowest thread's calls as a share of the fastest's, and bytes allocated for a call.",
        List.of("share, 2 threads", "share, 8 threads", "bytes"),
        rows);
  }

  /** Each fork's worst iteration. */
  private static Sample fairness(Forks forks) {
    List<Double> shares = new ArrayList<>();
    for (BenchmarkResult fork : forks.results()) {
      double worst = 1;
      for (IterationResult iteration : fork.getIterationResults()) {
        DoubleSummaryStatistics threads =
            iteration.getRawPrimaryResults().stream()
                .mapToDouble(thread -> thread.getScore())
                .summaryStatistics();
        worst = Math.min(worst, threads.getMin() / threads.getMax());
      }
      shares.add(worst);
    }
    return new Sample(shares);
  }
}
