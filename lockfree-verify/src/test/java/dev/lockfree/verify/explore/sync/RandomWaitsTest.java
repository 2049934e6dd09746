package dev.lockfree.verify.explore.sync;

import static dev.lockfree.verify.explore.sync.WaitOutcomes.ALL_WAKE_UPS;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.JDK;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.MODELS;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.NO_WAKE_UPS;
import static dev.lockfree.verify.explore.sync.WaitOutcomes.PARKS_WAKE_UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.sync.WaitOutcomes.Found;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Assumption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Compares the models of waits with the JDK's own code and with real threads. */
class RandomWaitsTest {
  /**
   * How two sets of outcomes differ.
   *
   * @param whole whether both searches finished, so that each set had to hold the other
   */
  private record Compared(List<String> differences, boolean whole) {}

  @Test
  void modelsEndAsTheJdksCodeDoes() {
    assertAgreeWithTheJdk(0, 70, 300);
  }

  @Test
  @Tag("long")
  void modelsEndAsTheJdksCodeDoesInManyMorePrograms() {
    assertAgreeWithTheJdk(70, 3400, 1000);
  }

  @Test
  void realThreadsEndAsSomeScheduleDoes() throws InterruptedException {
    assertCoverRealThreads(0, 70, 5);
  }

  @Test
  @Tag("long")
  void realThreadsEndAsSomeScheduleDoesInManyMorePrograms() throws InterruptedException {
    assertCoverRealThreads(70, 1200, 20);
  }

  @Test
  void aBrokenModelIsCaught() {
    Settings broken =
        new Settings(
            MemoryModel.SC, false, false, false, true, true, false, true, OwnPackages.NOT_GIVEN);
    assertThat(
            LongStream.range(0, 5000)
                .mapToObj(RandomWaits::overTheJdksCode)
                .filter(program -> program.contains("lock.await") && program.length() < 100)
                .filter(program -> !compare(program, broken, 300).differences.isEmpty())
                .findFirst())
        .hasValueSatisfying(
            program -> assertThat(compare(program, settings(true), 300).differences).isEmpty());
  }

  private static Settings settings(boolean anyTimeouts) {
    return Settings.ofProgram(MemoryModel.SC, false, anyTimeouts);
  }

  private static void assertAgreeWithTheJdk(int from, int to, int executions) {
    List<String> differences = new ArrayList<>();
    int whole = 0;
    for (int seed = from; seed < to; seed++) {
      Compared compared =
          compare(RandomWaits.overTheJdksCode(seed), settings(seed % 2 == 0), executions);
      differences.addAll(compared.differences);
      whole += compared.whole ? 1 : 0;
    }
    assertThat(differences).isEmpty();
    assertThat(whole).as("programs compared both ways").isGreaterThan((to - from) / 3);
  }

  private static Compared compare(String program, Settings settings, int executions) {
    WaitOutcomes outcomes = new WaitOutcomes(program, settings);
    Found model = outcomes.search(MODELS, NO_WAKE_UPS, executions);
    if (!model.whole()) {
      return new Compared(List.of(), false);
    }
    WaitOutcomes reference = new WaitOutcomes(program, settings(settings.anyTimeouts()));
    Found jdk = reference.search(JDK, NO_WAKE_UPS, executions);
    Set<String> missed = new TreeSet<>(jdk.outcomes());
    if (!jdk.whole()) {
      missed.addAll(reference.sample(JDK, executions / 8).outcomes());
    }
    missed.removeAll(model.outcomes());
    if (!missed.isEmpty() && program.contains("thread.park")) {
      // A lock may unpark a thread that then does not park. To a later park that is spurious.
      Found waking = outcomes.search(MODELS, PARKS_WAKE_UP, 20 * executions);
      missed.removeAll(waking.outcomes());
    }
    String title = program + (settings.anyTimeouts() ? " (any): " : " (idle): ");
    List<String> differences = new ArrayList<>();
    missed.forEach(outcome -> differences.add(title + "only the JDK has " + outcome));
    for (String outcome : outcomes.sample(MODELS, executions / 20).outcomes()) {
      if (!model.outcomes().contains(outcome)) {
        differences.add(title + "the search missed " + outcome);
      }
    }
    for (String outcome : model.outcomes()) {
      if (jdk.whole() && !jdk.outcomes().contains(outcome)) {
        differences.add(title + "only the model has " + outcome);
      }
    }
    return new Compared(differences, jdk.whole());
  }

  /** A real thread that is stuck can be neither told from a slow one nor ended, so none may be. */
  private static void assertCoverRealThreads(int from, int to, int runs)
      throws InterruptedException {
    int compared = 0;
    for (int seed = from; seed < to; seed++) {
      String program = RandomWaits.overEverything(seed);
      WaitOutcomes outcomes = new WaitOutcomes(program, settings(true));
      Found model = outcomes.search(MODELS, ALL_WAKE_UPS, 300);
      if (!model.whole()) {
        continue;
      }
      assertThat(outcomes.sample(MODELS, runs).outcomes()).as(program).isSubsetOf(model.outcomes());
      if (!model.canGetStuck() && !model.assumed().contains(Assumption.Kind.SPURIOUS_WAKE_UPS)) {
        assertThat(outcomes.onRealThreads(runs)).as(program).isSubsetOf(model.outcomes());
        compared++;
      }
    }
    assertThat(compared).as("programs run on real threads").isGreaterThan((to - from) / 4);
  }
}
