package dev.lockfree.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.graph.GraphCheck;
import dev.lockfree.verify.check.replay.Replay;
import dev.lockfree.verify.check.search.KeyedMachine;
import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Anomaly.Cycle;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Dependency;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Models;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * The dependency graph gives the verdicts of brute force, and the anomalies that it names are true.
 */
class GraphCheckTest {
  private static final List<Precedence> ORDERS =
      List.of(Precedence.REAL_TIME, Precedence.PROGRAM_ORDER, Precedence.NONE);
  private static final List<Consistency> CONDITIONS =
      List.of(Consistency.STRICT_SERIALIZABLE, Consistency.SEQUENTIAL, Consistency.SERIALIZABLE);

  private static BuiltInModel<?> transactional(Random random) {
    boolean filled = random.nextInt(6) == 0;
    return random.nextBoolean()
        ? Models.named("rw-register", filled ? 0 : null)
        : Models.named("list-append", filled ? Map.of(0, List.of(7)) : null);
  }

  private static BuiltInModel<?> anyModel(Random random) {
    return random.nextInt(3) > 0
        ? transactional(random)
        : Models.named(random.nextBoolean() ? "kv" : "cas-register", null);
  }

  private static GraphCheck graph(History history, BuiltInModel<?> model) {
    return new GraphCheck(
        Calls.toArray(history.calls()), new DataType<>(model).encoding, new Budget(null, null));
  }

  private static void agrees(
      BuiltInModel<?> model, Precedence order, History history, boolean repeats, boolean passes) {
    Answer answer = graph(history, model).decide(order);
    if (answer.isDecided() || !repeats) {
      assertThat(List.of(answer.isDecided(), answer.isYes()))
          .as("%s %s%n%s", model, order, history)
          .containsExactly(true, passes);
    }
    if (passes) {
      assertThat(graph(history, model).isRefutedByCertainReads(order)).as("%s", history).isFalse();
    }
    Answer stale = graph(history, model).trySnapshots(order, 1 + history.size() % 3);
    Answer byPrefixes = Answer.UNDECIDED;
    Call[] calls = Calls.toArray(history.calls());
    if (model.kind() == BuiltInModel.Kind.LIST_APPEND) {
      Budget budget = new Budget(null, null);
      byPrefixes =
          Search.decide(calls, new DataType<>(model).machine(calls, budget), order, budget);
      assertThat(byPrefixes.isYes()).as("%s%n%s", order, history).isEqualTo(passes);
    }
    Precedence forced = graph(history, model).forced(order);
    Machine<?> plain = KeyedMachine.of(new ModelMachine<>(model, calls, false), calls);
    Answer pruned =
        forced == null ? Answer.NO : Search.decide(calls, plain, forced, new Budget(null, null));
    assertThat(pruned.isYes()).as("%s%n%s", order, history).isEqualTo(passes);
    for (Answer found : List.of(answer, stale, byPrefixes, pruned)) {
      if (found.isYes()) {
        assertThat(BruteForce.isLegal(model, found.order())).as("%s", history).isTrue();
        assertThat(Replay.keeps(found.order(), order)).as("%s", history).isTrue();
      }
    }
  }

