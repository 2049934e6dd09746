package dev.lockfree.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Models;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;

/** The sweeps agree with the plain definitions where values repeat and many calls overlap. */
class SweepAgreementTest {
  private static final List<String> NAMES =
      List.of(
          "queue",
          "unordered-queue",
          "stack",
          "priority-queue",
          "set",
          "cas-register",
          "kv",
          "mutex",
          "counter");

  static BuiltInModel<?> anyModel(Random random) {
    return Models.named(NAMES.get(random.nextInt(NAMES.size())), null);
  }

  private static RandomHistories histories(BuiltInModel<?> model, Random random) {
    RandomHistories histories = new RandomHistories(model, random).clients(2 + random.nextInt(6));
    boolean distinct = !(model.initial() instanceof List) && random.nextInt(3) == 0;
    histories.values(distinct ? 0 : 1 + random.nextInt(5)).from(random.nextInt(3) - 1);
    return random.nextBoolean() ? histories.without("peek").without("remove") : histories;
  }

  @Property(tries = 3_000, seed = "11")
  void shortHistoriesGetTheVerdictOfBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    History history = histories(model, random).next(3 + random.nextInt(5), 1, true);
    expect(model, history, BruteForce.passes(model, history.calls(), Precedence.REAL_TIME));
  }

  @Property(tries = 1_500, seed = "12")
  void longerHistoriesGetTheVerdictOfThePlainSearch(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    History history = histories(model, random).next(8 + random.nextInt(30), 1, true);
    Answer expected = plainSearch(model, history);
    if (expected != null) {
      expect(model, history, expected.isYes());
    }
  }

  @Property(tries = 150, seed = "13")
  void longLegalHistoriesPass(@ForAll long seed) {
    Random random = new Random(seed);
    BuiltInModel<?> model = anyModel(random);
    if (model.kind() != BuiltInModel.Kind.MUTEX) { // A call that the mutex refuses is not legal.
      expect(model, histories(model, random).legal(200, random.nextInt(3) * 0.03), true);
    }
  }

  @Tag("long")
  @Property(tries = 100_000, seed = "14")
  void manyMoreHistoriesGetTheVerdictOfThePlainSearch(@ForAll long seed) {
    longerHistoriesGetTheVerdictOfThePlainSearch(seed);
  }

  private static Answer plainSearch(BuiltInModel<?> model, History history) {
    Call[] calls = Calls.toArray(history.calls());
    ModelMachine<?> plain = new ModelMachine<>(model, calls, false);
    Budget budget = new Budget(null, null);
    return budget.attempt(10_000, () -> Search.decide(calls, plain, Precedence.REAL_TIME, budget));
  }

  private static void expect(BuiltInModel<?> model, History history, boolean passes) {
    Call[] calls = Calls.toArray(history.calls());
    Answer answer = new DataType<>(model).linearizable(calls, new Budget(null, null));
    assertThat(answer.isYes()).as("%s%n%s", model, history).isEqualTo(passes);
    if (passes) {
      assertThat(isLinearization(model, history, answer.order()))
          .as("%s%n%s", model, history)
          .isTrue();
    } else if (answer.passesBefore() > 0) {
      Answer before = plainSearch(model, history.prefix(answer.passesBefore() - 1));
      assertThat(before == null || before.isYes()).as("%s%n%s", model, history).isTrue();
    }
  }

  private static boolean isLinearization(BuiltInModel<?> model, History history, List<Call> order) {
    int now = 0;
    for (Call call : order) {
      now = Math.max(now, call.invoked());
      if (call.returned() < now) {
        return false;
      }
    }
    return new HashSet<>(order).size() == order.size()
        && history.calls().stream().allMatch(call -> call.isPending() || order.contains(call))
        && BruteForce.isLegal(model, order);
  }
}
