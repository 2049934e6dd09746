package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.GraphCheck;
import dev.lockfree.verify.check.replay.Replay;
import dev.lockfree.verify.check.search.QuasiMachine;
import dev.lockfree.verify.check.search.Search;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides any consistency condition, by reducing it to the algorithms of the sub-packages. */
final class Decider<S> {
  private static final long SHORTCUT_STEPS = 200_000;
  private static final long FIRST_ALLOWANCE = 100_000;
  private static final int MAX_CALLS_TO_SATURATE = 10_000;
  private static final int MAX_CALLS_TO_SATURATE_IN_TURNS = 1_000;

  /** How many writes behind a replica is supposed to be. The smaller, the fewer choices. */
  private static final List<Integer> SNAPSHOT_LAGS = List.of(16, 128, Integer.MAX_VALUE);

  final DataType<S> type;
  final Budget budget;
  private final Consistency consistency;
  private final Precedence precedence;
  private final boolean realTime;

  /** A call near the fault that the latest no was for, if the algorithm named one. */
  @Nullable Call suspect;

  Decider(DataType<S> type, Consistency consistency, Precedence precedence, Budget budget) {
    this.type = type;
    this.consistency =
        consistency.kind() == Consistency.Kind.STRICT_SERIALIZABLE
            ? Consistency.LINEARIZABLE
            : consistency;
    this.precedence = precedence;
    this.budget = budget;
    realTime = precedence.equals(Precedence.REAL_TIME);
  }

  Decider<S> with(Budget other) {
    return new Decider<>(type, consistency, precedence, other);
  }

  /** Whether this is linearizability in real time, under which no call explains an earlier one. */
  boolean isRealTime() {
    return consistency.kind() == Consistency.Kind.LINEARIZABLE && realTime;
  }

  /** Decides, and believes a yes only once its order has been replayed. */
  Answer decideAndReplay(Call[] calls) {
    Answer answer = decide(calls, true);
    // Causal consistency has an order for each thread, and those are replayed as they are found.
    if (consistency.kind() == Consistency.Kind.CAUSAL) {
      return answer == Answer.YES ? answer : replayed(answer, calls, Precedence.PROGRAM_ORDER);
    }
    return replayed(answer, calls, loosestOrder());
  }

  /** Returns the answer with its order worked out and checked. */
  Answer replayed(Answer answer, Call[] calls, Precedence kept) {
    if (!answer.isYes()) {
      return answer;
    }
    List<Call> order = answer.order();
    confirm(order != null && type.replay(budget).confirms(order, calls, kept));
    return Answer.yes(() -> order);
  }

  private static void confirm(boolean replayed) {
    if (!replayed) {
      throw new Budget.Exhausted(
          "the order found did not hold when replayed: the model is not a pure function, or this is"
              + " a bug in lockfree",
          false);
    }
  }

  Answer decide(Call[] calls) {
    return decide(calls, false);
  }

  private Answer decide(Call[] calls, boolean replayViews) {
    suspect = null;
    return switch (consistency.kind()) {
      case LINEARIZABLE, STRICT_SERIALIZABLE ->
          realTime ? linearizable(calls) : search(calls, precedence);
      case SEQUENTIAL -> ordered(calls, Precedence.PROGRAM_ORDER);
      case SERIALIZABLE -> ordered(calls, Precedence.NONE);
      case QUIESCENT -> unlessLinearizable(calls, () -> eachObject(calls, this::quiescent));
      case QUASI -> unlessLinearizable(calls, () -> eachObject(calls, this::quasi));
      case CAUSAL -> causal(calls, replayViews);
    };
  }

  private Answer linearizable(Call[] calls) {
    return eachObject(calls, this::linearizableObject);
  }