  @Property(tries = 1_500, seed = "1")
  void agreesWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    boolean repeats = random.nextInt(3) == 0;
    History history = new RandomTransactions(model, random, repeats).next(2 + random.nextInt(5));
    Precedence order = ORDERS.get(random.nextInt(3));
    agrees(model, order, history, repeats, BruteForce.passes(model, history.calls(), order));
  }

  @Property(tries = 150, seed = "2")
  void agreesWithTheSearchOnLongerHistories(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    boolean repeats = random.nextBoolean();
    int choice = random.nextInt(3);
    History history =
        new RandomTransactions(model, random, repeats).next(7 + random.nextInt(24 - 9 * choice));
    Call[] calls = Calls.toArray(history.calls());
    Machine<?> plain = KeyedMachine.of(new ModelMachine<>(model, calls, false), calls);
    Budget budget = new Budget(null, null);
    Answer expected =
        budget.attempt(20_000, () -> Search.decide(calls, plain, ORDERS.get(choice), budget));
    if (expected != null) {
      agrees(model, ORDERS.get(choice), history, repeats, expected.isYes());
    }
  }

  @Property(tries = 1_000, seed = "3")
  void causalConsistencyAgreesWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model =
        Models.named(List.of("register", "cas-register", "kv").get(random.nextInt(3)), null);
    History history =
        new RandomTransactions(model, random, random.nextBoolean()).next(3 + random.nextInt(5));
    // Results that are swapped, or not known, make failures and calls that the graph cannot decode.
    List<Call> calls = new ArrayList<>(history.calls());
    int index = random.nextInt(calls.size());
    Call one = calls.get(index);
    Call other = calls.get(random.nextInt(calls.size()));
    if (one.invocation().operation().equals(other.invocation().operation())) {
      calls.set(
          index, one.withResult(random.nextInt(4) == 0 ? Call.UNKNOWN_RESULT : other.result()));
    }
    Budget budget = new Budget(null, null);
    BiConsumer<List<Call>, List<Call>> replay =
        (view, reads) ->
            assertThat(new DataType<>(model).replay(budget).confirmsView(view, reads))
                .as("%s%n%s", history, view)
                .isTrue();
    assertThat(graph(History.of(calls), model).isCausal(replay))
        .as("%s", calls)
        .isEqualTo(CausalMemory.holds(calls, model));
  }

  @Property(tries = 600, seed = "4")
  void anAnomalyIsTrueAndFailsOnItsOwn(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = transactional(random);
    History history =
        new RandomTransactions(model, random, random.nextInt(5) == 0).next(2 + random.nextInt(5));
    int choice = random.nextInt(3);
    Precedence order = ORDERS.get(choice);
    Verdict verdict = Checker.of(model).consistency(CONDITIONS.get(choice)).check(history);
    assertThat(verdict)
        .as("%s", history)
        .isInstanceOf(
            BruteForce.passes(model, history.calls(), order)
                ? Verdict.Pass.class
                : Verdict.Fail.class);
    List<Anomaly> anomalies = new ArrayList<>();
    if (verdict instanceof Verdict.Fail fail) {
      fail.anomaly().ifPresent(anomalies::add);
      anomalies.addAll(fail.otherAnomalies());
    }
    for (Anomaly anomaly : anomalies) {
      List<Call> rest =
          history.calls().stream()
              .map(call -> anomaly.calls().contains(call) ? call : Calls.asPending(call))
              .toList();
      assertThat(BruteForce.passes(model, rest, order)).as("%s%n%s", history, anomaly).isFalse();
      if (anomaly instanceof Cycle cycle) {
        checkPath(cycle.edges(), cycle.edges().get(0).from(), order);
      }
    }
  }

  private static void checkPath(List<Dependency> edges, Call end, Precedence order) {
    for (int i = 0; i < edges.size(); i++) {
      Dependency edge = edges.get(i);
      assertThat(edge.to()).isEqualTo(i + 1 < edges.size() ? edges.get(i + 1).from() : end);
      Call from = edge.from();
      Call to = edge.to();
      Object key = edge.key();
      boolean holds =
          switch (edge.kind()) {
            case REAL_TIME, PROCESS -> order.precedes(from, to);
            case WRITE_READ ->
                writes(from, key, edge.fromValue())
                    && reads(to, edge.toValue())
                    && holds(edge.toValue(), edge.fromValue());
            case WRITE_WRITE ->
                writes(from, key, edge.fromValue())
                    && writes(to, key, edge.toValue())
                    && edge.witness() != null;
            case READ_WRITE ->
                reads(from, edge.fromValue())
                    && writes(to, key, edge.toValue())
                    && !holds(edge.fromValue(), edge.toValue());
          };
      assertThat(holds).as("%s", edge).isTrue();
      checkPath(edge.because(), edge.witness() == null ? to : edge.witness(), order);
    }
  }

  private static boolean writes(Call call, Object key, Object value) {
    return Stream.of("write", "append")
        .anyMatch(name -> call.invocation().arguments().contains(Invocation.of(name, key, value)));
  }

  private static boolean reads(Call call, Object value) {
    return ((List<?>) call.result()).contains(value);
  }

  private static boolean holds(Object seen, Object value) {
    return seen instanceof List<?> list ? list.contains(value) : Objects.equals(seen, value);
  }

  @net.jqwik.api.Tag("long")
  @Property(tries = 40_000, seed = "6")
  void allOfThatHoldsOnManyMoreHistories(@ForAll long seed) {
    agreesWithBruteForce(seed);
    agreesWithTheSearchOnLongerHistories(seed);
    causalConsistencyAgreesWithBruteForce(seed);
    anAnomalyIsTrueAndFailsOnItsOwn(seed);
    if (seed % 64 == 0) {
      aLongHistoryIsCutDownToAProofThatStillFails(seed);
    }
  }

  @Property(tries = 20, seed = "5")
  void aLongHistoryIsCutDownToAProofThatStillFails(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model =
        random.nextInt(3) == 0 ? Models.named("kv", null) : transactional(random);
    History history = new RandomTransactions(model, random, false).next(160 + random.nextInt(100));
    Checker<?> checker = Checker.of(model).consistency(CONDITIONS.get(random.nextInt(3)));
    if (checker.check(history) instanceof Verdict.Fail fail) {
      List<Call> proof = fail.explanation().proof();

      List<Call> rest =
          history.calls().stream()
              .map(call -> proof.contains(call) ? call : Calls.asPending(call))
              .toList();
      assertThat(proof).contains(fail.explanation().culprit()).hasSizeLessThan(20);
      assertThat(checker.check(History.of(rest))).isInstanceOf(Verdict.Fail.class);
      assertThat(fail.anomaly().isPresent())
          .as("%s", proof)
          .isEqualTo(model.kind() != BuiltInModel.Kind.KV);
    }
  }

  /**
   * Ten threads write 100 values, and read from replicas up to ten writes behind but never go back.
   */
  private static History.Builder staleReplicas() {
    Random random = new Random(1);
    History.Builder history = History.builder();
    List<Object> written = new ArrayList<>();
    int[] seen = new int[10];
    for (int i = 0; i < 3_000; i++) {
      int thread = random.nextInt(seen.length);
      if (i == 0 || random.nextBoolean()) {
        seen[thread] = written.size();
        written.add(random.nextInt(100));
        history.call(thread, Invocation.of("write", written.get(seen[thread])), null);
      } else {
        seen[thread] = Math.max(seen[thread], written.size() - 1 - random.nextInt(10));
        history.call(thread, Invocation.of("read"), written.get(seen[thread]));
      }
    }
    return history;
  }

  /** Counts steps, not time. */
  private static Answer decideInFewSteps(History history, Consistency condition) {
    Budget budget = new Budget(null, null);
    Decider<?> decider =
        new Decider<>(
            new DataType<>(Models.register(null)), condition, Precedence.REAL_TIME, budget);
    return budget.attempt(3_000_000, () -> decider.decideAndReplay(Calls.toArray(history.calls())));
  }

  @Example
  void staleReadsOfValuesThatRepeatNeedNoLongSearch() {
    History stale = staleReplicas().build();
    History backwards =
        staleReplicas()
            .call(0, Invocation.of("write", -1), null)
            .call(0, Invocation.of("write", -2), null)
            .call(0, Invocation.of("read"), -1)
            .build();
    for (Consistency condition : List.of(Consistency.SEQUENTIAL, Consistency.CAUSAL)) {
      assertThat(decideInFewSteps(stale, condition)).isNotNull().matches(Answer::isYes);
      assertThat(decideInFewSteps(backwards, condition)).isSameAs(Answer.NO);
    }
  }
}
