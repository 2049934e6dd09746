package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.catalog.Catalog;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Shrinker;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuidedReplayTest {
  @ParameterizedTest
  @CsvSource({
    "AbaStack, SC, push push push push | pop pop pop | pop pop push",
    "OpaqueStack, ARM, push | push | pop"
  })
  void findsTheFaultOfASmallerScenarioInOneExecution(String name, MemoryModel memory, String text) {
    Subject subject = Subjects.of(Catalog.find(name).orElseThrow().type());
    Scenario large = Directed.parse(subject, text);
    Shrinker.Candidate withoutFirstPush =
        Shrinker.withOrigins(subject, large).stream()
            .filter(each -> each.origins().size() == large.calls().size() - 1)
            .filter(each -> !each.origins().contains(0))
            .findFirst()
            .orElseThrow();
    Scenario small = withoutFirstPush.scenario();
    List<Boolean> found =
        WorkerLauncher.run(
            subject.loader(),
            false,
            Duration.ofMinutes(5),
            worker -> {
              ScenarioChecker checker = new ScenarioChecker(worker, subject);
              Settings settings = Settings.of(memory);
              ScenarioChecker.Failure failure =
                  checker.new Trial(large, settings).search(done -> true);
              Strategy guided = Minimizer.guide(failure, withoutFirstPush);
              return List.of(
                  checker.new Trial(small, settings).follow(guided, done -> done == 0) != null,
                  checker.new Trial(small, settings).search(done -> done == 0) != null);
            });

    assertThat(found)
        .as("by guided replay, and by one execution of search")
        .containsExactly(true, false);
  }
}
