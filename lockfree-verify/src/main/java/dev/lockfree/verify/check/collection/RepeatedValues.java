package dev.lockfree.verify.check.collection;

import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.check.sweep.BeamSearch;
import dev.lockfree.verify.check.sweep.Configuration;
import dev.lockfree.verify.history.Call;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Decides a collection in which values repeat, by a beam search over the sweep for its kind. A dead
 * end is refuted by counting copies, or by the history of just one or two of the values near it.
 */
final class RepeatedValues<C extends Configuration<C>> {
  private static final int NEAR_VALUES = 24;
  private static final int FEW_VALUES = 12;
  private static final long LEAST_TURN = 10_000;
  private static final long TURN_FOR_EACH_CALL = 500;

  private final Operations operations;
  private final Discipline discipline;
  private final CollectionSweep<C> sweep;
  private final BeamSearch<C> search;
  private final Budget budget;

  /** The pairs of values whose own history passes. */
  private final Set<List<Integer>> cleared = new HashSet<>();

  private RepeatedValues(
      Operations operations, Discipline discipline, CollectionSweep<C> sweep, Budget budget) {
    this.operations = operations;
    this.discipline = discipline;
    this.sweep = sweep;
    this.budget = budget;
    search = new BeamSearch<>(sweep, sweep.firstWidth(), budget);
    budget.spend(8L * operations.calls.length);
  }

  private static RepeatedValues<?> of(Operations operations, Discipline discipline, Budget budget) {
    return new RepeatedValues<>(
        operations, discipline, discipline.sweep(operations, budget), budget);
  }

  /** With {@code refuted}, the history is known to fail, and only the place is not. */
  static Answer decide(Call[] calls, Discipline discipline, boolean refuted, Budget budget) {
    Operations operations = Operations.of(calls, discipline.isSorted());
    if (operations == null) {
      return refuted ? Answer.NO : Answer.UNDECIDED;
    }
    return refuted || !hasEnoughCopies(operations)
        ? Answer.no(() -> of(operations, discipline, budget).locate())
        : of(operations, discipline, budget).decideInTurns();
  }

  /** Whether, by each return, every value has been added as often as it has been removed. */
  private static boolean hasEnoughCopies(Operations operations) {
    Call[] calls = operations.calls;
    int[] copies = new int[operations.nothing];
    int invoked = 0;
    for (int call : Calls.byReturn(calls)) {
      for (; invoked < calls.length && calls[invoked].invoked() <= calls[call].returned(); ) {
        if (operations.isAdd(invoked++)) {
          copies[operations.value[invoked - 1]]++;
        }
      }
      if (operations.removes(call) && --copies[operations.value[call]] < 0) {
        return false;
      }
    }
    return true;
  }

  private int locate() {
    search.runToDeadEnd();
    return sweep.passesBefore(search.furthest());
  }

  /** A sweep suits few values and a confirmer many, so the likelier gets longer turns. */
  private Answer decideInTurns() {
    Supplier<Budget.Attempt<Answer>> confirmer = discipline.confirmer(operations, budget);
    if (confirmer == null) {
      return decide();
    }
    long first = LEAST_TURN + TURN_FOR_EACH_CALL * operations.calls.length;
    boolean few = operations.nothing <= FEW_VALUES;
    Answer answer = few ? budget.attempt(first, this::decide) : null;
    if (answer != null) {
      return answer;
    }
    Budget.Attempt<Answer> confirm = confirmer.get();
    for (long turn = first; answer == null; turn += turn / 2) {
      answer = budget.attempt(few ? turn / 4 : turn, confirm);
      if (answer == null) {
        answer = budget.attempt(few ? turn : turn / 2, this::decide);
      }
    }
    return answer.isDecided() ? answer : decide();
  }

  private Answer decide() {
    C survivor = search.run(this::refutes);
    return survivor == null
        ? Answer.no(sweep.passesBefore(search.furthest()))
        : Answer.yes(() -> Calls.select(operations.calls, sweep.order(survivor, search)));
  }

  private boolean refutes(int step, long allowance) {
    Boolean relaxed =
        sweep.isWorthRelaxing()
            ? budget.attempt(allowance / 2, () -> BeamSearch.refutes(sweep, step + 1, budget))
            : null;
    if (Boolean.TRUE.equals(relaxed)) {
      return true;
    }
    long least = 64L * operations.calls.length;
    if (operations.nothing <= 2 || allowance < least) {
      return false;
    }
    int[] near = valuesNear(sweep.passesBefore(step));
    long share = Math.max(least, allowance / (2L * near.length + 1));
    for (int i = 0; i < near.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (failsAlone(Math.min(near[i], near[j]), Math.max(near[i], near[j]), share)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean failsAlone(int one, int other, long share) {
    if (cleared.contains(List.of(one, other))) {
      return false;
    }
    budget.spend(operations.calls.length / 4);
    Answer answer =
        budget.attempt(
            share, () -> of(operations.keeping(one, other), discipline, budget).decide());
    if (answer != null && answer.isYes()) {
      cleared.add(List.of(one, other));
    }
    return answer != null && !answer.isYes();
  }

  /** The values of the calls that return nearest to a position, the nearest first. */
  private int[] valuesNear(int position) {
    Call[] calls = operations.calls;
    int[] nearest =
        Ints.sortedBy(Calls.byReturn(calls), call -> Math.abs(calls[call].returned() - position));
    return Arrays.stream(nearest)
        .map(call -> operations.value[call])
        .filter(value -> value != operations.nothing)
        .distinct()
        .limit(NEAR_VALUES)
        .toArray();
  }
}
