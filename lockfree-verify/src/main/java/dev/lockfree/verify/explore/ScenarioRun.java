package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.CallLog;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import dev.lockfree.verify.subject.Subject;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Plays a scenario in an execution, and keeps what the detectors need to know of it. */
final class ScenarioRun implements Consumer<Driver> {
  /**
   * The abstraction's value, once so many events had happened and so many calls begun and ended.
   */
  record Snapshot(int events, List<CallSpan> moments, @Nullable Object value) {}

  // Of the latest start, which is the one that counts.
  CallLog calls = new CallLog(0);
  final List<Snapshot> abstractions = new ArrayList<>(0);
  @Nullable Object instance;
  @Nullable String brokenInvariant;
  @Nullable String brokenAtRest;

  private final SubjectCopy copy;
  private final Scenario scenario;
  private final boolean checks;
  private boolean abstracts;

  /** Without {@code checks}, only the calls of the start are made. */
  ScenarioRun(SubjectCopy copy, Scenario scenario, boolean checks) {
    this.copy = copy;
    this.scenario = scenario;
    this.checks = checks;
  }

  /** The body of the first thread. */
  @Override
  public void accept(Driver driver) {
    reset();
    Object subject = copy.construct(driver);
    instance = subject;
    if (checks
        && !driver.settings().isWeak()
        && (!copy.invariants.isEmpty() || copy.abstraction != null)) {
      abstracts = copy.abstraction != null;
      driver.watch(() -> observe(driver, subject), abstracts);
      observe(driver, subject);
    }
    int next = run(driver, subject, scenario.start(), 0, CallSpan.Phase.START);
    if (!checks) {
      driver.finishBody();
      return;
    }
    List<Runnable> bodies = new ArrayList<>(scenario.threads().size());
    for (List<Request> requests : scenario.threads()) {
      int first = next;
      bodies.add(() -> run(driver, subject, requests, first, CallSpan.Phase.PARALLEL));
      next += requests.size();
    }
    int first = next;
    driver.runInParallel(bodies, () -> finish(driver, subject, first));
  }

  private void reset() {
    int count = scenario.start().size() + scenario.end().size();
    for (List<Request> requests : scenario.threads()) {
      count += requests.size();
    }
    calls = new CallLog(count);
    abstractions.clear();
    instance = null;
    brokenInvariant = null;
    brokenAtRest = null;
    abstracts = false;
  }

  private int run(
      Driver driver, Object subject, List<Request> requests, int firstId, CallSpan.Phase phase) {
    for (int i = 0; i < requests.size(); i++) {
      Request request = requests.get(i);
      driver.actAs(request.thread());
      CallSpan call =
          new CallSpan(firstId + i, driver.thread(), phase, driver.beginCall(), null, false, null);
      calls.add(call);
      Object result = copy.call(driver, subject, request);
      calls.add(call.returning(driver.endCall(), result));
      if (abstracts) {
        observe(driver, subject);
      }
    }
    return firstId + requests.size();
  }

  private void finish(Driver driver, Object subject, int firstId) {
    run(driver, subject, scenario.end(), firstId, CallSpan.Phase.END);
    driver.watch(null, false);
    for (Method check : copy.atRest) {
      brokenAtRest = brokenAtRest == null ? complaint(driver, check, subject) : brokenAtRest;
    }
    driver.finishBody();
  }

  private @Nullable String complaint(Driver driver, Method check, Object subject) {
    return Subject.Checks.complaint(check, copy.invoke(driver, check, subject));
  }

  private void observe(Driver driver, Object subject) {
    for (Method invariant : copy.invariants) {
      brokenInvariant = driver.look(true, () -> complaint(driver, invariant, subject));
      if (brokenInvariant != null) {
        throw driver.stop();
      }
    }
    Method abstraction = copy.abstraction;
    if (abstraction != null) {
      Object value =
          driver.look(true, () -> Snapshots.of(copy.invoke(driver, abstraction, subject)));
      abstractions.add(new Snapshot(driver.events(), calls.moments(), value));
    }
  }
}
