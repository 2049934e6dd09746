package dev.lockfree.verify.check;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The replay accepts exactly the orders that the definitions do, and a pass depends on it. */
class ReplayTest {
  @Property(tries = 2_000, seed = "1")
  void agreesWithTheDefinitionsOnOrdersThatAreNearlyRight(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names =
        List.of(
            "queue",
            "unordered-queue",
            "stack",
            "priority-queue",
            "set",
            "cas-register",
            "kv",
            "mutex",
            "rw-register",
            "list-append");
    String name = names.get(random.nextInt(names.size()));
    boolean filled = name.matches(".*queue|stack|set") && random.nextInt(4) == 0;
    BuiltInModel<?> model = Models.named(name, filled ? List.of(1, 0) : null);
    History history =
        model.operations().contains("txn")
            ? new RandomTransactions(model, random, true).next(5)
            : new RandomHistories(model, random)
                .next(2 + random.nextInt(9), 1 + random.nextInt(2), true);
    if (history.calls().stream().anyMatch(call -> call.invocation().operation().equals("drain"))) {
      return; // It is replayed as its dequeues.
    }
    List<Call> order =
        new ArrayList<>(
            Checker.of(model).check(history) instanceof Verdict.Pass pass
                ? pass.order().orElseThrow()
                : history.calls());
    if (order.size() > 1) {
      int index = random.nextInt(order.size() - 1);
      switch (random.nextInt(6)) {
        case 0 -> order.remove(index);
        case 1 -> order.add(index, history.calls().get(random.nextInt(history.size())));
        default -> Collections.swap(order, index, index + 1);
      }
    }
    Precedence precedence =
        List.of(
                Precedence.REAL_TIME,
                Precedence.PROGRAM_ORDER,
                Precedence.NONE,
                (a, b) -> a.returned() + 2L < b.invoked())
            .get(random.nextInt(4));
    boolean right =
        BruteForce.isLegal(model, order)
            && history.calls().stream().allMatch(call -> call.isPending() || order.contains(call));
    for (int i = 0; i < order.size(); i++) {
      for (int j = 0; j < i; j++) {
        right &= order.get(i) != order.get(j) && !precedence.precedes(order.get(i), order.get(j));
      }
    }
    Call[] calls = Calls.toArray(history.calls());
    assertThat(
            new DataType<>(model).replay(new Budget(null, null)).confirms(order, calls, precedence))
        .as("%s %s%n%s", model, precedence, order)
        .isEqualTo(right);
  }

  @Test
  void anOrderThatDoesNotReplayIsNoPass() {
    Model<Integer> changesItsMind =
        new Model<>() {
          private int steps;

          @Override
          public Integer initial() {
            return 0;
          }

          @Override
          public List<Step<Integer>> step(Integer state, int thread, Invocation invocation) {
            return Step.only(steps++, state);
          }
        };
    History history = History.builder().call(0, Invocation.of("next"), 0).build();
    assertThat(Checker.of(changesItsMind).check(history))
        .isInstanceOfSatisfying(
            Verdict.Unknown.class, unknown -> assertThat(unknown.reason()).contains("replayed"));
  }

  @Test
  void theOrderBehindQuasiLinearizabilityIsTheLegalOne() {
    History history =
        History.builder()
            .call(0, Invocation.of("enqueue", "x"), null)
            .call(0, Invocation.of("enqueue", "y"), null)
            .call(0, Invocation.of("dequeue"), "y")
            .build();
    Verdict verdict = Checker.of(Models.queue()).consistency(Consistency.quasi(1)).check(history);
    assertThat(((Verdict.Pass) verdict).order().orElseThrow())
        .extracting(Call::id)
        .containsExactly(1, 0, 2);
  }
}
