package dev.lockfree.verify.check.set;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.register.RegisterCheck;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides a set element by element, each being a register of two states.
 *
 * <p>A read of the whole set becomes one {@code contains} for each element. That can refute it. To
 * confirm it they must all take effect together, so each read is then pinned to one likely point.
 */
public final class SetCheck {
  private final Call[] calls;
  private final Set<?> initial;
  private final Budget budget;
  private final Map<@Nullable Object, List<Call>> byElement = new LinkedHashMap<>();
  private final List<Call> reads = new ArrayList<>();

  public SetCheck(Call[] calls, Set<?> initial, Budget budget) {
    this.calls = calls;
    this.initial = initial;
    this.budget = budget;
    for (Call call : calls) {
      if (!call.invocation().arguments().isEmpty()) {
        callsOn(call.invocation().argument(0)).add(call);
      } else if (!call.isPending()) {
        reads.add(call);
      }
    }
    initial.forEach(this::callsOn);
    reads.forEach(read -> seenBy(read).forEach(this::callsOn));
  }

  private List<Call> callsOn(@Nullable Object element) {
    return byElement.computeIfAbsent(element, unused -> new ArrayList<>());
  }

  private static Set<?> seenBy(Call read) {
    return read.result() instanceof Set<?> seen ? seen : Set.of();
  }

  /** Returns the calls as they bear on one element. */
  public Call[] part(@Nullable Object element) {
    return part(element, true);
  }

  private Call[] part(@Nullable Object element, boolean thinned) {
    List<Call> own = callsOn(element);
    if (reads.isEmpty()) {
      return Calls.toArray(own);
    }
    List<Call> all = new ArrayList<>(own);
    Invocation contains = Invocation.of("contains", element);
    for (Call read : reads) {
      if (read.hasResult() || !thinned) {
        Object found = read.hasResult() ? seenBy(read).contains(element) : Call.UNKNOWN_RESULT;
        all.add(Calls.withInvocation(read, contains).withResult(found));
      }
    }
    return Calls.toArray(History.of(all).calls());
  }

  /** Decides the calls on one set. */
  public static Answer decide(Call[] calls, Set<?> initial, Budget budget) {
    return GrowingSetCheck.suits(calls)
        ? GrowingSetCheck.decide(calls, initial, budget)
        : new SetCheck(calls, initial, budget).decide();
  }

  private Answer decide() {
    if (reads.stream().anyMatch(read -> read.hasResult() && !(read.result() instanceof Set))) {
      return Answer.NO;
    }
    List<Answer> answers = new ArrayList<>();
    if (!decideEach(answers)) {
      return Answer.NO;
    }
    return reads.isEmpty() ? Answer.yes(() -> Calls.merge(answers)) : decidePinned();
  }

  private Answer decideElement(@Nullable Object element) {
    return RegisterCheck.decide(part(element, false), initial.contains(element), budget);
  }

  private boolean decideEach(List<Answer> answers) {
    for (Object element : byElement.keySet()) {
      Answer answer = decideElement(element);
      if (!answer.isYes()) {
        return false;
      }
      if (reads.isEmpty()) {
        answers.add(answer);
      }
    }
    return true;
  }

  /** Pins each read just after the last add that it can have waited for, smaller sets first. */
  private Answer decidePinned() {
    Map<Call, Integer> pins = new IdentityHashMap<>();
    for (Call read : reads) {
      int pin = read.invoked();
      for (Object element : seenBy(read)) {
        List<Call> own = callsOn(element);
        pin =
            own.isEmpty() || initial.contains(element) ? pin : Math.max(pin, own.get(0).invoked());
      }
      pins.put(read, Math.min(pin, read.returned()));
    }
    List<Call> sorted = new ArrayList<>(reads);
    sorted.sort(Comparator.<Call>comparingInt(pins::get).thenComparingInt(r -> seenBy(r).size()));
    int[] points = sorted.stream().mapToInt(pins::get).toArray();
    // Read i is at position 4i + 2, and the other calls stretch over the gaps that they touch.
    List<Call> pinned = new ArrayList<>();
    Map<Call, Call> originals = new IdentityHashMap<>();
    for (Call call : calls) {
      if (pins.containsKey(call) || call.invocation().arguments().isEmpty()) {
        continue;
      }
      long start = 2L * call.invoked() + 2L * Ints.countBelow(points, call.invoked());
      long end = 2L * call.returned() + 2L * Ints.countBelow(points, call.returned() + 1L) + 1;
      if (!call.isPending() && end >= Call.NEVER) {
        return Answer.UNDECIDED;
      }
      pinned.add(call.withPositions((int) start, call.isPending() ? Call.NEVER : (int) end));
      originals.put(pinned.get(pinned.size() - 1), call);
    }
    for (int i = 0; i < points.length; i++) {
      pinned.add(sorted.get(i).withPositions(2 * points[i] + 2 * i, 2 * points[i] + 2 * i + 1));
    }
    SetCheck check = new SetCheck(Calls.toArray(History.of(pinned).calls()), initial, budget);
    return check.decideEach(new ArrayList<>())
        ? Answer.yes(() -> check.orderAround(sorted, originals))
        : Answer.UNDECIDED;
  }

  /** Merges the elements' orders stretch by stretch, with the reads between the stretches. */
  private List<Call> orderAround(List<Call> originalReads, Map<Call, Call> originals) {
    List<List<Answer>> stretches = new ArrayList<>();
    for (int i = 0; i <= reads.size(); i++) {
      stretches.add(new ArrayList<>());
    }
    for (Object element : byElement.keySet()) {
      int passed = 0;
      List<Call> stretch = new ArrayList<>();
      Answer answer = decideElement(element);
      for (Call call : requireNonNull(answer.order())) {
        Call original = originals.get(call);
        if (original == null) {
          passed++;
          stretch = new ArrayList<>();
        } else if (stretch.add(original) && stretch.size() == 1) {
          List<Call> begun = stretch;
          stretches.get(passed).add(Answer.yes(() -> begun));
        }
      }
    }
    List<Call> order = new ArrayList<>();
    for (int i = 0; i <= reads.size(); i++) {
      order.addAll(requireNonNull(Calls.merge(stretches.get(i))));
      order.addAll(originalReads.subList(i, Math.min(i + 1, reads.size())));
    }
    return order;
  }
}