  /** Takes objects in turn with growing allowances, so that a hard one cannot hide a failure. */
  private Answer eachObject(Call[] calls, Function<Call[], Answer> decider) {
    List<Call[]> left = Calls.splitByKey(calls);
    if (left.size() == 1) {
      return decider.apply(calls);
    }
    List<Answer> answers = new ArrayList<>();
    double done = 0;
    for (long allowance = FIRST_ALLOWANCE; !left.isEmpty(); allowance *= 4) {
      List<Call[]> hard = new ArrayList<>();
      for (Call[] part : left) {
        budget.beginPart(done / calls.length, (double) part.length / calls.length);
        long steps = left.size() == 1 ? Budget.UNLIMITED : allowance + 200L * part.length;
        Answer answer = budget.attempt(steps, () -> decider.apply(part));
        if (answer == null) {
          hard.add(part);
        } else if (answer.isYes()) {
          answers.add(answer);
          done += part.length;
        } else {
          return Answer.NO;
        }
      }
      left = hard;
    }
    return Answer.yes(() -> Calls.merge(answers));
  }

  private Answer quasi(Call[] calls) {
    return type.isImpossible(calls)
        ? Answer.NO
        : QuasiMachine.decide(calls, type.model, consistency.bound(), precedence, budget);
  }

  private Answer linearizableObject(Call[] calls) {
    return type.transactional
        ? byGraph(graph(calls), calls, Precedence.REAL_TIME)
        : type.linearizable(calls, budget);
  }

  private GraphCheck graph(Call[] calls) {
    return new GraphCheck(calls, requireNonNull(type.encoding), budget);
  }

  /** Every other condition is weaker than linearizability, which is much easier to check. */
  private Answer unlessLinearizable(Call[] calls, Supplier<Answer> weaker) {
    Answer strict = realTime ? shortcut(calls, () -> linearizable(calls)) : null;
    return strict != null ? strict : weaker.get();
  }

  private @Nullable Answer shortcut(Call[] calls, Budget.Attempt<Answer> stronger) {
    Answer answer = budget.attempt(shortcutSteps(calls), stronger);
    return answer != null && answer.isYes() ? answer : null;
  }

  private static long shortcutSteps(Call[] calls) {
    return SHORTCUT_STEPS + 500L * calls.length;
  }

  /** After a no on these calls, returns one that is near the fault, if any is known. */
  @Nullable Call suspect(Call[] calls, @Nullable Call named) {
    return named == null && type.locatesByGraph ? graph(calls).wrongReader() : named;
  }

  private Answer search(Call[] calls, Precedence order) {
    return Search.decide(calls, type.machine(calls, budget), order, budget);
  }

  /** Neither condition is local, so all objects are searched together. */
  private Answer ordered(Call[] calls, Precedence order) {
    if (type.encoding == null) {
      return unlessLinearizable(
          calls, () -> type.isImpossible(calls) ? Answer.NO : search(calls, order));
    }
    return ordered(graph(calls), calls, order);
  }

  private Answer ordered(GraphCheck graph, Call[] calls, Precedence order) {
    if (graph.isDirect()) {
      return byGraph(graph, calls, order);
    }
    return unlessLinearizable(calls, () -> withRepeats(graph, calls, order));
  }

  /** Where values repeat, the likely ways to fail and to pass are tried before the full search. */
  private Answer withRepeats(GraphCheck graph, Call[] calls, Precedence order) {
    budget.beginPart(0, 0); // An order that ignores most reads is no progress.
    Boolean refuted =
        budget.attempt(shortcutSteps(calls), () -> graph.isRefutedByCertainReads(order));
    budget.beginPart(0, 1);
    if (Boolean.TRUE.equals(refuted)) {
      suspect = graph.suspect;
      return Answer.NO;
    }
    for (int lag : SNAPSHOT_LAGS) {
      Answer stale = shortcut(calls, () -> graph.trySnapshots(order, lag));
      if (stale != null) {
        return stale;
      }
    }
    return byGraph(graph, calls, order);
  }

