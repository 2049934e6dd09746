package dev.lockfree.bench.structures;

import dev.lockfree.bench.harness.Jvm;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The heap that a structure keeps: for each element, and after very many operations. */
public final class MemorySuite implements Suite {
  private static final int ELEMENTS = 1 << 20;
  private static final long OPERATIONS = 1_000_000_000;
  private static final String LONG_RUN = "queue/SegmentQueue";
  private static final List<String> FLAGS = List.of("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0");

  private static Stream<Contestant> field() {
    return ProbeSuite.oursAnd("ConcurrentLinkedQueue", "MpmcArrayQueue");
  }

  @Override
  public List<String> cases() {
    return field().map(each -> "memory/" + each.id()).toList();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    List<Table.Row> rows = new ArrayList<>();
    List<Target> targets = new ArrayList<>();
    for (Contestant each : field().filter(c -> session.selects("memory/" + c.id())).toList()) {
      session.progress("memory/" + each.id());
      List<String> lines = Jvm.output(FLAGS, MemorySuite.class, each.id());
      double bytes = Double.parseDouble(lines.get(0));
      rows.add(
          new Table.Row(
              each.name(), each.ours(), List.of(new Table.Measure(Sample.of(bytes), ""))));
      if (each.id().equals(LONG_RUN)) {
        targets.add(target(each, bytes, 6, " B", "an element"));
        double growth = Double.parseDouble(lines.get(1));
        targets.add(target(each, growth, 1, " %", "growth over 10^9 operations"));
      } else if (each.name().matches("(Stamped|RefCounted).*")) {
        targets.add(target(each, bytes, 32, " B", "a slot"));
      }
    }
    String note = "Live heap with " + ELEMENTS + " elements, divided by their number.";
    return new Findings(targets, List.of(new Table("Memory", note, List.of("bytes"), rows)));
  }

  private static Target target(Contestant of, double value, double limit, String unit, String per) {
    return new Target("memory", of.name(), value, Target.Bound.AT_MOST, limit, unit, per);
  }

  /** Prints the bytes an element of the contestant {@code arguments[0]}, and perhaps its growth. */
  @SuppressWarnings("ReachabilityFenceUsage")
  public static void main(String[] arguments) {
    Contestant contestant = Contestant.withId(arguments[0]);
    live();
    long empty = live();
    Port port = contestant.maker().apply(ELEMENTS);
    for (int i = 0; i < ELEMENTS; i++) {
      port.put();
    }
    long full = live();
    for (long i = 0; i < OPERATIONS / 2 && arguments[0].equals(LONG_RUN); i++) {
      port.put();
      port.take();
    }
    long later = live(); // Before any printing, which loads classes.
    System.out.println((double) (full - empty) / ELEMENTS);
    System.out.println(100.0 * (later - full) / (full - empty));
    Reference.reachabilityFence(port);
  }

  private static long live() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
