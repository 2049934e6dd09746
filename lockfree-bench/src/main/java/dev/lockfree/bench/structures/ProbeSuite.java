package dev.lockfree.bench.structures;

import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A suite whose measurement is a program that prints one number a line for one contestant. */
abstract class ProbeSuite implements Suite {
  private final String group;

  ProbeSuite(String group) {
    this.group = group;
  }

  /** One measurement. */
  record Case(Contestant contestant, String variant) {}

  /** The numbers of one case, each over all forks. */
  record Readings(List<List<Double>> forks) {
    Sample get(int line) {
      return new Sample(forks.stream().map(fork -> fork.get(line)).toList());
    }

    List<Table.Cell> cells() {
      return IntStream.range(0, forks.get(0).size())
          .<Table.Cell>mapToObj(line -> new Table.Measure(get(line), ""))
          .toList();
    }
  }

  abstract List<Case> all();

  abstract List<String> measure(Case one) throws IOException, InterruptedException;

  abstract Findings findings(Map<Case, Readings> results) throws IOException, InterruptedException;

  private String name(Case one) {
    return group + "/" + (one.variant.isEmpty() ? "" : one.variant + "/") + one.contestant.id();
  }

  @Override
  public final List<String> cases() {
    return all().stream().map(this::name).toList();
  }

  @Override
  public final Findings run(Session session) throws IOException, InterruptedException {
    List<Case> chosen =
        all().stream()
            .filter(c -> session.selects(name(c)) || (session.withPeers() && !c.contestant.ours()))
            .toList();
    Map<Case, Readings> results = new LinkedHashMap<>();
    session
        .interleave(chosen, this::name, one -> measure(one).stream().map(Double::valueOf).toList())
        .forEach((one, forks) -> results.put(one, new Readings(forks)));
    return findings(results);
  }

  static List<Table.Row> rows(Map<Case, Readings> results, String variant) {
    List<Table.Row> rows = new ArrayList<>();
    results.forEach(
        (one, readings) -> {
          if (one.variant.equals(variant)) {
            rows.add(new Table.Row(one.contestant.name(), one.contestant.ours(), readings.cells()));
          }
        });
    return rows;
  }

  /** The queues and stacks of ours for any threads, and the named queues. */
  static Stream<Contestant> oursAnd(String... queues) {
    return Contestant.ALL.stream()
        .filter(each -> each.family() != Contestant.Family.MUTEX)
        .filter(each -> each.roles() == Contestant.Roles.MPMC)
        .filter(
            each ->
                each.ours()
                    || (each.family() == Contestant.Family.QUEUE
                        && List.of(queues).contains(each.name())));
  }
}
