package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Scenarios;
import dev.lockfree.verify.scenario.Size;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.Objects;
import java.util.SplittableRandom;

/** Searches a subject's smallest scenarios, with an effort that is counted in executions. */
final class CountedSearch {
  private static final int SIZES = 2;
  private static final int EXECUTIONS = 3000;
  private static final Duration LIMIT = Duration.ofMinutes(2);

  private CountedSearch() {}

  /**
   * Returns "pass, exhausted", "pass, sampled", "unknown: ...", "error: ...", or what the violation
   * is called. A violation must show again in a sandbox that has run nothing else.
   */
  static String verdict(Subject subject, MemoryModel memory, boolean lockFree) {
    Settings settings = Settings.ofScenarios(memory, lockFree, false);
    Object found;
    try {
      found =
          WorkerLauncher.run(
              subject.loader(),
              false,
              LIMIT,
              worker -> search(new ScenarioChecker(worker, subject), settings));
    } catch (BadSubjectException e) {
      return "error: " + e.getMessage();
    }
    if (!(found instanceof Violation violation)) {
      return (String) found;
    }
    ReplayToken token = ReplayToken.decode(subject, violation.token());
    Violation again =
        WorkerLauncher.run(
            new ClassLoader(subject.loader()) {},
            false,
            LIMIT,
            worker -> new ScenarioChecker(worker, subject).confirm(token));
    assertThat(again).as("the replay").isNotNull();
    assertThat(again.kind()).isEqualTo(violation.kind());
    return Objects.requireNonNullElse(violation.headline(), violation.kind().id());
  }

  private static Object search(ScenarioChecker checker, Settings settings) {
    Scenarios scenarios = new Scenarios(checker.subject);
    boolean exhausted = true;
    for (Size size : scenarios.sizes().subList(0, SIZES)) {
      for (Scenario scenario : scenarios.of(size)) {
        ScenarioChecker.Trial trial = checker.new Trial(scenario, settings);
        ScenarioChecker.Failure failure = trial.search(done -> done < EXECUTIONS);
        if (failure != null) {
          return Objects.requireNonNullElse(
              new Minimizer(checker, new SplittableRandom(0)).explain(failure, true),
              "unknown: it did not replay");
        }
        exhausted &= trial.isExhaustive();
      }
    }
    checker.checker.requireProgress();
    return checker.doubt() != null
        ? "unknown: " + checker.doubt()
        : exhausted ? "pass, exhausted" : "pass, sampled";
  }
}
