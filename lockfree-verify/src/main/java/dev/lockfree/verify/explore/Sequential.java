package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.CallLog;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.DefaultOrder;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.SequentialRunner;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a class with no concurrency, for its specification. */
final class Sequential implements SequentialRunner {
  private record Played(Execution execution, CallLog calls) {}

  private final Worker worker;
  private final SubjectCopy copy;
  private final Strategy plain = new DefaultOrder();

  /** If not null, it schedules the threads that the class starts, in place of the default order. */
  private @Nullable Strategy variety;

  Sequential(Worker worker, SubjectCopy copy) {
    this.worker = worker;
    this.copy = copy;
  }

  /** Varies the schedule of the class's own threads, so that results which depend on it show. */
  void vary(@Nullable Strategy strategy) {
    variety = strategy;
  }

  @Override
  public List<@Nullable Object> run(List<Request> calls) {
    Played played = play(calls, plain, false);
    if (variety != null && played.execution.threads().size() > 1) {
      Played other = play(calls, variety, false);
      played = other.execution.isComplete() ? other : played;
    }
    return results(played);
  }

  /** Whether the results of some calls change with how fast the clock runs. */
  boolean dependsOnTime(List<Request> calls) {
    List<@Nullable Object> still = results(play(calls, plain, false));
    return !still.equals(results(play(calls, plain, true)));
  }

  private Played play(List<Request> calls, Strategy strategy, boolean ticking) {
    ScenarioRun run = new ScenarioRun(copy, new Scenario(calls, List.of(), List.of()), false);
    Execution execution =
        worker.execute(
            strategy,
            Settings.of(MemoryModel.SC).with(MemoryModel.SC, ticking),
            driver -> {
              driver.clock().speedUp();
              run.accept(driver);
            });
    if (run.instance == null && execution.uncaught() == null) {
      throw new BadSubjectException("the constructor of " + copy.subject.name() + " never returns");
    }
    return new Played(execution, run.calls);
  }

  private static List<@Nullable Object> results(Played run) {
    List<@Nullable Object> results = new ArrayList<>();
    for (CallSpan call : run.calls.begun()) {
      if (call.returned()) {
        results.add(call.result());
      }
    }
    return results;
  }
}
