package dev.lockfree.verify.scenario;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.history.Precedence;
import dev.lockfree.verify.model.Model;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the histories of one subject's scenarios, for either engine. A call's id is its index. */
public final class HistoryChecker {
  private static final Duration LIMIT = Duration.ofSeconds(5);
  private static final String THREAD_ADVICE =
      "If results are meant to depend on the calling thread, mark the class @ThreadDependent, which"
          + " allows this.";

  private final Subject subject;
  private final Specification specification;
  private final Exceptions exceptions;
  private final UnchangingResults unchanging;
  private final Map<Request, Invocation> invocations = new HashMap<>();

  /** Takes the engine's way to run a class sequentially. */
  public HistoryChecker(Subject subject, Function<Subject, SequentialRunner> runners) {
    this.subject = subject;
    this.specification = Specifications.of(subject, runners);
    this.exceptions = new Exceptions(subject, runners);
    this.unchanging = new UnchangingResults(subject, runners);
  }

  public boolean isLinearizability() {
    return subject.consistency().kind() == Consistency.Kind.LINEARIZABLE;
  }

  public Model<?> model() {
    return specification.model();
  }

  public Invocation invocation(Request request) {
    return invocations.computeIfAbsent(request, subject::invocation);
  }

  /** See {@link Specification#prepare}. */
  public void prepare(Scenario scenario) {
    specification.prepare(scenario);
  }

  /** See {@link Specification#confirm}. */
  public void confirm(History history) {
    specification.confirm(history);
  }

  /**
   * To be called before a pass.
   *
   * @throws BadSubjectException if every call threw or every one that adds, a collection kept
   *     nothing, or some operation blocked wherever it was tried
   */
  public void requireProgress() {
    exceptions.requireSomeAddition();
    exceptions.requireSomeResult();
    specification.requireProgress();
    unchanging.requireSomeChange();
  }

  /** What a pass must add to its {@linkplain Coverage#notes notes}. */
  public List<String> notes() {
    return Stream.concat(specification.notes().stream(), exceptions.notes().stream()).toList();
  }

  /**
   * To be called on a violation before it is reported, while the engine can still run the class.
   * Adds a sentence if it would be none were results allowed to depend on the thread.
   */
  public Violation withAdvice(Violation violation) {
    Violation.Kind kind = violation.kind();
    boolean stuck = kind == Violation.Kind.DEADLOCK || kind == Violation.Kind.LIVELOCK;
    Model<?> lenient = specification.threadDependentModel();
    if (lenient == null || !(stuck || kind == Violation.Kind.NOT_LINEARIZABLE)) {
      return violation;
    }
    History history = violation.history();
    List<Call> pending = history.calls().stream().filter(c -> stuck && c.isPending()).toList();
    Scenario scenario = violation.scenario();
    try {
      // An engine may find a deadlock that the specification has no say in.
      return check(model(), scenario, history, null, pending) instanceof Verdict.Fail
              && check(lenient, scenario, history, null, pending) instanceof Verdict.Pass
          ? violation.withDetail(THREAD_ADVICE)
          : violation;
    } catch (BadSubjectException e) {
      return violation; // It cannot be run that way, so there is nothing to suggest.
    }
  }

  /**
   * Checks a history.
   *
   * @param order which calls precede which, or null for real time
   * @param stuck the pending calls that will never return
   */
  public Verdict check(
      Scenario scenario, History history, @Nullable Precedence order, List<Call> stuck) {
    exceptions.record(history);
    unchanging.record(history);
    return check(model(), scenario, history, order, stuck);
  }

  private Verdict check(
      Model<?> model,
      Scenario scenario,
      History history,
      @Nullable Precedence order,
      List<Call> stuck) {
    Consistency condition = subject.consistency();
    Checker<?> checker = Checker.of(model);
    if (condition.equals(Consistency.SEQUENTIAL) || condition.equals(Consistency.SERIALIZABLE)) {
      // The start and the end are ordered with the rest, although other threads make their calls.
      boolean programOrder = condition.equals(Consistency.SEQUENTIAL);
      checker =
          checker.precedence(
              (a, b) ->
                  a.returned() < b.invoked()
                      && (!scenario.isParallel(a.id())
                          || !scenario.isParallel(b.id())
                          || (programOrder && a.thread() == b.thread())));
    } else if (condition.equals(Consistency.CAUSAL)) {
      checker = Checker.of(requireNonNull(subject.model())).consistency(condition);
    } else {
      checker =
          checker.consistency(condition).precedence(order == null ? Precedence.REAL_TIME : order);
    }
    return checker.timeLimit(LIMIT).checkStuck(history, stuck);
  }

  /** The snapshots of the states that the model may be in after a history. */
  public Set<@Nullable Object> possibleStates(History history) {
    Set<@Nullable Object> states = new LinkedHashSet<>();
    Checker.of(specification.model())
        .possibleStates(history)
        .forEach(state -> states.add(Snapshots.of(state)));
    return states;
  }
}
