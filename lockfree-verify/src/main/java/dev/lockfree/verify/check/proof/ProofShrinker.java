package dev.lockfree.verify.check.proof;

import dev.lockfree.verify.check.graph.Writers;
import dev.lockfree.verify.check.register.RegisterCheck;
import dev.lockfree.verify.check.set.SetCheck;
import dev.lockfree.verify.check.set.SetElements;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a failing history down to the few calls that prove it.
 *
 * <p>Just dropping calls could make a failure of its own, as when the write that a read saw is
 * gone. So every cut here is one that can only make a history <em>easier</em> to explain. Dropping
 * a call that changes nothing, or making any call pending, is such a cut for every model, and a
 * model may allow more.
 */
public final class ProofShrinker {
  /** The cuts that only some models allow. */
  public enum Cut {
    /** Dropping all calls on some values of a collection that starts empty. */
    VALUES,
    /** Dropping all calls on some elements of a set. */
    ELEMENTS,
    /** Dropping the past of a register, and letting the rest start from any state. */
    PAST,
    /** Dropping a pending call that wrote nothing that the others may have read. */
    SOURCES
  }

  private static final int WINDOW = 1024;
  private static final int FEW_CALLS = 64;

  private final Model<?> model;
  private final Set<Cut> cuts;
  private final Predicate<Call[]> passes;
  private final Budget budget;

  private Call[] calls = {};
  private int culprit;
  private boolean fromAnyState;

  // For a set, whether the proof is about some of its elements, and about just one.
  private boolean someElements;
  private boolean oneElement;

  /**
   * For registers, lists and strings, whether only the writes that the proof's calls read are left.
   */
  private boolean onlySources;

  /** For a collection, what can be dropped. */
  private ValueGroups groups = new ValueGroups(new Call[0]);

  /** The groups of the last few calls. */
  private Set<Object> latest = Set.of();

  /** Takes the cuts that the model allows under a condition, and what decides that condition. */
  public ProofShrinker(Model<?> model, Set<Cut> cuts, Predicate<Call[]> passes, Budget budget) {
    this.model = model;
    this.cuts = cuts;
    this.passes = passes;
    this.budget = budget;
  }

  public void start(Call[] failing, Call blamed) {
    calls = failing;
    culprit = blamed.id();
  }

  /** The calls to show. Pending ones are left out unless a collection's value came from one. */
  public Call[] proof() {
    return Calls.filter(calls, call -> !call.isPending() || (isByValue() && Calls.isAdd(call)));
  }

  private boolean isByValue() {
    return cuts.contains(Cut.VALUES);
  }

  /** Whether the proof alone shows that the culprit could not have had this result. */
  public boolean rulesOut(Call changed) {
    if (someElements || onlySources) {
      return false;
    }
    if (!isByValue()) {
      return failsQuickly(Calls.replace(calls, changed));
    }
    Set<Object> values = ValueGroups.in(calls);
    values.addAll(latest);
    if (changed.result() != null) {
      values.add(changed.result());
    }
    return failsQuickly(Calls.replace(groups.project(values, changed), changed));
  }

  /** Shrinks the proof, trying first some calls that are likely to be in it. */
  public void shrink(List<Call> likely) {
    if (calls.length > FEW_CALLS && cuts.contains(Cut.SOURCES)) {
      shrinkWithSources(likely);
      return;
    }
    if (isByValue()) {
      shrinkByValue();
      return;
    }
    if (cuts.contains(Cut.ELEMENTS)) {
      keepFewElements();
    }
    if (oneElement || cuts.contains(Cut.PAST)) {
      dropThePast();
    }
    List<Call> completed =
        Stream.of(calls).filter(c -> !c.isPending() && c.id() != culprit).toList();
    Call[] whole = calls;
    boolean builtIn = model instanceof BuiltInModel;
    minimize(
        completed,
        kept -> {
          Set<Call> firm = Collections.newSetFromMap(new IdentityHashMap<>());
          firm.addAll(kept);
          return Stream.of(whole)
              .map(
                  call ->
                      call.id() == culprit || firm.contains(call) ? call : Calls.asPending(call))
              .filter(call -> !call.isPending() || !builtIn || !Calls.onlyObserves(call))
              .toArray(Call[]::new);
        });
  }

  /** Each trial holds just the calls kept and their sources, so costs little in a long history. */
  private void shrinkWithSources(List<Call> likely) {
    Call[] whole = calls;
    budget.spend(8L * whole.length);
    Writers writers = new Writers(List.of(whole));
    Call blamed = Calls.filter(whole, call -> call.id() == culprit)[0];
    List<Call> others = new ArrayList<>(Calls.select(whole, Calls.byReturn(whole)));
    others.remove(blamed);
    Function<List<Call>, Call[]> history =
        kept ->
            writers.withSources(Stream.concat(kept.stream(), Stream.of(blamed)).toList(), budget);
    onlySources = true;
    List<Call> kept = Calls.originalsOf(Calls.toArray(likely), Calls.toArray(others));
    for (int length = 4; !adopt(history.apply(kept)) && kept.size() < others.size(); length *= 4) {
      kept = others.subList(Math.max(0, others.size() - length), others.size());
    }
    minimize(kept, history);
  }

