package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Model;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks histories against a model. A checker never changes, so threads may share one, and making
 * one costs next to nothing.
 *
 * @param <S> the model's state
 */
public final class Checker<S> {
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

  /** Returns a checker of another condition. */
  public Checker<S> consistency(Consistency condition) {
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

  /** Checks a history. */
  public Verdict check(History history) {
    return checkStuck(history, List.of());
  }

  /** Checks a history that ended with some pending calls blocked for ever. */
  public Verdict checkStuck(History history, Collection<Call> stuck) {
    List<Call> rest = new ArrayList<>(history.calls());
    rest.removeAll(stuck);
    Call[] calls = Calls.toArray(rest);
    Machine<S> inner = new ModelMachine<>(model, calls);
    Machine<S> blocking =
        new Machine<>() {
          @Override
          public S initial() {
            return inner.initial();
          }

          @Override
          public List<S> after(S state, int call) {
            return inner.after(state, call);
          }

          @Override
          public boolean accepts(S state) {
            return stuck.stream()
                .allMatch(call -> model.step(state, call.thread(), call.invocation()).isEmpty());
          }
        };
    Precedence order =
        consistency.kind() == Consistency.Kind.SEQUENTIAL ? Precedence.PROGRAM_ORDER : precedence;
    if (consistency.kind() != Consistency.Kind.SEQUENTIAL
        && consistency.kind() != Consistency.Kind.LINEARIZABLE) {
      return new Verdict.Unknown(consistency + " is not supported");
    }
    try {
      Machine<?> machine = Calls.haveOneKey(calls) ? blocking : new KeyedMachine<>(inner, calls);
      int[] found = new Search<>(calls, machine, order, new Budget(timeLimit, progress)).run();
      if (found != null) {
        return new Verdict.Pass(() -> Optional.of(Calls.select(calls, found)));
      }
      return new Verdict.Fail(
          () -> {
            int[] returns = Calls.byReturn(calls);
            Call last =
                stuck.isEmpty() ? calls[returns[returns.length - 1]] : stuck.iterator().next();
            return new Explanation(last, List.of(), history.calls(), false);
          });
    } catch (Budget.Exhausted e) {
      return new Verdict.Unknown(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the states in which a history can leave its object; none if it fails. */
  public Set<S> possibleStates(History history) {
    Call[] calls = Calls.toArray(history.calls());
    Machine<S> inner = new ModelMachine<>(model, calls);
    Set<S> states = new LinkedHashSet<>();
    Machine<S> collector =
        new Machine<>() {
          @Override
          public S initial() {
            return inner.initial();
          }

          @Override
          public List<S> after(S state, int call) {
            return inner.after(state, call);
          }

          @Override
          public boolean accepts(S state) {
            states.add(state);
            return false;
          }
        };
    new Search<>(calls, collector, precedence, new Budget(timeLimit, progress)).run();
    return states;
  }
}
