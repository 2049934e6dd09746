package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.detect.CallLog;
import dev.lockfree.verify.explore.detect.Deadlocks;
import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.trace.Places;
import dev.lockfree.verify.explore.trace.Tracer;
import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Litmus} test on a worker. */
final class LitmusRunner implements Tracer.CallText {
  private interface Part {
    void run() throws ReflectiveOperationException;
  }

  private final Worker worker;
  private final Litmus test;

  // Of the latest execution.
  private @Nullable Execution latest;
  private CallLog calls = new CallLog(0);
  private Object[] state = {};
  private @Nullable String outcome;

  LitmusRunner(Worker worker, Litmus test) {
    this.worker = worker;
    this.test = test;
    try {
      test.bind(worker.sandbox());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw SubjectCopy.unloadable(e);
    }
  }

  Enumeration enumerate(MemoryModel memory, Predicate<String> acceptable) {
    SystematicSearch search = new SystematicSearch(new RacySites(), worker.assumptions());
    Settings settings = Settings.of(memory);
    SortedSet<String> outcomes = new TreeSet<>();
    Schedule shortest = null;
    String unfinished = null;
    long executions = 0;
    try {
      for (; !search.isFinished(); executions++) {
        String found = search.next(() -> run(search.strategy, settings));
        String doubt = Deadlocks.doubt(latest().stuck());
        unfinished = doubt != null ? doubt : unfinished;
        if (found != null && doubt == null) {
          outcomes.add(found);
          Schedule schedule = acceptable.test(found) ? null : Schedule.of(latest().events());
          shortest =
              schedule != null
                      && (shortest == null || schedule.runs().size() < shortest.runs().size())
                  ? schedule
                  : shortest;
        }
      }
    } catch (GaveUp e) {
      unfinished = e.getMessage();
    }
    unfinished =
        unfinished == null && outcomes.isEmpty() ? "no execution ran to its end" : unfinished;
    worker.watchdog().allow(Duration.ofSeconds(10));
    return new Enumeration(
        outcomes,
        executions,
        unfinished,
        unfinished == null && search.isExhaustive(),
        shortest == null ? null : witness(shortest, settings));
  }

  /** Runs one execution, and returns its outcome, or null if it has none. */
  @Nullable String run(Strategy strategy, Settings settings) {
    Execution execution = latest = worker.execute(strategy, settings, this::begin);
    Throwable uncaught = execution.uncaught();
    if (Races.find(execution, List::of) != null) {
      outcome = Litmus.RACE;
    } else if (uncaught != null) {
      outcome = test.threw(uncaught);
    } else if (!execution.isComplete()) {
      outcome = execution.isStuck() ? Objects.requireNonNullElse(outcome, test.stuck()) : null;
    }
    return outcome;
  }

  /** The execution that ran last. */
  Execution latest() {
    return requireNonNull(latest);
  }

  private void begin(Driver driver) {
    calls = new CallLog(test.actors().size());
    outcome = null;
    attempt(driver, () -> state = test.setUp());
    if (outcome != null) {
      throw driver.fail(
          new BadSubjectException("its state cannot be made: its constructor " + outcome));
    }
    List<Runnable> actors = new ArrayList<>();
    for (int actor = 0; actor < test.actors().size(); actor++) {
      int index = actor;
      actors.add(() -> act(driver, index));
    }
    driver.runInParallel(
        actors,
        () -> {
          attempt(driver, () -> outcome = outcome == null ? test.outcome(state) : outcome);
          driver.finishBody();
        });
  }

  private void act(Driver driver, int actor) {
    CallSpan call =
        new CallSpan(
            actor, driver.thread(), CallSpan.Phase.PARALLEL, driver.beginCall(), null, false, null);
    calls.add(call);
    attempt(driver, () -> test.act(actor, state));
    calls.add(call.returning(driver.endCall(), null));
  }

  private void attempt(Driver driver, Part part) {
    try {
      part.run();
    } catch (ReflectiveOperationException e) {
      Throwable thrown =
          e instanceof InvocationTargetException wrapper ? wrapper.getTargetException() : e;
      SubjectCopy.thrown(driver, thrown);
      outcome = test.threw(thrown);
    }
  }

  private Enumeration.Witness witness(Schedule schedule, Settings settings) {
    String found = run(ScheduleReplay.exactly(schedule), settings.traced());
    if (found == null) {
      throw BadSubjectException.beyondEngine(
          "it did not do the same when its schedule was replayed");
    }
    Execution execution = latest();
    Finding race = Races.find(execution, List::of);
    Finding finding =
        race != null
            ? race
            : Finding.of(Violation.Kind.NOT_LINEARIZABLE, execution, execution.events(), List.of());
    Places places = new Places(test.type().getClassLoader(), OwnPackages.NOT_GIVEN, test.type());
    List<String> details = new ArrayList<>();
    Trace trace =
        new Tracer(execution, worker.sandbox().slots(), places, state[0], calls.begun(), this)
            .trace(finding, details);
    return new Enumeration.Witness(found, trace, details);
  }

  @Override
  public String invocation(CallSpan call) {
    return test.actors().get(call.id()) + "()";
  }

  @Override
  public String result(CallSpan call) {
    return "";
  }
}
