package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.queue.DrainCuts;
import dev.lockfree.verify.check.queue.Fifo;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Checks a queue's history that has drains, by way of histories that have only dequeues.
 *
 * <p>A client drains by dequeuing until the queue is empty, so a drain is a chain of dequeues, the
 * last of which finds nothing. Other calls may come between them, and the history does not say
 * where. The fast algorithms know only intervals, so they are asked twice. If the history passes
 * with each drain's interval cut into one piece for each dequeue, it passes. If it fails although
 * each dequeue may take the whole interval, it fails. What is left goes to the general search.
 */
final class Drains {
  private static final Invocation DEQUEUE = Invocation.of("dequeue");

  private final History history;
  private final List<?> initial;
  private final Consistency consistency;
  private final Precedence precedence;

  /** The calls, with each drain replaced by dequeues that all have its interval. */
  private final List<Call> loose = new ArrayList<>();

  private final Map<Integer, Call> looseById = new HashMap<>();

  /** The drain that each of those dequeues is part of, by its id. */
  private final Map<Integer, Call> drainOf = new HashMap<>();

  private final DrainCuts cuts;
  private int nextId;

  Drains(History history, DataType<?> type, Consistency consistency, Precedence precedence) {
    this.history = history;
    this.initial = (List<?>) type.model.initial();
    this.consistency = consistency;
    this.precedence = precedence;
    this.cuts = new DrainCuts(type.discipline instanceof Fifo, initial);
    nextId = 1 + history.calls().stream().mapToInt(Call::id).max().orElse(0);
    Map<@Nullable Object, Integer> left = elementsLeft();
    boolean realTime = precedence.equals(Precedence.REAL_TIME) && keepsRealTime();
    for (Call call : history.calls()) {
      if (!isDrain(call)) {
        loose.add(call);
        cuts.add(call);
      } else if (call.isPending()) {
        // It may take all that no other call got. A later lost drain could do nothing more.
        for (int i = left.getOrDefault(call.key(), 0); i > 0; i--) {
          addDequeue(call, null);
        }
        if (realTime) {
          left.remove(call.key());
        }
      } else {
        List<Call> chain = new ArrayList<>();
        drained(call).forEach(element -> chain.add(addDequeue(call, element)));
        chain.add(addDequeue(call, null));
        cuts.addChain(chain, call.result() instanceof List);
      }
    }
    loose.forEach(call -> looseById.put(call.id(), call));
  }

  /** Whether the model is a queue, and some call drains it. */
  static boolean occur(History history, Model<?> model) {
    return model instanceof BuiltInModel<?> builtIn
        && builtIn.operations().contains("drain")
        && history.calls().stream().anyMatch(Drains::isDrain);
  }

  private static boolean isDrain(Call call) {
    return call.invocation().operation().equals("drain");
  }

  private static Collection<?> drained(Call drain) {
    if (drain.result() instanceof Collection<?> elements) {
      return elements;
    }
    throw new IllegalArgumentException("drain returns the list of what it dequeued: " + drain);
  }

  private boolean keepsRealTime() {
    return consistency.kind() != Consistency.Kind.SEQUENTIAL
        && consistency.kind() != Consistency.Kind.SERIALIZABLE;
  }

  /** Counts, for each key, the elements that may have been added and were not seen to leave. */
  private Map<@Nullable Object, Integer> elementsLeft() {
    Map<@Nullable Object, Integer> left = new HashMap<>();

    for (Call call : history.calls()) {
      int change =
          switch (call.invocation().operation()) {
            case "enqueue" -> 1;
            case "dequeue" -> call.hasResult() && call.result() != null ? -1 : 0;
            case "drain" -> call.isPending() ? 0 : -drained(call).size();
            default -> 0;
          };
      left.put(call.key(), left.getOrDefault(call.key(), initial.size()) + change);
    }
    return left;
  }

  private Call addDequeue(Call drain, @Nullable Object element) {
    Call dequeue =
        new Call(
            nextId++,
            drain.thread(),
            drain.key(),
            DEQUEUE,
            element,
            drain.invoked(),
            drain.returned(),
            drain.line(),
            drain.returnLine());
    loose.add(dequeue);
    drainOf.put(dequeue.id(), drain);
    return dequeue;
  }

  /** Takes the check of a history without drains, under some order in place of real time. */
  Verdict check(BiFunction<History, Precedence, Verdict> checker) {
    History whole = History.of(loose);
    if (!precedence.equals(Precedence.REAL_TIME)) {
      return checker.apply(whole, this::precedes);
    }
    List<Call> swapped = consistency.equals(Consistency.LINEARIZABLE) ? cuts.swapped() : List.of();
    if (!swapped.isEmpty()) {
      return restore(checker.apply(cuts.apply(swapped, List.of()), precedence));
    }
    Verdict cut = restore(checker.apply(cuts.apply(loose, List.of()), precedence));
    if (!(cut instanceof Verdict.Fail)
        || (cuts.areOrdered() && (!keepsRealTime() || cuts.areAlone(history.calls())))) {
      return cut;
    }
    Verdict uncut = checker.apply(whole, precedence);
    if (!(uncut instanceof Verdict.Pass pass)) {
      return uncut;
    } else if (!keepsRealTime()) {
      return new Verdict.Unknown("a drain returns a set, which does not give its dequeues' order");
    }
    List<Call> hint = pass.order().orElse(List.of());
    Verdict again = restore(checker.apply(cuts.apply(loose, hint), precedence));
    return again instanceof Verdict.Fail ? checker.apply(whole, this::precedes) : again;
  }

  private boolean precedes(Call first, Call second) {
    Call drain = drainOf.get(first.id());
    Call other = drainOf.get(second.id());
    if (drain != null && drain == other) {
      return first.id() < second.id()
          && !drain.isPending()
          && (drain.result() instanceof List || original(second).result() == null);
    } else if (precedence.equals(Precedence.REAL_TIME)) {
      return precedence.precedes(first, second);
    }
    return precedence.precedes(drain == null ? first : drain, other == null ? second : other);
  }

  private Call original(Call call) {
    return requireNonNull(looseById.get(call.id()));
  }

  private List<Call> originals(List<Call> calls) {
    return calls.stream().map(this::original).toList();
  }

  /** Puts the calls that a verdict names back at their positions in the history. */
  private Verdict restore(Verdict verdict) {
    if (verdict instanceof Verdict.Pass pass) {
      return new Verdict.Pass(() -> pass.order().map(this::originals));
    } else if (verdict instanceof Verdict.Fail fail) {
      return new Verdict.Fail(
          () -> {
            Explanation why = fail.explanation();
            List<Call> proof = History.of(originals(why.proof())).calls();
            return new Explanation(original(why.culprit()), why.allowed(), proof, why.complete());
          });
    }
    return verdict;
  }
}
