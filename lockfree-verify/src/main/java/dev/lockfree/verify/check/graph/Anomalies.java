package dev.lockfree.verify.check.graph;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.CycleSearch.Pattern;
import dev.lockfree.verify.check.graph.CycleSearch.Shape;
import dev.lockfree.verify.check.graph.DependencyGraph.Label;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Anomaly.BadRead;
import dev.lockfree.verify.history.Anomaly.BadRead.Kind;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names what is wrong with a failed history of transactions. Its work may be stopped at any time.
 */
public final class Anomalies {
  /** The gravest first: by the weakest of Adya's isolation levels that forbids each. */
  private static final List<String> GRAVITY =
      List.of(
          ("garbage-read duplicate-elements incompatible-order split-appends G0 G1a G1b future-read G1c"
                  + " internal lost-update G-single G-nonadjacent G2-item")
              .split(" "));

  private final Encoding encoding;
  private final Precedence order;
  private final Call[] calls;
  private final List<Call> aborted;
  private final String suffix;
  private final Map<String, Anomaly> found =
      new TreeMap<>(Comparator.comparingInt(Anomalies::rank));

  /** The cycles that are neither found nor ruled out, the gravest first. */
  private final List<Pattern> open = new ArrayList<>();

  /** The names that are settled before any cycle is sought, until they are. */
  private List<String> unsought = GRAVITY;

  /** Takes an order that the condition never goes against. */
  public Anomalies(Encoding encoding, Precedence order, Call[] calls, List<Call> aborted) {
    boolean realTime = order.equals(Precedence.REAL_TIME);
    this.encoding = encoding;
    this.order = realTime || order.equals(Precedence.PROGRAM_ORDER) ? order : Precedence.NONE;
    this.calls = calls;
    this.aborted = aborted;
    suffix = realTime ? "-realtime" : "-process";
    List<Label> all = List.of(Label.WW, Label.WR, Label.RW);
    for (boolean timed :
        this.order.equals(Precedence.NONE) ? List.of(false) : List.of(false, true)) {
      open.add(new Pattern("G0", Shape.SOME, all.subList(0, 1), timed));
      open.add(new Pattern("G1c", Shape.SOME, all.subList(0, 2), timed));
      open.add(new Pattern("G-single", Shape.ONE, all, timed));
      open.add(new Pattern("G-single", Shape.SOME, List.of(Label.WR, Label.FRACTURED), timed));
      open.add(new Pattern("G-nonadjacent", Shape.SEVERAL_APART, all, timed));
      open.add(new Pattern("G2-item", Shape.TWO_ADJACENT, all, timed));
    }
  }

  /** As in Elle, a cycle that needs an edge of time is milder than any that does not. */
  private static int rank(String name) {
    String plain = name.replaceFirst("-(realtime|process)", "");
    return GRAVITY.indexOf(plain) + (plain.equals(name) ? 0 : GRAVITY.size());
  }

  /** Returns one anomaly of each name, the gravest first. */
  public List<Anomaly> found() {
    return List.copyOf(found.values());
  }

  /** Returns the names whose search did not finish, the gravest first. */
  public List<String> undecided() {
    Stream<String> cycles = open.stream().filter(pattern -> !isCovered(pattern)).map(this::name);
    return Stream.concat(unsought.stream(), cycles)
        .distinct()
        .filter(name -> !found.containsKey(name))
        .toList();
  }

  private String name(Pattern pattern) {
    return pattern.timed() ? pattern.name() + suffix : pattern.name();
  }

  /** A fractured cycle is G-single only where it is not one of the graver cycles. */
  private boolean isCovered(Pattern pattern) {
    return found.containsKey(pattern.name())
        || found.containsKey(name(pattern))
        || (pattern.labels().contains(Label.FRACTURED)
            && (found.containsKey("G1c")
                || (pattern.timed() && found.containsKey("G1c" + suffix))));
  }

  /** Looks through the whole history. */
  public void search(Budget budget) {
    Versions versions = encoding.decode(calls, true, budget);
    if (versions != null) {
      Writers failed = new Writers(versions.badReads.isEmpty() ? List.of() : aborted);
      versions.badReads.sort(Comparator.comparingInt(read -> read.reader().returned()));
      versions.badReads.forEach(read -> add(orAborted(read, failed)));
      add(SerializationGraph.lostUpdate(versions));
      unsought = List.of();
      searchCycles(versions, open);
    }
  }

  private static BadRead orAborted(BadRead read, Writers failed) {
    for (Call writer : failed.of(read.reader().key(), read.key(), read.value())) {
      if (read.kind() == Kind.GARBAGE) {
        return new BadRead(
            Kind.ABORTED, read.reader(), read.key(), read.seen(), read.value(), writer);
      }
    }
    return read;
  }

  /** Looks among the calls of a proof and their sources, which may be few enough to infer from. */
  public void searchProof(List<Call> proof, Budget budget) {
    Call[] few = new Writers(List.of(calls)).withSources(proof, budget);
    Map<Integer, Call> originals = new HashMap<>();
    Calls.originalsOf(few, calls).forEach(call -> originals.put(call.id(), call));
    UnaryOperator<Call> original = call -> requireNonNull(originals.get(call.id()));
    // A source keeps its times, but its own reads need no sources.
    Arrays.setAll(
        few,
        i -> few[i].isPending() ? original.apply(few[i]).withResult(Call.UNKNOWN_RESULT) : few[i]);
    Versions versions = encoding.decode(few, true, budget);
    if (versions != null) {
      Stream.of(versions.transactions).forEach(each -> each.call = original.apply(each.call));
      add(SerializationGraph.lostUpdate(versions));
      searchCycles(versions, new ArrayList<>(open));
    }
  }

  private void add(@Nullable Anomaly anomaly) {
    if (anomaly != null) {
      found.putIfAbsent(anomaly.name(), anomaly);
    }
  }

  /** Takes out each pattern that it settles. All get more steps for as long as nothing is found. */
  private void searchCycles(Versions versions, List<Pattern> patterns) {
    SerializationGraph edges = new SerializationGraph(versions, order);
    Digraph graph = edges.graph;
    int[] whole = graph.components(link -> true, null);
    Map<Set<Label>, int[]> components = new HashMap<>();
    long steps = 1_000_000 + 30L * versions.transactions.length;
    do {
      for (Pattern pattern : List.copyOf(patterns)) {
        if (isCovered(pattern)) {
          patterns.remove(pattern);
          continue;
        }
        int[] parts =
            components.computeIfAbsent(
                pattern.usable(),
                usable -> graph.components(link -> usable.contains(edges.label(link)), whole));
        CycleSearch search = new CycleSearch(edges, pattern, parts);
        boolean gravest = found.isEmpty() || rank(found().get(0).name()) > rank(name(pattern));
        try {
          long allowance = gravest ? 5 * steps : steps;
          if (versions.budget.attempt(allowance, () -> search.run(gravest)) != null) {
            patterns.remove(pattern);
          }
        } finally {
          add(search.found);
        }
      }
      steps *= 4;
    } while (found.isEmpty() && !patterns.isEmpty());
    if (found.isEmpty() && versions.transactions.length <= InferredCycle.MAX_CALLS) {
      add(InferredCycle.of(edges));
    }
  }
}
