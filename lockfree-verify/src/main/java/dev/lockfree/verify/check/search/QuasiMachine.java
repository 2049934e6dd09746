package dev.lockfree.verify.check.search;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.replay.Replay;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Quasi-linearizability (Afek, Korland and Yanovsky, OPODIS 2010). The search gives calls in an
 * order that keeps real time, and this holds a few back, to apply each within a bound of its place.
 */
public record QuasiMachine<S>(Machine<S> inner, int bound, Budget budget)
    implements Machine<QuasiMachine.State<S>> {
  /** The model's state, and the calls held back, each with how many came after it. */
  record State<S>(S inner, List<Held> held) {}

  record Held(int call, int age) {}

  /** Decides one object. The order behind a yes is the legal one. */
  public static <S> Answer decide(
      Call[] calls, Model<S> model, int bound, Precedence precedence, Budget budget) {
    QuasiMachine<S> machine = new QuasiMachine<>(new ModelMachine<>(model, calls), bound, budget);
    Answer answer = Search.decide(calls, machine, machine::accepts, precedence, budget);
    Answer.Order legal =
        () -> {
          List<Call> order = requireNonNull(answer.order());
          return Replay.keeps(order, precedence) ? legalNear(order, model, bound, budget) : null;
        };
    return answer.isYes() ? Answer.yes(legal) : Answer.NO;
  }

  /** Returns a legal order in which no call is more than the bound from its place in this one. */
  private static @Nullable List<Call> legalNear(
      List<Call> order, Model<?> model, int bound, Budget budget) {
    Call[] placed = new Call[order.size()];
    int reach = Math.min(bound, placed.length);
    Arrays.setAll(placed, i -> order.get(i).withPositions(i, i + 2 * reach + 1));
    Machine<?> machine = new NearbyMachine<>(new ModelMachine<>(model, placed), reach);
    Answer near = Search.decide(placed, machine, Precedence.REAL_TIME, budget);
    return near.isYes()
        ? requireNonNull(near.order()).stream().map(call -> order.get(call.invoked())).toList()
        : null;
  }

  @Override
  public State<S> initial() {
    return new State<>(inner.initial(), List.of());
  }

  @Override
  public List<State<S>> after(State<S> state, int call) {
    State<S> longer = aged(state);
    longer.held.add(new Held(call, 0));
    // The place being filled is the bound behind the newest call, which is thus never too early.
    return longer.held.size() > bound ? applyOne(longer) : List.of(longer);
  }

  private State<S> aged(State<S> state) {
    List<Held> held = new ArrayList<>();
    state.held.forEach(each -> held.add(new Held(each.call, each.age + 1)));
    return new State<>(state.inner, held);
  }

  private List<State<S>> applyOne(State<S> state) {
    List<State<S>> results = new ArrayList<>();
    int choices = state.held.get(0).age >= 2L * bound ? 1 : state.held.size();
    for (int i = 0; i < choices; i++) {
      budget.step();
      List<Held> rest = new ArrayList<>(state.held);
      for (S next : inner.after(state.inner, rest.remove(i).call)) {
        results.add(new State<>(next, rest));
      }
    }
    return results;
  }

  /** Whether the calls that are still held back can all be applied. */
  private boolean accepts(State<S> state) {
    // With fewer calls than the bound, ages run behind places, but then no call can be too late.
    Set<State<S>> states = Set.of(state);
    for (int left = state.held.size(); left > 0; left--) {
      Set<State<S>> next = new HashSet<>();
      states.forEach(each -> next.addAll(applyOne(aged(each))));
      states = next;
    }
    return !states.isEmpty();
  }

  @Override
  public boolean ignoresThreads() {
    return inner.ignoresThreads();
  }

  /** Lets each call take effect only within a bound of its index. */
  private record NearbyMachine<S>(Machine<S> inner, int bound)
      implements Machine<Map.Entry<Integer, S>> {
    @Override
    public Map.Entry<Integer, S> initial() {
      return Map.entry(0, inner.initial());
    }

    @Override
    public List<Map.Entry<Integer, S>> after(Map.Entry<Integer, S> state, int call) {
      int place = state.getKey();
      return Math.abs(place - call) > bound
          ? List.of()
          : inner.after(state.getValue(), call).stream()
              .map(next -> Map.entry(place + 1, next))
              .toList();
    }
  }
}
