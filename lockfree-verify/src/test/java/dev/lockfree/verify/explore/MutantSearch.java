package dev.lockfree.verify.explore;

import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.catalog.Variants;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Sampler;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.ScenarioText;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Looks for a scenario in which a mutant fails, or has a data race, under Java's model. Effort is
 * in executions.
 */
final class MutantSearch {
  private static final Settings SETTINGS = Settings.ofScenarios(MemoryModel.JAVA, false, true);

  /** A scenario is left after so many executions if none of them made the weakened access. */
  private static final int PROBES = 8;

  private static final int EFFORT_PER_SCENARIO = 100;

  /** A scenario, and the name of its subject in the catalog or among the variants. */
  record Case(String subject, String scenario) {
    static Case parse(String text) {
      String[] parts = text.strip().split(" ", 2);
      return new Case(parts[0], parts[1]);
    }

    @Override
    public String toString() {
      return subject + " " + scenario;
    }
  }

  private final ClassLoader loader;
  private boolean reached;

  /** Searches the classes that {@code loader} sees. */
  MutantSearch(ClassLoader loader) {
    this.loader = loader;
  }

  /** Whether any thread has made the weakened access while others ran. */
  boolean hasReached() {
    return reached;
  }

  /** Whether a case fails, in a systematic search or else in as many random schedules. */
  boolean fails(Case given, int effort) {
    ScenarioText.Parsed parsed = ScenarioText.parse(subject(given.subject()), given.scenario());
    return run(parsed.subject(), checker -> explore(checker, parsed.scenario(), effort) != null);
  }

  /** Whether a case fails in a short search, which is spared if it misses the weakened access. */
  boolean failsSoon(Case given) {
    ScenarioText.Parsed parsed = ScenarioText.parse(subject(given.subject()), given.scenario());
    return run(parsed.subject(), checker -> tryOut(checker, parsed.scenario()) != null);
  }

  /** Returns the first of a subject's sampled scenarios that fails, made as small as it can be. */
  Optional<Case> sample(String name, int effort) {
    Subject subject = subject(name);
    Sampler sampler = new Sampler(subject, Long.getLong("seed", 0));
    return run(
        subject,
        checker -> {
          while (checker.executions() < effort) {
            ScenarioChecker.Failure failure = tryOut(checker, sampler.next());
            if (failure != null) {
              Minimizer minimizer = new Minimizer(checker, new SplittableRandom(0));
              Violation least = minimizer.explain(failure, false);
              Scenario found = least == null ? failure.scenario() : least.scenario();
              return Optional.of(new Case(name, ScenarioText.write(subject, found)));
            }
          }
          return Optional.empty();
        });
  }

  private ScenarioChecker.Failure tryOut(ScenarioChecker checker, Scenario scenario) {
    ScenarioChecker.Trial trial = checker.new Trial(scenario, SETTINGS);
    RandomWalk walk = new RandomWalk(new SplittableRandom(checker.executions()), checker.racy);
    for (int i = 0; i < PROBES; i++) {
      ScenarioChecker.Played played = trial.play(walk);
      ScenarioChecker.Failure failure = trial.judge(played, false);
      if (failure != null) {
        return failure;
      }
      if (played.execution().events().stream()
          .anyMatch(event -> event.thread() > 0 && Mutant.isWeakened(event.site()))) {
        reached = true;
        return explore(checker, scenario, EFFORT_PER_SCENARIO);
      }
    }
    return null;
  }

  private static ScenarioChecker.Failure explore(
      ScenarioChecker checker, Scenario scenario, int effort) {
    ScenarioChecker.Trial trial = checker.new Trial(scenario, SETTINGS);
    ScenarioChecker.Failure failure = trial.search(done -> done < effort);
    return failure != null || trial.isExhaustive()
        ? failure
        : trial.follow(
            new RandomWalk(new SplittableRandom(0), checker.racy), done -> done < effort);
  }

  private <T> T run(Subject subject, Function<ScenarioChecker, T> task) {
    return WorkerLauncher.run(
        loader,
        false,
        Duration.ofMinutes(30),
        worker -> task.apply(new ScenarioChecker(worker, subject)));
  }

  private static Subject subject(String name) {
    return Subjects.of(Variants.find(name));
  }
}
