package dev.lockfree.verify.check.queue;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Guesses the moments that part the dequeues of each drain, so that each has an interval of its
 * own. A wrong guess costs time, and never a wrong verdict.
 *
 * <p>Each dequeue is cut off as soon as its element can have arrived. Where removals overlap, a
 * first-in-first-out queue serves the element whose enqueue began first, which is never an element
 * that had to wait for another.
 */
public final class DrainCuts {
  private static final Comparator<Cut> BY_TIME = Comparator.comparingInt(Cut::time);

  /** A dequeue ends just after the event at {@code time}, where the next one begins. */
  private record Cut(int time, Call dequeue, Call next) {}

  /** The dequeues of one drain, the empty one last; or a lone dequeue that got an element. */
  private record Chain(List<Call> calls, boolean ordered) {
    Call first() {
      return calls.get(0);
    }

    int elements() {
      return Math.max(1, calls.size() - 1);
    }
  }

  private final boolean fifo;
  private final List<?> initial;
  private final Map<@Nullable Object, List<Chain>> chainsByKey = new LinkedHashMap<>();
  private final Map<List<@Nullable Object>, List<Call>> enqueues = new HashMap<>();
  private final List<Chain> drains = new ArrayList<>();

  public DrainCuts(boolean fifo, List<?> initial) {
    this.fifo = fifo;
    this.initial = initial;
  }

  /** Takes a call that is no drain. Calls and chains come in order of invocation. */
  public void add(Call call) {
    String operation = call.invocation().operation();
    if (operation.equals("enqueue")) {
      enqueues
          .computeIfAbsent(element(call, call.invocation().argument(0)), key -> new ArrayList<>(1))
          .add(call);
    } else if (operation.equals("dequeue") && call.hasResult() && call.result() != null) {
      chainsOf(call).add(new Chain(List.of(call), true));
    }
  }

  /** Takes a drain's dequeues. If they came as a set, the oldest element is taken to be first. */
  public void addChain(List<Call> dequeues, boolean ordered) {
    if (dequeues.size() > 1) {
      List<Call> calls = new ArrayList<>(dequeues);
      if (!ordered) {
        calls.subList(0, calls.size() - 1).sort(Comparator.comparingInt(c -> arrival(c, Map.of())));
      }
      drains.add(new Chain(calls, ordered || calls.size() == 2));
      chainsOf(calls.get(0)).add(drains.get(drains.size() - 1));
    }
  }

  private List<Chain> chainsOf(Call call) {
    return chainsByKey.computeIfAbsent(call.key(), key -> new ArrayList<>());
  }

  private static List<@Nullable Object> element(Call call, @Nullable Object value) {
    return Arrays.<@Nullable Object>asList(call.key(), value);
  }

  private List<Call> enqueuesFor(Call dequeue) {
    return enqueues.getOrDefault(element(dequeue, dequeue.result()), List.of());
  }

  /** Whether every drain gives the order of its elements. */
  public boolean areOrdered() {
    return drains.stream().allMatch(Chain::ordered);
  }

  /** Whether nothing begins or ends during a drain, so that all ways to cut it are alike. */
  public boolean areAlone(List<Call> calls) {
    int[] events = new int[2 * calls.size()];
    for (int i = 0; i < calls.size(); i++) {
      events[2 * i] = calls.get(i).invoked();
      events[2 * i + 1] = calls.get(i).returned();
    }
    Arrays.sort(events);
    return drains.stream()
        .map(Chain::first)
        .allMatch(
            drain ->
                Ints.countBelow(events, drain.returned() + 1L)
                    == Ints.countBelow(events, drain.invoked()) + 2);
  }

  /** Returns the calls on two elements that one drain got in the wrong order, or none. */
  public List<Call> swapped() {
    for (Chain drain : drains) {
      Call latest = null;
      for (Call dequeue : fifo && drain.ordered ? drain.calls : List.<Call>of()) {
        if (enqueuesFor(dequeue).size() != 1 || initial.contains(dequeue.result())) {
          continue;
        }
        Call enqueue = enqueuesFor(dequeue).get(0);
        Call before = latest == null ? null : enqueuesFor(latest).get(0);
        if (before != null && enqueue.returned() < before.invoked()) {
          return List.of(enqueue, before, requireNonNull(latest), dequeue);
        }
        latest = before == null || enqueue.invoked() > before.invoked() ? dequeue : latest;
      }
    }
    return List.of();
  }

