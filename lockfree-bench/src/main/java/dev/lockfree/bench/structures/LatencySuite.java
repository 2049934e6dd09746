package dev.lockfree.bench.structures;

import dev.lockfree.bench.harness.Jvm;
import dev.lockfree.bench.report.Figure;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** How long single calls take, with every call timed. */
public final class LatencySuite extends ProbeSuite {
  private static final List<String> THREADS = List.of("2", "8");
  private static final double[] PERCENTILES = {50, 99, 99.9, 99.99};
  private static final long PHASE_NANOS = 250_000_000;
  private static final int MEAN = 0;
  private static final int TAIL = PERCENTILES.length;

  public LatencySuite() {
    super("latency");
  }

  @Override
  List<Case> all() {
    return THREADS.stream()
        .flatMap(
            threads ->
                oursAnd(
                        "ConcurrentLinkedQueue",
                        "ArrayBlockingQueue",
                        "synchronized",
                        "ReentrantLock")
                    .map(each -> new Case(each, threads)))
        .toList();
  }

  @Override
  List<String> measure(Case one) throws IOException, InterruptedException {
    List<String> flags = List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", Jvm.COMPILE_FIRST);
    return Jvm.output(flags, LatencySuite.class, one.contestant().id(), one.variant());
  }

  @Override
  Findings findings(Map<Case, Readings> results) {
    List<Target> targets = new ArrayList<>();
    results.forEach((one, readings) -> targets.addAll(targets(one, readings, results)));
    List<Figure> figures = new ArrayList<>();
    for (String threads : THREADS) {
      figures.add(
          new Table(
              "Latency of a call: " + threads + " threads",
              "Nanoseconds, including one reading of the clock. Each thread adds and then removes.",
              List.of("mean", "p50", "p99", "p99.9", "p99.99"),
              rows(results, threads)));
    }
    return new Findings(targets, figures);
  }

  private static List<Target> targets(Case one, Readings own, Map<Case, Readings> results) {
    List<Target> targets = new ArrayList<>();
    String name = one.contestant().name();
    Readings linked =
        results.get(new Case(Contestant.withId("queue/ConcurrentLinkedQueue"), one.variant()));
    if (one.contestant().ours() && linked != null) {
      double ratio = own.get(TAIL).median() / linked.get(TAIL).median();
      targets.add(
          Target.atMost("p99.99 at " + one.variant(), name, ratio, 3, "ConcurrentLinkedQueue"));
    }
    if (name.equals("SegmentQueue") && one.variant().equals("2")) {
      results.entrySet().stream()
          .filter(peer -> peer.getKey().variant().equals("2"))
          .filter(peer -> peer.getKey().contestant().origin() == Contestant.Origin.LOCKED)
          .min(Comparator.comparingDouble(peer -> peer.getValue().get(MEAN).median()))
          .ifPresent(
              peer -> {
                double ratio = own.get(MEAN).median() / peer.getValue().get(MEAN).median();
                String against = peer.getKey().contestant().name();
                targets.add(Target.atMost("mean latency", name, ratio, 0.5, against));
              });
    }
    return targets;
  }

  /** Measures the contestant {@code arguments[0]} on {@code arguments[1]} threads. */
  public static void main(String[] arguments) throws InterruptedException {
    Port port = Contestant.withId(arguments[0]).make();
    Histogram all = new Histogram(3);
    long start = System.nanoTime();
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < Integer.parseInt(arguments[1]); i++) {
      threads.add(new Thread(() -> warmUpAndRecord(port, start, all)));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    System.out.println(all.getMean());
    for (double percentile : PERCENTILES) {
      System.out.println(all.getValueAtPercentile(percentile));
    }
  }

  private static void warmUpAndRecord(Port port, long start, Histogram all) {
    Histogram own = new Histogram(60_000_000_000L, 2);
    for (int phase = 1; phase <= 2; phase++) {
      own.reset();
      while (System.nanoTime() - start < phase * PHASE_NANOS) {
        record(port, own);
      }
    }
    synchronized (all) {
      all.add(own);
    }
  }

  private static void record(Port port, Histogram histogram) {
    for (int i = 0; i < 100; i++) {
      long before = System.nanoTime();
      port.put();
      long between = System.nanoTime();
      port.take();
      histogram.recordValue(System.nanoTime() - between);
      histogram.recordValue(between - before);
    }
  }
}
