package dev.lockfree.verify.check;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.graph.Anomalies;
import dev.lockfree.verify.check.proof.Candidates;
import dev.lockfree.verify.check.proof.ProofShrinker;
import dev.lockfree.verify.check.proof.ProofShrinker.Cut;
import dev.lockfree.verify.check.support.Answer;
import dev.lockfree.verify.check.support.Budget;
import dev.lockfree.verify.check.support.Calls;
import dev.lockfree.verify.check.support.Ints;
import dev.lockfree.verify.history.Anomaly;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Model;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the first call of a failed history that no order explains, and what it could have done. */
final class Explainer<S> {
  private static final long STEPS = 30_000_000;
  private static final int MAX_CANDIDATES = 12;
  private static final long CALLS_TO_RECHECK = 200_000;

  private static final int NOWHERE = -1;
  private static final int MANY_TRANSACTIONS = 40;

  // How long each stage may take. A long history adds to that, since each check of it is long.
  private static final long LOCATE_MILLIS = 2_500;
  private static final long SHRINK_MILLIS = 1_500;
  private static final long ALLOWED_MILLIS = 1_000;
  private static final long CALLS_FOR_A_MILLISECOND = 200;

  private final Decider<S> decider;
  private final Stages stages;
  private final Budget budget;
  private final Call[] all;
  private final int passesBefore;
  private final @Nullable Anomalies anomalies;
  private final ProofShrinker shrinker;

  /** The shortest history known to fail. Calls after the culprit's return are pending or gone. */
  private Call[] failing;

  private int culpritReturn;
  private final List<@Nullable Object> allowed = new ArrayList<>();

  private @Nullable Call suspect;
  private boolean searched;
  private boolean searchedProof;
  private @Nullable Explanation explanation;

  /** Takes the decider that has just said no, and what is left of the user's time limit. */
  Explainer(
      Decider<S> decided,
      Answer no,
      Call[] calls,
      List<Call> aborted,
      @Nullable Duration timeLeft) {
    stages = new Stages(timeLeft, STEPS + 4 * decided.budget.steps() + 500L * calls.length);
    budget = stages.budget;
    decider = decided.with(budget);
    suspect = decided.suspect;
    passesBefore = no.passesBefore();
    DataType<S> type = decider.type;
    Set<Cut> cuts =
        decider.isRealTime() ? type.cuts : type.encoding != null ? Set.of(Cut.SOURCES) : Set.of();
    shrinker = new ProofShrinker(type.model, cuts, this::passes, budget);
    anomalies =
        type.transactional
            ? new Anomalies(requireNonNull(type.encoding), decider.loosestOrder(), calls, aborted)
            : null;
    all = calls;
    failing = calls;
    culpritReturn = lastReturn(List.of(calls));
  }

  private static int lastReturn(List<Call> calls) {
    return calls.stream()
        .filter(call -> !call.isPending())
        .mapToInt(Call::returned)
        .max()
        .orElse(0);
  }

  /** Each stage leaves a true explanation behind, so running out of steps only makes it longer. */
  Explanation explanation() {
    if (explanation == null) {
      List<Call> involved = involved();
      boolean complete = run(LOCATE_MILLIS, () -> locate(involved));
      Call culprit = culprit();
      shrinker.start(objectOf(culprit, failing), culprit);
      complete &= run(SHRINK_MILLIS, () -> shrinker.shrink(involved));
      complete &= run(ALLOWED_MILLIS, () -> findAllowed(culprit));
      List<Call> proof = Calls.originalsOf(shrinker.proof(), all);
      explanation =
          new Explanation(culprit, Collections.unmodifiableList(allowed), proof, complete);
    }
    return explanation;
  }

  /** Returns the anomalies of a history of transactions. */
  Optional<Anomalies> anomalies() {
    if (anomalies != null && involved().isEmpty() && !searchedProof) {
      searchedProof = true;
      List<Call> proof = explanation().proof();
      run(SHRINK_MILLIS, () -> anomalies.searchProof(proof, budget));
    }
    return Optional.ofNullable(anomalies);
  }

  /** The calls of the anomaly that is complete soonest, and so likely the first fault. */
  private List<Call> involved() {
    if (anomalies != null && !searched) {
      searched = true;
      run(LOCATE_MILLIS, () -> anomalies.search(budget));
    }
    List<Anomaly> found = anomalies == null ? List.of() : anomalies.found();
    return found.stream()
        .map(Anomaly::calls)
        .min(Comparator.comparingInt(Explainer::lastReturn))
        .orElse(List.of());
  }

  private boolean run(long millis, Runnable stage) {
    return stages.run(millis + all.length / CALLS_FOR_A_MILLISECOND, stage);
  }

  private Call culprit() {
    List<Call> tied = Stream.of(all).filter(call -> call.returned() == culpritReturn).toList();
    Call[] blamed = {tied.get(0)};
    if (tied.size() > 1) {
      // Calls that return together are rare. One of an object that fails is the one to name.
      Predicate<Call> fails = call -> !passes(objectOf(call, failing));
      run(
          SHRINK_MILLIS,
          () -> tied.stream().filter(fails).findFirst().ifPresent(call -> blamed[0] = call));
    }
    return blamed[0];
  }

  private Call[] objectOf(Call call, Call[] calls) {
    return decider.isRealTime() && !Calls.haveOneKey(calls)
        ? Calls.filter(calls, other -> Objects.equals(other.key(), call.key()))
        : calls;
  }

