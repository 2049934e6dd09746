package dev.lockfree.verify.explore.detect;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.HappensBefore;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.scenario.HistoryChecker;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks the executions of one scenario against the specification. */
public final class Histories {
  private final HistoryChecker checker;
  private final Scenario scenario;
  private final List<Request> requests;
  private final KnownOrders known;
  private final Consumer<String> doubts;

  /** Takes what to tell why some execution could not be judged. */
  public Histories(HistoryChecker checker, Scenario scenario, Consumer<String> doubts) {
    checker.prepare(scenario);
    this.checker = checker;
    this.scenario = scenario;
    this.requests = scenario.calls();
    this.known = new KnownOrders(requests.size());
    this.doubts = doubts;
  }

  /** The history in which calls begin and return in this order. */
  public History of(List<CallSpan> moments) {
    @Nullable Call[] calls = new Call[requests.size()];
    for (int position = 0; position < moments.size(); position++) {
      CallSpan call = moments.get(position);
      Call open = calls[call.id()];
      Request request = requests.get(call.id());
      calls[call.id()] =
          open == null
              ? new Call(
                  call.id(),
                  request.thread(),
                  null,
                  checker.invocation(request),
                  null,
                  position,
                  Call.NEVER,
                  0,
                  0)
              : new Call(
                  call.id(),
                  request.thread(),
                  null,
                  open.invocation(),
                  call.result(),
                  open.invoked(),
                  position,
                  0,
                  0);
    }
    List<Call> begun = new ArrayList<>();
    for (Call call : calls) {
      if (call != null) {
        begun.add(call);
      }
    }
    return History.of(begun);
  }

  /**
   * Checks an execution that is complete or stuck.
   *
   * @param asRun whether to consider only the order in which things really happened
   */
  public @Nullable Finding check(Execution execution, CallLog calls, boolean asRun) {
    boolean complete = execution.isComplete();
    Object key = known.key(execution, calls);
    if (complete && !asRun && known.hasPassed(key)) {
      return null;
    }
    HappensBefore weak = execution.weakOrder();
    List<int[]> legal = complete ? known.legalOrders(calls) : new ArrayList<>();
    Finding finding =
        weak != null || asRun
            ? check(
                execution, calls.moments(), weak == null ? null : precedence(calls, weak), legal)
            : new RealTimeOrders(calls.begun())
                .first(moments -> check(execution, moments, null, legal));
    if (finding == null && complete && !asRun) {
      known.pass(key);
    }
    return finding;
  }

  private static Precedence precedence(CallLog calls, HappensBefore order) {
    return (a, b) -> {
      CallSpan first = requireNonNull(calls.get(a.id()));
      CallSpan second = requireNonNull(calls.get(b.id()));
      return (first.isParallel() && second.isParallel())
          ? (!a.isPending() && first.happensBefore(second, order))
          : a.returned() < b.invoked();
    };
  }

  private @Nullable Finding check(
      Execution execution, List<CallSpan> moments, @Nullable Precedence order, List<int[]> legal) {
    if (order == null && known.fitsAny(legal, moments)) {
      return null;
    }
    History history = of(moments);
    Verdict verdict = checker.check(scenario, history, order, List.of());
    if (verdict instanceof Verdict.Pass pass
        && checker.isLinearizability()
        && pass.order().isPresent()) {
      List<Call> calls = pass.order().get();
      int[] ids = new int[calls.size()];
      Arrays.setAll(ids, i -> calls.get(i).id());
      legal.add(ids);
    }
    Violation.Kind kind = Violation.Kind.NOT_LINEARIZABLE;
    if (verdict instanceof Verdict.Pass && execution.isStuck()) {
      verdict =
          checker.check(
              scenario, history, order, history.calls().stream().filter(Call::isPending).toList());
      kind = Deadlocks.kind(execution);
      verdict = verdict instanceof Verdict.Fail && isInDoubt(execution.stuck()) ? null : verdict;
    }
    return fails(verdict)
        ? new Finding(
            kind, execution, execution.events(), moments, verdict, List.of(), null, null, -1)
        : null;
  }

  boolean isInDoubt(List<Stall> stalls) {
    String doubt = Deadlocks.doubt(stalls);
    if (doubt != null) {
      doubts.accept(doubt);
    }
    return doubt != null;
  }

  void doubt(String reason) {
    doubts.accept(reason);
  }

  private boolean fails(@Nullable Verdict verdict) {
    if (verdict instanceof Verdict.Unknown unknown) {
      doubts.accept("a history could not be checked: " + unknown.reason());
    }
    return verdict instanceof Verdict.Fail;
  }

  /** Whether the specification lets none of some pending calls block, after these moments. */
  boolean mustReturn(List<CallSpan> moments, Set<Integer> ids) {
    History history = of(moments);
    return fails(
        checker.check(
            scenario,
            history,
            null,
            history.calls().stream().filter(call -> ids.contains(call.id())).toList()));
  }

  /**
   * Returns why an abstraction's value cannot be the model's state after these moments, or null.
   */
  public @Nullable String checkAbstraction(List<CallSpan> moments, @Nullable Object value) {
    List<@Nullable Object> key = new ArrayList<>();
    for (CallSpan call : moments) {
      key.add(
          key.contains(call.id())
              ? Arrays.<@Nullable Object>asList(call.id(), call.result())
              : call.id());
    }
    key.add(Collections.singleton(value));
    if (known.hasPassed(key)) {
      return null;
    }
    Set<@Nullable Object> states = checker.possibleStates(of(moments));
    // With no state at all the history itself is wrong, which is the clearer thing to report.
    if (!states.isEmpty() && !states.contains(value)) {
      return "the abstraction is "
          + Snapshots.describe(value)
          + ", but the history allows only "
          + states;
    }
    known.pass(key);
    return null;
  }
}
