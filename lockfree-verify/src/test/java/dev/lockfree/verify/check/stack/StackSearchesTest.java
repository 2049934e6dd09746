package dev.lockfree.verify.check.stack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.BruteForce;
import dev.lockfree.verify.check.RandomHistories;
import dev.lockfree.verify.check.collection.Operations;
import dev.lockfree.verify.check.replay.Replay;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Models;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;

/** A stack's two searches take turns, so each is tested alone, and stopped again and again. */
class StackSearchesTest {
  private static final BuiltInModel<?> STACK = Models.named("stack", null);

  private static RandomHistories histories(Random random, int values) {
    return new RandomHistories(STACK, random)
        .without("peek")
        .clients(2 + random.nextInt(6))
        .values(values);
  }

  @Property(tries = 1_000, seed = "1")
  void shortHistoriesGetTheVerdictOfBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    History history = histories(random, 1 + random.nextInt(3)).next(3 + random.nextInt(6), 1, true);
    expect(history, BruteForce.passes(STACK, history.calls(), Precedence.REAL_TIME));
  }

  @Property(tries = 200, seed = "2")
  void bothAgreeOnLongerHistories(@ForAll long seed) {
    Random random = new Random(seed);
    History history =
        histories(random, 1 + random.nextInt(6)).next(10 + random.nextInt(30), 1, true);
    expect(history, sweep(Calls.toArray(history.calls())) != null);
  }

  @Tag("long")
  @Property(tries = 100_000, seed = "3")
  void manyMoreHistoriesGetTheSameVerdict(@ForAll long seed) {
    shortHistoriesGetTheVerdictOfBruteForce(seed);
    bothAgreeOnLongerHistories(seed);
  }

  @Property(tries = 3, seed = "4")
  void aMatchingIsFoundInALongHistoryWithManyValuesAndLostCalls(@ForAll long seed) {
    History history = histories(new Random(seed), 50).clients(10).legal(1_000, 0.02);
    Call[] calls = Calls.toArray(history.calls());
    assertThat(isLegal(match(calls), calls)).isTrue();
  }

  private static void expect(History history, boolean passes) {
    Call[] calls = Calls.toArray(history.calls());
    for (List<Call> order : Arrays.asList(sweep(calls), match(calls))) {
      assertThat(order != null).as("%s", history).isEqualTo(passes);
      assertThat(order == null || isLegal(order, calls)).as("%s", history).isTrue();
    }
  }

  private static boolean isLegal(List<Call> order, Call[] calls) {
    return new Replay<>(STACK, null, new Budget(null, null))
        .confirms(order, calls, Precedence.REAL_TIME);
  }

  private static List<Call> sweep(Call[] calls) {
    Budget budget = new Budget(null, null);
    StackSweep sweep = new StackSweep(Operations.of(calls, false), budget);
    BeamSearch<StackSweep.Stacks> search = new BeamSearch<>(sweep, 2, budget);
    return inTurns(
        budget,
        () -> {
          StackSweep.Stacks survivor = search.run((step, allowance) -> false);
          return survivor == null
              ? Answer.NO
              : Answer.yes(() -> Calls.select(calls, sweep.order(survivor, search)));
        });
  }

  private static List<Call> match(Call[] calls) {
    Budget budget = new Budget(null, null);
    return inTurns(budget, new StackMatching(Operations.of(calls, false), budget)::confirm);
  }

  private static List<Call> inTurns(Budget budget, Budget.Attempt<Answer> search) {
    Answer answer = null;
    for (long turn = 50; answer == null; turn *= 2) {
      answer = budget.attempt(turn, search);
    }
    return answer.isYes() ? answer.order() : null;
  }
}