  private void locate(List<Call> involved) {
    if (!decider.isRealTime() || Calls.haveOneKey(failing)) {
      locateIn(
          failing,
          passesBefore,
          involved.isEmpty() ? near(decider.suspect(failing, suspect)) : lastReturn(involved));
      return;
    }
    // The first failure may be in any object. Short prefixes are cheap, so all are tried first.
    int[] returns = returnsOf(all);
    for (int length = 64; length < returns.length; length *= 2) {
      if (narrow(all, returns[length])) {
        break;
      }
    }
    for (Call[] object : Calls.splitByKey(failing)) {
      Call[] before = cut(object, culpritReturn);
      Answer answer = decider.decide(before);
      if (!answer.isYes()) {
        locateIn(before, answer.passesBefore(), near(decider.suspect(before, decider.suspect)));
      }
    }
  }

  private static int near(@Nullable Call suspect) {
    return suspect == null ? NOWHERE : suspect.isPending() ? suspect.invoked() : suspect.returned();
  }

  private static int[] returnsOf(Call[] calls) {
    return Arrays.stream(Calls.byReturn(calls)).map(i -> calls[i].returned()).distinct().toArray();
  }

  /** Gallops from a likely place, and then bisects. */
  private void locateIn(Call[] calls, int passesBefore, int likely) {
    int[] returns = returnsOf(calls);
    int low = Ints.countBelow(returns, passesBefore); // Every earlier return is explained.
    int high = returns.length - 1;
    failing = calls;
    culpritReturn = returns[high];
    Call[] window = decider.isRealTime() ? shrinker.failingWindow(calls) : null;
    if (window != null) {
      int[] near = returnsOf(window);
      int first = Ints.firstWhere(0, near.length - 1, i -> !passes(cut(window, near[i])));
      high = Ints.countBelow(returns, near[first]);
      failing = cut(calls, near[first]);
      culpritReturn = near[first];
    }
    boolean downwards = window != null;
    if (likely != NOWHERE) {
      // Where faults are many, the one that was found need not be the first, which is then early.
      int guess = Ints.countBelow(returns, likely);
      for (int probe = 64; low < probe && probe < Math.min(high, guess / 8); probe *= 4) {
        if (narrow(calls, returns[probe])) {
          high = probe;
        } else {
          low = probe + 1;
        }
      }
      downwards = guess >= high;
      if (low <= guess && guess < high) {
        downwards = narrow(calls, returns[guess]);
        high = downwards ? guess : high;
        low = downwards ? low : guess + 1;
      }
    }
    for (int stride = 1;
        low < high;
        stride = Math.min(likely == NOWHERE ? 2 * stride : 4 * stride, 1 << 28)) {
      int middle = (low + high) >>> 1;
      int probe = downwards ? Math.max(high - stride, middle) : Math.min(low + stride - 1, middle);
      if (narrow(calls, returns[probe])) {
        high = probe;
      } else {
        low = probe + 1;
      }
    }
  }

  private boolean narrow(Call[] calls, int position) {
    Call[] prefix = cut(calls, position);
    if (passes(prefix)) {
      return false;
    }
    failing = prefix;
    culpritReturn = position;
    return true;
  }

  private boolean passes(Call[] calls) {
    return decider.decide(calls).isYes();
  }

  /** The history as known at a position. Without real time, later calls may still explain it. */
  private Call[] cut(Call[] calls, int position) {
    List<Call> known = new ArrayList<>();
    for (Call call : calls) {
      if (call.returned() <= position) {
        known.add(call);
      } else if (call.invoked() <= position || !decider.isRealTime()) {
        known.add(Calls.asPending(call));
      }
    }
    return Calls.toArray(known);
  }

  /** Tries other results, first on the proof, which is small and rules most of them out. */
  private void findAllowed(Call culprit) {
    Call[] object = objectOf(culprit, failing);
    if (!involved().isEmpty() && object.length > CALLS_TO_RECHECK / 10) {
      throw new Budget.Exhausted("the anomaly says more than another result would", true);
    }
    Model<S> model = decider.type.model;
    Collection<@Nullable Object> listed = decider.type.results(object, culprit);
    if (object.length > MANY_TRANSACTIONS && listed == null && model instanceof BuiltInModel) {
      // The search for every result may not end, but any order of the other calls gives one.
      Answer answer =
          decider.decide(Calls.replace(object, culprit.withResult(Call.UNKNOWN_RESULT)));
      if (!answer.isYes()) {
        return;
      }
      List<Call> order = answer.order();
      if (order != null) {
        allowed.add(decider.type.replay(budget).resultOf(culprit, order));
      }
      if (anomalies != null) {
        throw new Budget.Exhausted("there may be more results", true);
      }
    }
    if (listed == null) {
      listed = Candidates.searched(model, object, culprit, decider.loosestOrder(), budget);
    }
    Iterator<@Nullable Object> candidates = listed.iterator();
    // Each of the others costs a check of the whole history.
    int checks = (int) Math.max(2, Math.min(Integer.MAX_VALUE, CALLS_TO_RECHECK / object.length));
    boolean skipped = false;
    while (candidates.hasNext() && allowed.size() < MAX_CANDIDATES && checks > 0) {
      Object result = candidates.next();
      Call changed = culprit.withResult(result);
      if (isOpen(changed, culprit)) {
        checks--;
        Boolean fits =
            budget.attempt(
                STEPS / 30 + 200L * object.length, () -> passes(Calls.replace(object, changed)));
        skipped |= fits == null;
        if (Boolean.TRUE.equals(fits)) {
          allowed.add(result);
        }
      }
    }
    while (candidates.hasNext() && !skipped) {
      skipped = isOpen(culprit.withResult(candidates.next()), culprit);
    }
    if (skipped) {
      throw new Budget.Exhausted("there are more results", true);
    }
  }

  private boolean isOpen(Call changed, Call culprit) {
    return !Objects.deepEquals(changed.result(), culprit.result())
        && !allowed.contains(changed.result())
        && !shrinker.rulesOut(changed);
  }
}
