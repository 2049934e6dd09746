package dev.lockfree.verify.check;

import dev.lockfree.verify.check.search.Enumerator;
import dev.lockfree.verify.check.search.KeyedMachine;
import dev.lockfree.verify.check.search.Machine;
import dev.lockfree.verify.check.search.ModelMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks histories against a model. A checker never changes, so threads may share one, and making
 * one costs next to nothing.
 *
 * @param <S> the model's state
 */
public final class Checker<S> {
  private static final int MAX_CALLS_TO_LIST = 1000;

  private final Model<S> model;
  private final Consistency consistency;
  private final Precedence precedence;
  private final @Nullable Duration timeLimit;
  private final @Nullable DoubleConsumer progress;

  private Checker(
      Model<S> model,
      Consistency consistency,
      Precedence precedence,
      @Nullable Duration timeLimit,
      @Nullable DoubleConsumer progress) {
    this.model = model;
    this.consistency = consistency;
    this.precedence = precedence;
    this.timeLimit = timeLimit;
    this.progress = progress;
  }

  /** Returns a checker of linearizability in real time, with no time limit. */
  public static <S> Checker<S> of(Model<S> model) {
    return new Checker<>(model, Consistency.LINEARIZABLE, Precedence.REAL_TIME, null, null);
  }

  /**
   * Returns a checker of another condition.
   *
   * @throws IllegalArgumentException if it is causal consistency, and the model is neither a
   *     register nor {@code kv}
   */
  public Checker<S> consistency(Consistency condition) {
    DataType<S> type = new DataType<>(model);
    if (condition.kind() == Consistency.Kind.CAUSAL
        && (type.encoding == null || type.transactional)) {
      throw new IllegalArgumentException(
          "causal consistency is defined only for the models register, cas-register and kv");
    }
    return new Checker<>(model, condition, precedence, timeLimit, progress);
  }

  /** Returns a checker that uses {@code order}, such as happens-before, in place of real time. */
  public Checker<S> precedence(Precedence order) {
    return new Checker<>(model, consistency, order, timeLimit, progress);
  }

  /** Returns a checker that gives up on a history after {@code limit}, explanation included. */
  public Checker<S> timeLimit(Duration limit) {
    return new Checker<>(model, consistency, precedence, limit, progress);
  }

  /**
   * Returns a checker that tells {@code listener}, about ten times a second and on the checking
   * thread, the largest share of the history (0 to 1) that it has put in order.
   */
  public Checker<S> onProgress(DoubleConsumer listener) {
    return new Checker<>(model, consistency, precedence, timeLimit, listener);
  }

  /**
   * Checks a history. A time limit or a full heap gives {@link Verdict.Unknown}.
   *
   * @throws IllegalArgumentException if a built-in model has no such operation as some call makes
   */
  public Verdict check(History history) {
    if (Drains.occur(history, model)) {
      return checkDrains(history);
    }
    Call[] calls = validated(history);
    Decider<S> decider = decider();
    long start = timeLimit == null ? 0 : System.nanoTime();
    return verdict(
        () -> {
          Answer answer = decider.decideAndReplay(calls);
          if (answer.isYes()) {
            return pass(answer);
          }
          Explainer<S> explainer =
              new Explainer<>(decider, answer, calls, history.aborted(), left(start));
          return new Verdict.Fail(explainer::explanation, explainer::anomalies);
        });
  }

  private Verdict checkDrains(History history) {
    long start = System.nanoTime();
    return new Drains(history, new DataType<>(model), consistency, precedence)
        .check(
            (dequeues, order) ->
                new Checker<>(model, consistency, order, left(start), progress).check(dequeues));
  }

  private @Nullable Duration left(long start) {
    return timeLimit == null ? null : timeLimit.minusNanos(System.nanoTime() - start);
  }

  /**
   * Checks a history of one object that ended with some of its pending calls blocked for ever. It
   * passes if some order of the other calls leaves a state in which the model blocks them all.
   */
  public Verdict checkStuck(History history, Collection<Call> stuck) {
    Verdict plain = check(history);
    if (stuck.isEmpty() || !(plain instanceof Verdict.Pass)) {
      return plain;
    }
    Call[] calls = Calls.filter(validated(history), call -> !stuck.contains(call));
    Predicate<S> blocks =
        state ->
            stuck.stream()
                .allMatch(call -> model.step(state, call.thread(), call.invocation()).isEmpty());
    Explanation why = new Explanation(stuck.iterator().next(), List.of(), history.calls(), true);
    return verdict(
        () -> {
          Decider<S> decider = decider();
          Answer answer = searchFor(calls, blocks);
          return answer.isYes()
              ? pass(decider.replayed(answer, calls, decider.loosestOrder()))
              : new Verdict.Fail(() -> why);
        });
  }

  /**
   * Returns the states in which a history of one object can leave it: Herlihy and Wing's linearized
   * values. There are none if it fails. See {@link History#prefix} for earlier moments.
   *
   * @throws IllegalStateException if the time limit is reached
   */
  public Set<S> possibleStates(History history) {
    Set<S> states = new LinkedHashSet<>();
    Predicate<S> collect =
        state -> {
          states.add(state);
          return false;
        };
    listing(() -> searchFor(validated(history), collect));
    return states;
  }

  /**
   * Returns every legal order that keeps this checker's precedence, with and without each pending
   * call. Their number grows exponentially.
   *
   * @throws IllegalArgumentException if there are more than 1,000 calls
   * @throws IllegalStateException if the time limit is reached
   */
  public List<List<Call>> linearizations(History history) {
    if (history.size() > MAX_CALLS_TO_LIST) {
      throw new IllegalArgumentException(
          "orders are listed for up to " + MAX_CALLS_TO_LIST + " calls, not " + history.size());
    }
    Call[] calls = validated(history);
    Decider<S> decider = decider();
    Machine<?> machine = KeyedMachine.of(new ModelMachine<>(model, calls), calls);
    return listing(
        () ->
            new Enumerator<>(calls, machine, decider.loosestOrder(), decider.budget)
                .linearizations());
  }

  private Decider<S> decider() {
    return new Decider<>(
        new DataType<>(model), consistency, precedence, new Budget(timeLimit, progress));
  }

  /** The fast algorithms never step the model, so it gets its chance to object here. */
  private Call[] validated(History history) {
    if (Drains.occur(history, model)) {
      throw new IllegalArgumentException("a drain is many steps, so it can only be checked");
    }
    Call[] calls = Calls.toArray(history.calls());
    if (model instanceof BuiltInModel<S> builtIn) {
      for (Call call : calls) {
        builtIn.validate(call.invocation());
      }
    }
    return calls;
  }

  private Answer searchFor(Call[] calls, Predicate<S> goal) {
    if (!Calls.haveOneKey(calls)) {
      throw new IllegalArgumentException("the history must be of one object, but has several keys");
    }
    Decider<S> decider = decider();
    return Search.decide(
        calls,
        new ModelMachine<>(model, calls, false),
        goal,
        decider.loosestOrder(),
        decider.budget);
  }

  private static Verdict pass(Answer replayed) {
    return new Verdict.Pass(() -> Optional.ofNullable(replayed.order()));
  }

  private static Verdict verdict(Supplier<Verdict> work) {
    try {
      return work.get();
    } catch (Budget.Exhausted e) {
      return new Verdict.Unknown(String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      return new Verdict.Unknown("the heap is full");
    }
  }

  private static <T> T listing(Supplier<T> work) {
    try {
      return work.get();
    } catch (Budget.Exhausted e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }
}
