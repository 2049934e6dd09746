package dev.lockfree.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.graph.Anomalies;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.format.HistoryFile;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Dependency;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Models;
import dev.lockfree.verify.report.AnomalyReport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** The anomalies found are those that a plain listing of every cycle finds. */
class AnomalyNamesTest {
  private static final List<String> GRAVITY =
      List.of("G0", "G1c", "lost-update", "G-single", "G-nonadjacent", "G2-item");

  /**
   * A store that promises nothing: each key has any order of appends, and a read sees any prefix.
   */
  private static final class Store {
    final List<Call> calls = new ArrayList<>();
    final List<List<Integer>> lists = new ArrayList<>();

    /** The length that each transaction read of each list, or -1. It appends its own number. */
    final int[][] seen;

    Store(Random random, int size, int keys) {
      seen = new int[size + 1][keys];
      boolean oneOrder = random.nextInt(4) > 0;
      for (int key = 0; key < keys; key++) {
        List<Integer> list =
            new ArrayList<>(
                IntStream.range(0, size).filter(i -> random.nextInt(size) < 2).boxed().toList());
        if (!oneOrder) {
          Collections.shuffle(list, random);
        }
        lists.add(list);
        for (int i = 0; i < size; i++) {
          int most = list.contains(i) ? list.indexOf(i) : list.size();
          seen[i][key] = random.nextInt(4) == 0 ? random.nextInt(most + 1) : -1;
        }
        seen[size][key] = list.size(); // The last transaction shows every order.
      }
      for (int i = 0; i <= size; i++) {
        List<Object> steps = new ArrayList<>();
        List<Object> results = new ArrayList<>();
        for (int key = 0; key < keys; key++) {
          if (seen[i][key] >= 0) {
            steps.add(Invocation.of("read", key));
            results.add(lists.get(key).subList(0, seen[i][key]));
          }
          if (lists.get(key).contains(i)) {
            steps.add(Invocation.of("append", key, i));
            if (random.nextInt(3)
                == 0) { // A read of its own append depends on no other transaction.
              steps.add(Invocation.of("read", key));
              results.add(lists.get(key).subList(0, lists.get(key).indexOf(i) + 1));
            }
          }
        }
        int invoked = i == size ? 100 : random.nextInt(12);
        calls.add(
            new Call(
                i,
                random.nextInt(3),
                null,
                new Invocation("txn", steps),
                results,
                invoked,
                invoked + 1 + random.nextInt(12),
                0,
                0));
      }
    }

    /** Adya's edges: w for ww, d for wr, a for rw, and t for time. */
    Set<Character> edges(int from, int to, Precedence order) {
      Set<Character> edges = new HashSet<>();
      for (int key = 0; key < lists.size(); key++) {
        int first = lists.get(key).indexOf(from);
        int second = lists.get(key).indexOf(to);
        if (first >= 0 && second == first + 1) {
          edges.add('w');
        }
        if (first >= 0 && seen[to][key] == first + 1) {
          edges.add('d');
        }
        if (second >= 0 && seen[from][key] == second) {
          edges.add('a');
        }
      }
      if (order.precedes(calls.get(from), calls.get(to))) {
        edges.add('t');
      }
      return edges;
    }

    /** Notes the length of the shortest cycle of each name that begins with a path. */
    void extend(List<Integer> path, String kinds, Precedence order, Map<String, Integer> shortest) {
      int last = path.get(path.size() - 1);
      for (int next = path.get(0); next < calls.size(); next++) {
        for (char kind : next == last ? Set.<Character>of() : edges(last, next, order)) {
          if (next == path.get(0)) {
            shortest.merge(name(kinds + kind, order), path.size(), Math::min);
          } else if (!path.contains(next)) {
            extend(
                Stream.concat(path.stream(), Stream.of(next)).toList(),
                kinds + kind,
                order,
                shortest);
          }
        }
      }
    }

    boolean losesAnUpdate() {
      for (int key = 0; key < lists.size(); key++) {
        Set<Integer> read = new HashSet<>();
        for (int writer : lists.get(key)) {
          if (seen[writer][key] >= 0 && !read.add(seen[writer][key])) {
            return true;
          }
        }
      }
      return false;
    }
  }

  private static String name(String kinds, Precedence order) {
    int anti = kinds.replaceAll("[^a]", "").length();
    String name =
        anti == 0
            ? (kinds.contains("d") ? "G1c" : "G0")
            : anti == 1 ? "G-single" : (kinds + kinds).contains("aa") ? "G2-item" : "G-nonadjacent";
    return name
        + (!kinds.contains("t") ? "" : order == Precedence.REAL_TIME ? "-realtime" : "-process");
  }