  /** Keeps the fewest elements that fail together: one, unless two reads contradict each other. */
  private void keepFewElements() {
    Set<?> initial = (Set<?>) model.initial();
    SetElements set = new SetElements(calls, initial, budget);
    List<Optional<Object>> suspects = set.bySuspicion(culprit);
    for (int count = 1; count < 4L * suspects.size(); count *= 4) {
      List<Optional<Object>> some = suspects.subList(0, Math.min(count, suspects.size()));
      if (adopt(set.keeping(some))) {
        someElements = true;
        List<Optional<Object>> fewest = minimize(some, set::keeping);
        if (fewest.size() == 1) {
          calls = new SetCheck(calls, initial, budget).part(fewest.get(0).orElse(null));
          oneElement = true;
        }
        return;
      }
    }
  }

  /** Calls that straddle the cut become pending, since they may have come before it. */
  private void dropThePast() {
    Call[] whole = calls;
    fromAnyState = true;
    boolean found = false;
    try {
      for (int length = 2; length < whole.length && !found; length += 1 + length / 2) {
        int start = whole[whole.length - length].invoked();
        Call[] recent =
            Stream.of(whole)
                .filter(call -> call.returned() >= start)
                .map(call -> call.invoked() < start ? Calls.asPending(call) : call)
                .toArray(Call[]::new);
        found = adopt(recent);
      }
    } finally {
      fromAnyState = found;
    }
  }

  /** Removes ever smaller runs of items for as long as what is left still fails. */
  private <T> List<T> minimize(List<T> items, Function<List<T>, Call[]> history) {
    List<T> kept = items;
    for (int run = Integer.highestOneBit(kept.size()); run > 0; run /= 2) {
      for (int from = 0; from < kept.size(); ) {
        List<T> fewer = new ArrayList<>(kept);
        fewer.subList(from, Math.min(from + run, fewer.size())).clear();
        if (adopt(history.apply(fewer))) {
          kept = fewer;
        } else {
          from += run;
        }
      }
    }
    return kept;
  }

  private boolean adopt(Call[] candidate) {
    boolean fails = failsQuickly(candidate);
    calls = fails ? candidate : calls;
    return fails;
  }

  /** A history with more pending calls may be much harder, and is then not worth the wait. */
  private boolean failsQuickly(Call[] candidate) {
    budget.spend(candidate.length);
    Budget.Attempt<Boolean> fails =
        () ->
            fromAnyState
                ? RegisterCheck.failsFromAnyState(candidate, budget)
                : !passes.test(candidate);
    return Boolean.TRUE.equals(budget.attempt(200_000 + 200L * candidate.length, fails));
  }

  /** Returns a small part of a collection's history that fails, as early as any; or null. */
  public Call @Nullable [] failingWindow(Call[] whole) {
    if (!isByValue() || whole.length <= 4 * WINDOW) {
      return null;
    }
    groups = new ValueGroups(whole);
    budget.spend(whole.length);
    for (int from = 0; from < whole.length; from += WINDOW - WINDOW / 8) {
      Call[] near = Arrays.copyOfRange(whole, from, Math.min(from + WINDOW, whole.length));
      Call[] window = groups.project(ValueGroups.in(near), null);
      if (failsQuickly(window)) {
        return window;
      }
    }
    return null;
  }

  private void shrinkByValue() {
    Call[] whole = calls;
    groups = new ValueGroups(whole);
    budget.spend(whole.length);
    latest =
        ValueGroups.in(Arrays.copyOfRange(whole, Math.max(0, whole.length - 64), whole.length));
    for (int length = 16; length < whole.length; length *= 4) {
      Call[] recent = Arrays.copyOfRange(whole, whole.length - length, whole.length);
      if (adopt(groups.project(ValueGroups.in(recent), null))) {
        break;
      }
    }
    Object blamed = ValueGroups.of(Calls.filter(whole, call -> call.id() == culprit)[0]);
    List<Object> others = new ArrayList<>(ValueGroups.in(calls));
    others.remove(blamed);
    Function<List<Object>, Call[]> withBlamed =
        values ->
            groups.project(
                Stream.concat(values.stream(), Stream.ofNullable(blamed)).toList(), null);
    adopt(withBlamed.apply(others));
    minimize(others, withBlamed);
  }
}
