package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.programs.Crowds;
import dev.lockfree.verify.explore.search.Pct;
import dev.lockfree.verify.explore.search.Pos;
import dev.lockfree.verify.explore.search.Postponing;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.search.Surw;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SamplingTest {
  /** Runs a program of {@link Crowds}, and counts how often it announced each outcome. */
  private static Map<String, Integer> outcomes(
      String program, MemoryModel memory, Function<RacySites, Strategy> sampler, int executions) {
    return onWorker(
        program,
        checker -> {
          Strategy strategy = sampler.apply(new RacySites());
          Map<String, Integer> counts = new TreeMap<>();
          for (int i = 0; i < executions; i++) {
            count(checker.replay(strategy, settings(memory)), counts);
          }
          return counts;
        });
  }

  private static Set<String> allOutcomes(String program, MemoryModel memory) {
    return onWorker(
        program,
        checker -> {
          SystematicSearch search =
              new SystematicSearch(new RacySites(), checker.worker.assumptions());
          Map<String, Integer> counts = new TreeMap<>();
          while (!search.isFinished()) {
            count(search.next(() -> checker.replay(search.strategy, settings(memory))), counts);
          }
          return counts.keySet();
        });
  }

  private static <T> T onWorker(String program, Function<ProgramChecker, T> task) {
    return WorkerLauncher.run(
        Crowds.class.getClassLoader(),
        true,
        Duration.ofMinutes(5),
        worker -> task.apply(new ProgramChecker(worker, Programs.of(Crowds.class, program))));
  }

  private static Settings settings(MemoryModel memory) {
    return Settings.ofProgram(memory, false, false);
  }

  private static void count(@Nullable Finding finding, Map<String, Integer> counts) {
    if (finding != null) {
      counts.merge(String.valueOf(finding.execution().uncaught()), 1, Integer::sum);
    }
  }

  @Test
  void surwMakesEveryOrderOfAccessesEquallyLikely() {
    Map<String, Integer> counts =
        outcomes(
            "announcesItsOrder",
            MemoryModel.SC,
            racy -> new Surw(new SplittableRandom(1), racy),
            1000);
    // A walk that tosses a coin at each step would give two of the twenty orders 125 each.
    assertThat(counts)
        .hasSize(20)
        .allSatisfy((order, count) -> assertThat(count).isBetween(25, 80));
  }

  @ParameterizedTest
  @EnumSource(names = {"SC", "ARM"})
  @Tag("long")
  void eachSamplerFindsTheOutcomesOfTheSystematicSearchAndNoOther(MemoryModel memory) {
    Set<String> all = allOutcomes("announcesWhatItSaw", memory);
    assertThat(all).hasSizeGreaterThan(4);
    for (BiFunction<SplittableRandom, RacySites, Strategy> sampler :
        List.<BiFunction<SplittableRandom, RacySites, Strategy>>of(
            Pos::new, Postponing::new, Pct::new, Surw::new)) {
      assertThat(
              outcomes(
                      "announcesWhatItSaw",
                      memory,
                      racy -> sampler.apply(new SplittableRandom(1), racy),
                      4000)
                  .keySet())
          .isEqualTo(all);
    }
  }
}