  /**
   * Returns when the next copy of a dequeue's element began to be enqueued, or -1 if it was not.
   */
  private int arrival(Call dequeue, Map<List<@Nullable Object>, Integer> taken) {
    List<Call> copies = enqueuesFor(dequeue);
    int copy = taken.getOrDefault(element(dequeue, dequeue.result()), 0);
    return copy >= 0 && copy < copies.size() ? copies.get(copy).invoked() : -1;
  }

  /**
   * Returns the calls at new positions, at which each drain's dequeues follow each other.
   *
   * @param hint an order that is legal if each drain's dequeues may swap, or an empty list. No
   *     dequeue is cut off before its place in that comes
   */
  public History apply(List<Call> calls, List<Call> hint) {
    Map<Integer, Integer> moments = moments(hint);
    List<Cut> cuts = new ArrayList<>();
    chainsByKey.values().forEach(chains -> guess(chains, moments, cuts));
    cuts.sort(BY_TIME);
    int[] times = cuts.stream().mapToInt(Cut::time).toArray();
    Map<Integer, Integer> starts = new HashMap<>();
    Map<Integer, Integer> ends = new HashMap<>();
    for (int i = 0; i < times.length; i++) {
      ends.put(cuts.get(i).dequeue.id(), times[i] + 2 * i + 1);
      starts.put(cuts.get(i).next.id(), times[i] + 2 * i + 2);
    }
    List<Call> moved = new ArrayList<>(calls.size());
    for (Call call : calls) {
      moved.add(
          call.withPositions(
              starts.getOrDefault(call.id(), shift(call.invoked(), times)),
              ends.getOrDefault(call.id(), shift(call.returned(), times))));
    }
    return History.of(moved);
  }

  /** Gives the nth dequeue of each drain the moment at which an order has the nth of them. */
  private Map<Integer, Integer> moments(List<Call> order) {
    Map<Integer, Integer> inOrder = new HashMap<>();
    int moment = 0;
    for (Call call : order) {
      moment = Math.max(moment, call.invoked());
      inOrder.put(call.id(), moment);
    }
    Map<Integer, Integer> moments = new HashMap<>();
    for (Chain drain : drains) {
      List<Call> calls = drain.calls.subList(0, drain.elements());
      int[] sorted =
          calls.stream().mapToInt(call -> inOrder.getOrDefault(call.id(), 0)).sorted().toArray();
      for (int i = 0; i < sorted.length; i++) {
        moments.put(calls.get(i).id(), sorted[i]);
      }
    }
    return moments;
  }

  private static int shift(int position, int[] times) {
    return position == Call.NEVER ? position : position + 2 * Ints.countBelow(times, position);
  }

  /** A chain that has elements left, after so many. */
  private record Active(Chain chain, int done) {
    Call head() {
      return chain.calls.get(done);
    }
  }

  private void guess(List<Chain> chains, Map<Integer, Integer> moments, List<Cut> cuts) {
    Map<List<@Nullable Object>, Integer> taken = new HashMap<>();
    initial.forEach(value -> taken.merge(element(chains.get(0).first(), value), -1, Integer::sum));
    List<Active> active = new ArrayList<>();
    int time = 0;
    for (int next = 0; next < chains.size() || !active.isEmpty(); ) {
      int deadline = active.stream().mapToInt(a -> a.head().returned()).min().orElse(Call.NEVER);
      for (; next < chains.size() && chains.get(next).first().invoked() <= deadline; next++) {
        active.add(new Active(chains.get(next), 0));
        deadline = Math.min(deadline, chains.get(next).first().returned());
      }
      Active best =
          active.stream()
              .min(
                  Comparator.comparingInt(
                      a -> Math.max(arrival(a.head(), taken), fifo ? -1 : a.head().invoked())))
              .orElseThrow();
      Call dequeue = best.head();
      int ready = Math.max(dequeue.invoked(), arrival(dequeue, taken));
      ready = Math.max(ready, moments.getOrDefault(dequeue.id(), 0));
      time = Math.max(time, Math.min(ready, deadline - 1));
      taken.merge(element(dequeue, dequeue.result()), 1, Integer::sum);
      if (best.chain.calls.size() > 1) {
        int inside = Math.max(dequeue.invoked(), Math.min(time, dequeue.returned() - 1));
        cuts.add(new Cut(inside, dequeue, best.chain.calls.get(best.done + 1)));
      }
      active.replaceAll(each -> each == best ? new Active(best.chain, best.done + 1) : each);
      active.removeIf(each -> each.done == each.chain.elements());
    }
  }
}
