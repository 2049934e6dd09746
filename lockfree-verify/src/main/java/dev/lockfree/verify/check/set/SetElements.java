package dev.lockfree.verify.check.set;

import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.history.Call;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A set's history in the parts that a proof may drop: its elements, of which nil may be one. */
public final class SetElements {
  private static final int NEAR_READS = 8;

  private final Call[] calls;
  private final Set<?> initial;
  private final Budget budget;

  public SetElements(Call[] calls, Set<?> initial, Budget budget) {
    this.calls = calls;
    this.initial = initial;
    this.budget = budget;
  }

  private static boolean isRead(Call call) {
    return call.invocation().arguments().isEmpty();
  }

  private static Optional<Object> elementOf(Call call) {
    return Optional.ofNullable(call.invocation().argument(0));
  }

  /**
   * Lists the elements: first those on which the call with an id disagrees with their last update
   * or a recent read, then the others, the latest first.
   */
  public List<Optional<Object>> bySuspicion(int id) {
    Call culprit = Calls.filter(calls, call -> call.id() == id)[0];
    Set<?> seen = culprit.result() instanceof Set<?> result ? result : null;
    Set<Optional<Object>> suspects = new LinkedHashSet<>();
    Set<Optional<Object>> others = new LinkedHashSet<>();
    if (!isRead(culprit)) {
      suspects.add(elementOf(culprit));
    }
    int reads = 0;
    for (int i = calls.length - 1; i >= 0; i--) {
      Call call = calls[i];
      if (call.result() instanceof Set<?> other && seen != null && reads++ < NEAR_READS) {
        addMissing(seen, other, suspects);
        addMissing(other, seen, suspects);
      } else if (!isRead(call) && others.add(elementOf(call)) && contradicts(call, seen)) {
        suspects.add(elementOf(call));
      }
    }
    if (seen != null) {
      seen.stream().map(Optional::<Object>ofNullable).forEach(others::add);
    }
    initial.stream().map(Optional::<Object>ofNullable).forEach(others::add);
    suspects.addAll(others);
    budget.spend(4L * calls.length);
    return List.copyOf(suspects);
  }

  private static boolean contradicts(Call update, @Nullable Set<?> seen) {
    return seen != null
        && !update.isPending()
        && update.invocation().operation().equals("add")
            != has(seen, update.invocation().argument(0));
  }

  private static void addMissing(Set<?> some, Set<?> other, Set<Optional<Object>> to) {
    for (Object element : some) {
      if (!has(other, element)) {
        to.add(Optional.ofNullable(element));
      }
    }
  }

  /** An immutable set may refuse to look for null. */
  private static boolean has(Set<?> set, @Nullable Object element) {
    return element == null ? set.stream().anyMatch(each -> each == null) : set.contains(element);
  }

  /** Returns the history in which all other elements stay as they were at first. */
  public Call[] keeping(List<Optional<Object>> elements) {
    Set<Optional<Object>> wanted = new HashSet<>(elements);
    List<Call> kept = new ArrayList<>();
    for (Call call : calls) {
      if (call.result() instanceof Set<?> seen && isRead(call)) {
        kept.add(call.withResult(restrict(seen, elements)));
      } else if (isRead(call) || wanted.contains(elementOf(call))) {
        kept.add(call);
      }
    }
    return Calls.toArray(kept);
  }

  private Set<@Nullable Object> restrict(Set<?> seen, List<Optional<Object>> elements) {
    budget.spend(1L + elements.size() + initial.size());
    Set<@Nullable Object> part = new HashSet<>(initial);
    for (Optional<Object> each : elements) {
      Object element = each.orElse(null);
      if (has(seen, element)) {
        part.add(element);
      } else {
        part.remove(element);
      }
    }
    return part;
  }
}
