package dev.lockfree.verify.check.proof;

import dev.lockfree.verify.check.graph.Writers;
import dev.lockfree.verify.check.register.RegisterCheck;
import dev.lockfree.verify.check.register.SetCheck;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.BuiltInModel.Kind;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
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
 * gone. So every cut here is one that can only make a history <em>easier</em> to explain:
 *
 * <ul>
 *   <li>dropping all calls on some of a collection's values, or on a set's elements;
 *   <li>dropping the past, and letting the rest start from any state;
 *   <li>dropping a call that changes nothing, or making any call pending;
 *   <li>dropping a pending call that wrote nothing that the others may have read.
 * </ul>
 */
public final class ProofShrinker {
  private static final int WINDOW = 1024;
  private static final int FEW_CALLS = 64;

  private final Model<?> model;
  private final boolean realTime;
  private final Predicate<Call[]> passes;
  private final Budget budget;
  private final @Nullable Kind kind;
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

  // For a collection: what can be dropped, and what always stays.
  private ValueGroups groups = new ValueGroups(new Call[0]);

  private List<Call> pendingRemovals = List.of();

  /** The groups of the last few calls. */
  private Set<Object> latest = Set.of();

  /**
   * Prepares to shrink proofs under one consistency condition.
   *
   * @param realTime whether the condition is linearizability in real time
   * @param passes decides the condition
   */
  public ProofShrinker(Model<?> model, boolean realTime, Predicate<Call[]> passes, Budget budget) {
    this.model = model;
    this.realTime = realTime;
    this.passes = passes;
    this.budget = budget;
    this.kind = model instanceof BuiltInModel<?> builtIn ? builtIn.kind() : null;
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
    return realTime
        && model.initial() instanceof List<?> contents
        && contents.isEmpty()
        && kind != null;
  }

  /** Whether the proof alone shows that the culprit could not have had this result. */
  public boolean rulesOut(Call changed) {
    if (someElements || onlySources) {
      return false;
    }
    if (!isByValue()) {
      return failsQuickly(Calls.replace(calls, changed, changed));
    }
    Set<Object> values = ValueGroups.in(calls);
    values.addAll(latest);
    if (changed.result() != null) {
      values.add(changed.result());
    }
    return failsQuickly(Calls.replace(project(values, changed), changed, changed));
  }

  /** Shrinks the proof, trying first some calls that are likely to be in it. */
  public void shrink(List<Call> likely) {
    // A register in real time is cut at a moment instead, which suits values that repeat.
    boolean register = realTime && hasOneVariable() && kind != Kind.KV;
    if (calls.length > FEW_CALLS
        && (hasOneVariable()
            ? kind != Kind.MUTEX
            : kind == Kind.MULTI_REGISTER || kind == Kind.LIST_APPEND)
        && !register) {
      shrinkWithSources(likely);
      return;
    }
    if (isByValue()) {
      shrinkByValue();
      return;
    }
    if (realTime && kind == Kind.SET) {
      keepFewElements();
    }
    if (realTime && kind != null && (oneElement || hasOneVariable())) {
      dropThePast();
    }
    List<Call> completed =
        Stream.of(calls).filter(c -> !c.isPending() && c.id() != culprit).toList();
    Call[] whole = calls;
    minimize(
        completed,
        kept -> {
          Set<Call> firm = Collections.newSetFromMap(new IdentityHashMap<>());
          firm.addAll(kept);
          return Stream.of(whole)
              .map(
                  call ->
                      call.id() == culprit || firm.contains(call) ? call : Calls.asPending(call))
              .filter(call -> !call.isPending() || kind == null || !Calls.onlyObserves(call))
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

  private boolean hasOneVariable() {
    return kind == Kind.REGISTER
        || kind == Kind.CAS_REGISTER
        || kind == Kind.MUTEX
        || kind == Kind.KV;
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
    return Boolean.TRUE.equals(
        budget.attempt(200_000 + 200L * candidate.length, () -> fails(candidate)));
  }

  private boolean fails(Call[] candidate) {
    if (!fromAnyState) {
      return !passes.test(candidate);
    }
    return kind == Kind.KV
        ? !Search.decide(candidate, new SuffixMachine(candidate), Precedence.REAL_TIME, budget)
            .isYes()
        : RegisterCheck.failsFromAnyState(candidate, budget);
  }

  private void index(Call[] whole) {
    groups = new ValueGroups(whole);
    pendingRemovals =
        groups.others().stream()
            .filter(call -> !Calls.onlyObserves(call))
            .map(Calls::asPending)
            .toList();
    budget.spend(whole.length);
  }

  private Call[] project(Collection<Object> values, @Nullable Call extra) {
    List<Call> kept = new ArrayList<>(pendingRemovals);
    values.forEach(value -> groups.addCalls(value, kept));
    if (extra != null && kept.stream().noneMatch(call -> call.id() == extra.id())) {
      kept.add(extra);
    }
    return Calls.toArray(History.of(kept).calls());
  }

  /** Returns a small part of a collection's history that fails, as early as any; or null. */
  public Call @Nullable [] failingWindow(Call[] whole) {
    if (!isByValue() || whole.length <= 4 * WINDOW) {
      return null;
    }
    index(whole);
    for (int from = 0; from < whole.length; from += WINDOW - WINDOW / 8) {
      Call[] near = Arrays.copyOfRange(whole, from, Math.min(from + WINDOW, whole.length));
      Call[] window = project(ValueGroups.in(near), null);
      if (failsQuickly(window)) {
        return window;
      }
    }
    return null;
  }

  private void shrinkByValue() {
    Call[] whole = calls;
    index(whole);
    latest =
        ValueGroups.in(Arrays.copyOfRange(whole, Math.max(0, whole.length - 64), whole.length));
    for (int length = 16; length < whole.length; length *= 4) {
      Call[] recent = Arrays.copyOfRange(whole, whole.length - length, whole.length);
      if (adopt(project(ValueGroups.in(recent), null))) {
        break;
      }
    }
    Object blamed = ValueGroups.of(Calls.filter(whole, call -> call.id() == culprit)[0]);
    List<Object> others = new ArrayList<>(ValueGroups.in(calls));
    others.remove(blamed);
    Function<List<Object>, Call[]> withBlamed =
        values -> project(Stream.concat(values.stream(), Stream.ofNullable(blamed)).toList(), null);
    adopt(withBlamed.apply(others));
    minimize(others, withBlamed);
  }
}