  /** Returns the names, after comparing them. */
  private static List<String> compare(long seed) {
    Random random = new Random(seed);
    Store store = new Store(random, 2 + random.nextInt(5), 1 + random.nextInt(6));
    int choice = random.nextInt(3);
    Precedence order =
        List.of(Precedence.NONE, Precedence.REAL_TIME, Precedence.PROGRAM_ORDER).get(choice);
    Map<String, Integer> shortest =
        new HashMap<>(store.losesAnUpdate() ? Map.of("lost-update", 2) : Map.of());
    for (int start = 0; start < store.calls.size(); start++) {
      store.extend(List.of(start), "", order, shortest);
    }
    List<String> expected =
        new ArrayList<>(GRAVITY.stream().filter(shortest::containsKey).toList());
    for (String name : GRAVITY) {
      Stream.of(name + "-realtime", name + "-process")
          .filter(timed -> shortest.containsKey(timed) && !shortest.containsKey(name))
          .forEach(expected::add);
    }
    Consistency condition =
        List.of(Consistency.SERIALIZABLE, Consistency.STRICT_SERIALIZABLE, Consistency.SEQUENTIAL)
            .get(choice);
    List<String> names = new ArrayList<>();
    if (Checker.of(Models.listAppend()).consistency(condition).check(History.of(store.calls))
        instanceof Verdict.Fail fail) {
      Cycle gravest = (Cycle) fail.anomaly().orElseThrow();
      assertThat(gravest.edges().size())
          .as("%s", store.calls)
          .isEqualTo(shortest.get(gravest.name()));
      assertThat(fail.undecidedAnomalies()).isEmpty();
      for (Anomaly anomaly :
          Stream.concat(Stream.of(gravest), fail.otherAnomalies().stream()).toList()) {
        assertThat(((Cycle) anomaly).edges()).extracting(Dependency::from).doesNotHaveDuplicates();
        names.add(anomaly.name());
      }
    }
    assertThat(names).as("%s%n%s", order, store.calls).isEqualTo(expected);
    return names;
  }

  @Example
  void everyNameIsFoundJustWhereSomeCycleHasIt() {
    Set<String> met = new HashSet<>();
    Random seeds = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      met.addAll(compare(seeds.nextLong()));
    }
    assertThat(met).containsAll(GRAVITY).hasSize(16);
  }

  @Tag("long")
  @Property(tries = 100_000, seed = "2")
  void thatHoldsOnManyMoreHistories(@ForAll long seed) {
    compare(seed);
  }

  /** Wherever the steps run out, each anomaly is either found or said not to be ruled out. */
  @Property(tries = 30, seed = "3")
  @StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
  void aSearchThatIsCutShortClaimsNoMoreThanItKnows(@ForAll long seed) {
    Call[] calls = Calls.toArray(History.of(new Store(new Random(seed), 8, 12).calls).calls());
    Supplier<Anomalies> fresh =
        () ->
            new Anomalies(
                new DataType<>(Models.listAppend()).encoding,
                Precedence.REAL_TIME,
                calls,
                List.of());
    Statistics.coverage(seen -> seen.check("reported").count(count -> count > 0));
    Anomalies whole = fresh.get();
    Budget all = new Budget(null, null);
    whole.search(all);
    for (long steps = 0; steps < all.steps(); steps += 64) {
      Anomalies part = fresh.get();
      Budget budget = new Budget(null, null);
      budget.attempt(
          steps,
          () -> {
            part.search(budget);
            return null;
          });
      List<String> found = part.found().stream().map(Anomaly::name).toList();
      assertThat(whole.found())
          .extracting(Anomaly::name)
          .containsAll(found)
          .isSubsetOf(Stream.concat(found.stream(), part.undecided().stream()).toList());
      if (!found.isEmpty() && !part.undecided().isEmpty()) {
        Verdict.Fail fail = new Verdict.Fail(() -> null, () -> Optional.of(part));
        HistoryFile file = new HistoryFile(History.of(List.of(calls)), Map.of());
        AnomalyReport report = new AnomalyReport(fail, file, Models.listAppend());
        assertThat(report.fields()).containsEntry("undecided", part.undecided());
        assertThat(report.text().replaceAll("\\s+", " "))
            .contains("not ruled out: " + String.join(", ", part.undecided()));
        Statistics.collect("reported");
      }
    }
  }
}
