package dev.lockfree.verify.check;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.BuiltInModel.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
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
 *   <li>dropping a call that changes nothing, or making any call pending.
 * </ul>
 */
final class Prover<S> {
  private static final int WINDOW = 1024;

  private final Decider<S> decider;
  private final Budget budget;
  private final @Nullable Kind kind;
  private Call[] calls = {};
  private int culprit;
  private boolean fromAnyState;

  /** For a set, the one element that the proof is about. */
  private boolean oneElement;

  // For a collection: what can be dropped, and what always stays.
  private Units units = new Units(new Call[0]);

  private List<Call> pendingRemovals = List.of();

  /** The units of the last few calls. */
  private Set<Object> latest = Set.of();

  Prover(Decider<S> decider) {
    this.decider = decider;
    this.budget = decider.budget;
    this.kind = decider.model instanceof BuiltInModel<S> builtIn ? builtIn.kind() : null;
  }

  /** Runs a stage, and returns whether it finished. */
  boolean tryWithin(long steps, Runnable stage) {
    try {
      Budget.Attempt<Boolean> attempt =
          () -> {
            stage.run();
            return true;
          };
      return budget.attempt(steps, attempt) != null;
    } catch (Budget.Exhausted | OutOfMemoryError e) {
      return false;
    }
  }

  boolean failsWithin(long steps, Call[] some) {
    boolean[] failed = {false};
    return tryWithin(steps, () -> failed[0] = !decider.decide(some).isYes()) && failed[0];
  }

  void start(Call[] failing, Call blamed) {
    calls = failing;
    culprit = blamed.id();
  }

  /** The calls to show. Pending ones are left out unless a collection's value came from one. */
  Call[] proof() {
    return Calls.filter(calls, call -> !call.isPending() || (isByValue() && Lifetimes.isAdd(call)));
  }

  private boolean isByValue() {
    return decider.isRealTime()
        && decider.model.initial() instanceof List<?> contents
        && contents.isEmpty()
        && kind != null;
  }

  /** Whether the proof alone shows that the culprit could not have had this result. */
  boolean rulesOut(Call changed) {
    if (oneElement) {
      return false;
    }
    if (!isByValue()) {
      return failsQuickly(Calls.replace(calls, changed, changed));
    }
    Set<Object> values = Units.in(calls);
    values.addAll(latest);
    if (changed.result() != null) {
      values.add(changed.result());
    }
    return failsQuickly(Calls.replace(project(values, changed), changed, changed));
  }

  void shrink() {
    if (isByValue()) {
      shrinkByValue();
      return;
    }
    if (decider.isRealTime() && kind == Kind.SET) {
      keepOneElement();
    }
    if (decider.isRealTime() && kind != null && (oneElement || hasOneVariable())) {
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
                  call -> call.id() == culprit || firm.contains(call) ? call : decider.weaken(call))
              .filter(call -> !call.isPending() || kind == null || !Calls.onlyObserves(call))
              .toArray(Call[]::new);
        });
  }

  private boolean hasOneVariable() {
    return kind == Kind.REGISTER
        || kind == Kind.CAS_REGISTER
        || kind == Kind.MUTEX
        || kind == Kind.KV;
  }

  private void keepOneElement() {
    for (Call[] part : decider.realTime.set(calls).parts()) {
      if (!decider.decide(part).isYes()) {
        calls = part;
        oneElement = true;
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
                .map(call -> call.invoked() < start ? decider.weaken(call) : call)
                .toArray(Call[]::new);
        found = adopt(recent);
      }
    } finally {
      fromAnyState = found;
    }
  }

  /** Removes ever smaller runs of items for as long as what is left still fails. */
  private <T> void minimize(List<T> items, Function<List<T>, Call[]> history) {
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
      return !decider.decide(candidate).isYes();
    }
    return kind == Kind.KV
        ? !Search.decide(candidate, new ForgetfulStore(candidate), Precedence.REAL_TIME, budget)
            .isYes()
        : decider.realTime.failsFromAnyState(candidate);
  }

  private void index(Call[] whole) {
    units = new Units(whole);
    pendingRemovals =
        units.others().stream()
            .filter(call -> !Calls.onlyObserves(call))
            .map(decider::weaken)
            .toList();
    budget.spend(whole.length);
  }

  private Call[] project(Collection<Object> values, @Nullable Call extra) {
    List<Call> kept = new ArrayList<>(pendingRemovals);
    values.forEach(value -> units.addCalls(value, kept));
    if (extra != null && kept.stream().noneMatch(call -> call.id() == extra.id())) {
      kept.add(extra);
    }
    return Calls.toArray(History.of(kept).calls());
  }

  /** Returns a small part of a collection's history that fails, as early as any; or null. */
  Call @Nullable [] failingWindow(Call[] whole) {
    if (!isByValue() || whole.length <= 4 * WINDOW) {
      return null;
    }
    index(whole);
    for (int from = 0; from < whole.length; from += WINDOW - WINDOW / 8) {
      Call[] near = Arrays.copyOfRange(whole, from, Math.min(from + WINDOW, whole.length));
      Call[] window = project(Units.in(near), null);
      if (failsQuickly(window)) {
        return window;
      }
    }
    return null;
  }

  private void shrinkByValue() {
    Call[] whole = calls;
    index(whole);
    latest = Units.in(Arrays.copyOfRange(whole, Math.max(0, whole.length - 64), whole.length));
    for (int length = 16; length < whole.length; length *= 4) {
      Call[] recent = Arrays.copyOfRange(whole, whole.length - length, whole.length);
      if (adopt(project(Units.in(recent), null))) {
        break;
      }
    }
    Object blamed = Units.of(Calls.filter(whole, call -> call.id() == culprit)[0]);
    List<Object> others = new ArrayList<>(Units.in(calls));
    others.remove(blamed);
    Function<List<Object>, Call[]> withBlamed =
        values -> project(Stream.concat(values.stream(), Stream.ofNullable(blamed)).toList(), null);
    adopt(withBlamed.apply(others));
    minimize(others, withBlamed);
  }
}