  /**
   * Where values repeat there are few states, and the search of those takes turns with the graph.
   */
  private Answer byGraph(GraphCheck graph, Call[] calls, Precedence order) {
    Answer answer = null;
    for (long steps = SHORTCUT_STEPS + 1_000L * calls.length; answer == null; steps *= 4) {
      answer =
          budget.attempt(graph.isAmbiguous() ? steps : Budget.UNLIMITED, () -> graph.decide(order));
      suspect = graph.suspect;
      if (answer == null) {
        answer = budget.attempt(steps / 32, () -> searchPruned(graph, calls, order, true));
      }
    }
    return answer.isDecided() ? answer : searchPruned(graph, calls, order, false);
  }

  /** Searches the states, in a short history only in the orders that the reads allow. */
  private Answer searchPruned(GraphCheck graph, Call[] calls, Precedence order, boolean inTurns) {
    int most = inTurns ? MAX_CALLS_TO_SATURATE_IN_TURNS : MAX_CALLS_TO_SATURATE;
    boolean prunes = !order.equals(Precedence.REAL_TIME) && calls.length <= most;
    Precedence forced = prunes ? graph.forced(order) : order;
    return forced == null ? Answer.NO : search(calls, forced);
  }

  private Answer causal(Call[] calls, boolean replayViews) {
    GraphCheck graph = graph(calls);
    // Where the views are easy to find, one order for all threads matters only to show it.
    Answer sequential =
        graph.isDirect() && !replayViews
            ? null
            : shortcut(calls, () -> ordered(graph, calls, Precedence.PROGRAM_ORDER));
    if (sequential != null) {
      return sequential;
    }
    BiConsumer<List<Call>, List<Call>> views =
        (view, reads) -> confirm(!replayViews || type.replay(budget).confirmsView(view, reads));
    boolean holds = graph.isCausal(views);
    suspect = graph.suspect;
    return holds ? Answer.YES : Answer.NO;
  }

  /** Stretches every call over its whole busy period, and checks linearizability of that. */
  private Answer quiescent(Call[] calls) {
    int[] period = realTime ? busyPeriods(calls) : unorderedGroups(calls);
    Map<Call, Call> originals = new IdentityHashMap<>();
    List<Call> stretched = new ArrayList<>();
    for (int i = 0; i < calls.length; i++) {
      int end = calls[i].isPending() ? Call.NEVER : 2 * period[i] + 1;
      stretched.add(calls[i].withPositions(2 * period[i], end));
      originals.put(stretched.get(i), calls[i]);
    }
    Answer answer = linearizableObject(Calls.toArray(History.of(stretched).calls()));
    Answer.Order order =
        () -> {
          List<Call> found = answer.order();
          return found != null && Replay.keeps(found, Precedence.REAL_TIME)
              ? Calls.restore(found, originals)
              : null;
        };
    return answer.isYes() ? Answer.yes(order) : Answer.NO;
  }

  private static int[] busyPeriods(Call[] calls) {
    int[] period = new int[calls.length];
    int busyUntil = -1;
    for (int i = 0; i < calls.length; i++) {
      period[i] = calls[i].invoked() > busyUntil ? i : period[i - 1];
      busyUntil = Math.max(busyUntil, calls[i].returned());
    }
    return period;
  }

  /** Under any order, a period ends where all calls so far precede all the rest. */
  private int[] unorderedGroups(Call[] calls) {
    IntUnaryOperator predecessors =
        i -> (int) Stream.of(calls).filter(other -> precedence.precedes(other, calls[i])).count();
    int[] sorted = Ints.sortedBy(Ints.upTo(calls.length), predecessors);
    int[] period = new int[calls.length];
    int reach = -1;
    for (int i = 0; i < sorted.length; i++) {
      budget.spend(sorted.length);
      period[sorted[i]] = i > reach ? i : period[sorted[i - 1]];
      for (int j = i + 1; j < sorted.length; j++) {
        reach =
            precedence.precedes(calls[sorted[i]], calls[sorted[j]]) ? reach : Math.max(reach, j);
      }
    }
    return period;
  }

  /** An order that the condition never goes against. */
  Precedence loosestOrder() {
    return switch (consistency.kind()) {
      case LINEARIZABLE -> precedence;
      case SEQUENTIAL -> Precedence.PROGRAM_ORDER;
      default -> Precedence.NONE;
    };
  }
}
