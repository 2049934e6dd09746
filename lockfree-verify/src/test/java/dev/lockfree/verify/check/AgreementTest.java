package dev.lockfree.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.collection.CollectionCheck;
import dev.lockfree.verify.check.graph.GraphCheck;
import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import dev.lockfree.verify.model.Models;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Every algorithm gives the verdict of brute force, with a legal order or a true explanation. */
class AgreementTest {
  /** An explanation lists no more results than this. */
  private static final int MOST_LISTED = 12;

  private static final List<String> NAMES =
      List.of(
          "queue",
          "unordered-queue",
          "stack",
          "priority-queue",
          "set",
          "register",
          "cas-register",
          "multi-register",
          "kv",
          "mutex",
          "counter");

  private static BuiltInModel<?> anyModel(Random random) {
    String name = NAMES.get(random.nextInt(NAMES.size()));
    boolean filled = name.matches(".*queue|stack|set") && random.nextInt(8) == 0;
    return Models.named(name, filled ? List.of(1, 0) : null);
  }

  @Property(tries = 12_000, seed = "1")
  void linearizabilityAgreesWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    History history =
        new RandomHistories(model, random)
            .next(2 + random.nextInt(9), 1 + random.nextInt(5) / 4, true);
    Verdict verdict = Checker.of(model).check(history);
    expect(
        verdict, BruteForce.passes(model, history.calls(), Precedence.REAL_TIME), model, history);
    if (verdict instanceof Verdict.Fail fail) {
      checkExplanation(model, history, fail.explanation(), random);
    } else {
      checkOrder(model, history, verdict, Precedence.REAL_TIME);
    }
  }

  @Property(tries = 6_000, seed = "2")
  void fastPathsAgreeWithTheSearchOnLongerHistories(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    History history = new RandomHistories(model, random).next(10 + random.nextInt(14), 1, true);
    Call[] calls = Calls.toArray(history.calls());
    Machine<?> plain = new ModelMachine<>(model, calls, false);
    Budget budget = new Budget(null, null);
    Answer expected =
        budget.attempt(100_000, () -> Search.decide(calls, plain, Precedence.REAL_TIME, budget));
    if (expected != null) {
      Verdict verdict = Checker.of(model).check(history);
      expect(verdict, expected.isYes(), model, history);
      checkOrder(model, history, verdict, Precedence.REAL_TIME);
    }
  }

  @Property(tries = 6_000, seed = "8")
  void lostRemovalsAreSharedOutRightlyFromAnyFirstGuess(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model =
        Models.named(List.of("stack", "queue", "priority-queue").get(random.nextInt(3)), null);
    History history = new RandomHistories(model, random).next(12 + random.nextInt(14), 1, true);
    Call[] calls = Calls.toArray(history.calls());
    // A lost add that nobody saw is ignored, so only removals are lost here.
    Arrays.setAll(
        calls,
        i ->
            calls[i].result() != null && !Calls.onlyObserves(calls[i]) && random.nextBoolean()
                ? calls[i].withPositions(calls[i].invoked(), Call.NEVER)
                : calls[i]);
    Budget budget = new Budget(null, null);
    Answer answer =
        CollectionCheck.decide(
            calls, new DataType<>(model).discipline, budget, order -> shuffle(order, random));
    Machine<?> plain = new ModelMachine<>(model, calls, false);
    Answer expected =
        budget.attempt(20_000, () -> Search.decide(calls, plain, Precedence.REAL_TIME, budget));
    if (expected != null && answer != Answer.UNDECIDED) {
      assertThat(answer.isYes()).as("%s", List.of(calls)).isEqualTo(expected.isYes());
    }
  }

  private static void shuffle(int[] order, Random random) {
    for (int i = 1; i < order.length; i++) {
      int other = random.nextInt(i + 1);
      int value = order[i];
      order[i] = order[other];
      order[other] = value;
    }
  }

  @Property(tries = 4_000, seed = "3")
  void weakerConditionsAgreeWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    int choice = random.nextInt(4);
    History history =
        new RandomHistories(model, random).next(2 + random.nextInt(5), choice < 2 ? 2 : 1, true);
    List<Call> calls = history.calls();
    int bound = random.nextInt(3);
    Consistency condition =
        List.of(
                Consistency.SEQUENTIAL,
                Consistency.SERIALIZABLE,
                Consistency.QUIESCENT,
                Consistency.quasi(bound))
            .get(choice);
    Precedence order =
        choice == 0
            ? Precedence.PROGRAM_ORDER
            : choice == 1 ? Precedence.NONE : BruteForce.quiescent(calls);
    boolean passes =
        choice == 3
            ? BruteForce.isQuasi(model, calls, bound)
            : BruteForce.passes(model, calls, order);
    Checker<?> checker = Checker.of(model).consistency(condition);
    Verdict verdict = checker.check(history);
    expect(verdict, passes, model, history);
    expect(
        checker.precedence((a, b) -> a.returned() < b.invoked()).check(history),
        passes,
        model,
        history);
    if (verdict instanceof Verdict.Fail fail) {
      assertThat(fail.explanation().proof()).contains(fail.explanation().culprit());
    } else if (choice < 3) {
      checkOrder(model, history, verdict, order);
    }
  }

  @Property(tries = 2_000, seed = "4")
  void causalConsistencyAgreesWithBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    History.Builder builder = History.builder();
    for (int i = 4 + random.nextInt(5); i > 0; i--) {
      boolean write = random.nextBoolean();
      int value = random.nextInt(3);
      Invocation invocation = write ? Invocation.of("write", 1 + value % 2) : Invocation.of("read");
      int call = builder.invoke(random.nextInt(3), random.nextInt(4) / 3, invocation, 0);
      builder.complete(call, write || value == 0 ? null : value);
    }
    History history = builder.build();
    BuiltInModel<?> model = Models.register(null);
    boolean passes = BruteForce.isCausal(history.calls(), new HashMap<>());
    expect(
        Checker.of(model).consistency(Consistency.CAUSAL).check(history), passes, model, history);
    assertThat(hasViews(history, model)).isEqualTo(passes);
  }

  @Property(tries = 1_500, seed = "5")
  void whatIsSequentiallyConsistentIsCausal(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = random.nextBoolean() ? Models.keyValue() : Models.register(null);
    History history = new RandomHistories(model, random).next(2 + random.nextInt(6), 2, true);
    if (BruteForce.passes(model, history.calls(), Precedence.PROGRAM_ORDER)) {
      assertThat(hasViews(history, model)).as("%s", history).isTrue();
    }
  }

  private static boolean hasViews(History history, Model<?> model) {
    return new GraphCheck(
            Calls.toArray(history.calls()), new DataType<>(model).encoding, new Budget(null, null))
        .isCausal((view, reads) -> {});
  }

  private static void expect(Verdict verdict, boolean passes, Model<?> model, History history) {
    Class<?> expected = passes ? Verdict.Pass.class : Verdict.Fail.class;
    assertThat(verdict.getClass())
        .as("%s from %s%n%s", model, model.initial(), history)
        .isEqualTo(expected);
  }

  private static void checkOrder(
      Model<?> model, History history, Verdict verdict, Precedence precedence) {
    if (verdict instanceof Verdict.Pass pass) {
      List<Call> order = pass.order().orElseThrow();
      boolean keepsPrecedence = true;
      for (int i = 0; i < order.size(); i++) {
        for (int j = 0; j < i; j++) {
          keepsPrecedence &=
              !precedence.precedes(order.get(i), order.get(j)) && order.get(i) != order.get(j);
        }
      }
      boolean whole =
          history.calls().stream().allMatch(call -> call.isPending() || order.contains(call));
      assertThat(List.of(keepsPrecedence, whole, BruteForce.isLegal(model, order)))
          .as("%s%n%s%n%s", model, history, order)
          .containsOnly(true);
    }
  }

  private static void checkExplanation(
      Model<?> model, History history, Explanation why, Random random) {
    Predicate<List<Call>> passes = calls -> BruteForce.passes(model, calls, Precedence.REAL_TIME);
    Call culprit = why.culprit();
    List<Call> prefix = history.prefix(culprit.returned()).calls();
    List<Call> putBack = new ArrayList<>(history.calls());
    putBack.removeIf(call -> !why.proof().contains(call) && random.nextBoolean());
    List<Object> allowed = new ArrayList<>(why.allowed());
    Set<Object> others = new HashSet<>(allowed);
    history.calls().stream().filter(Call::hasResult).forEach(call -> others.add(call.result()));
    others.removeIf(
        result ->
            !passes.test(
                prefix.stream().map(c -> c.equals(culprit) ? c.withResult(result) : c).toList()));
    assertThat(
            List.of(
                why.complete() || allowed.size() >= MOST_LISTED,
                passes.test(history.prefix(culprit.returned() - 1).calls()),
                !passes.test(prefix),
                why.proof().contains(culprit),
                !passes.test(why.proof()),
                !passes.test(putBack),
                others.containsAll(allowed),
                !why.complete() || allowed.containsAll(others)))
        .as("%s from %s%n%s%n%s", model, model.initial(), history, why)
        .containsOnly(true);
  }
}
