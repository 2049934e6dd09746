package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Result;
import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.programs.Assuming;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Assumption;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of assumption is named where a subject meets it, and nowhere else. */
class AssumptionsTest {
  private static Outcome.Pass pass(String program, MemoryModel memory, boolean anyTimeouts) {
    ProgramExplorer.Options options = Programs.options(memory, false, anyTimeouts, 1);
    Outcome outcome =
        ProgramExplorer.explore(Programs.of(Assuming.class, program), options, 3).outcome();
    assertThat(outcome).isInstanceOf(Outcome.Pass.class);
    return (Outcome.Pass) outcome;
  }

  @ParameterizedTest
  @CsvSource({
    "sequentialConsistency, SC, --memory java",
    "compilerOrder, X86, --memory java",
    "loadBuffering, ARM,",
    "wholeWrites, JAVA,",
    "staleReads, JAVA,",
    "spuriousFailures, SC,",
    "timeouts, SC, --timeouts any",
    "deadlines, SC, --timeouts any",
    "sleeps, SC,",
    "clock, SC,",
    "spuriousWakeUps, SC,",
    "delayedTasks, SC,",
    "backgroundSteps, SC,",
    "backOff, SC,",
    "loopRounds, SC,",
    "fairness, SC,",
    "longArrays, JAVA,",
    "processors, SC,",
    "hashes, SC,",
    "random, SC,",
    "weakReferences, SC,",
    "finalizers, SC,",
    "shutdownHooks, SC,",
    "initializers, SC,",
    "trustedClass, SC,"
  })
  void isNamedWithItsPlaceAndOption(String program, MemoryModel memory, String option) {
    Assumption.Kind kind =
        Assumption.Kind.valueOf(program.replaceAll("[A-Z]", "_$0").toUpperCase(Locale.ROOT));
    for (int run = 0; run < 2; run++) { // The second has its classes initialised already.
      Outcome.Pass pass = pass(program, memory, false);
      List<Assumption> named = pass.assumptions().stream().filter(a -> a.kind() == kind).toList();
      assertThat(named).as("among %s", pass.assumptions()).isNotEmpty();
      assertThat(named.get(0).option()).isEqualTo(option == null ? "" : option);
      if (kind != Assumption.Kind.DELAYED_TASKS && kind != Assumption.Kind.BACKGROUND_STEPS) {
        assertThat(named.get(0).place()).matches("(Assuming|SoundWaits).java:\\d+");
      }
      if (kind.isBound()) {
        assertThat(pass.coverage().given()).isEqualTo(Coverage.Given.SAMPLED);
      }
    }
  }

  @Test
  void aProgramThatMeetsNoneHasNoneUnderAnyModel() {
    for (MemoryModel memory : MemoryModel.values()) {
      Outcome.Pass pass = pass("nothing", memory, false);
      assertThat(pass.assumptions()).as("%s", memory).isEmpty();
      assertThat(pass.coverage().given()).isEqualTo(Coverage.Given.EXHAUSTED);
    }
  }

  @Test
  void aThreadIsTrustedOnlyIfItIsChangedAfterItsStart() {
    assertThat(pass("namesAThreadInTime", MemoryModel.SC, false).assumptions()).isEmpty();
    assertThat(pass("namesAThreadLate", MemoryModel.SC, false).assumptions())
        .extracting(Assumption::kind)
        .containsExactly(Assumption.Kind.TRUSTED_CLASS);
  }

  @Test
  void aStaleReadExcusesOnlyTheDeadlineOfAPollerThatMustSeeTheWriteInTheEnd() {
    assertThat(pass("pollsAFlag", MemoryModel.X86, false).assumptions())
        .extracting(Assumption::kind)
        .contains(Assumption.Kind.DEADLINES);
    ProgramExplorer.Options options = Programs.options(MemoryModel.JAVA, false, false, 1);
    for (String program :
        List.of("pollsAPlainFlag", "pollsAndThenReadsStaleData", "readsStaleDataAndThenPolls")) {
      assertThat(
              ProgramExplorer.explore(Programs.of(Assuming.class, program), options, 3).outcome())
          .as(program)
          .isInstanceOf(Outcome.Fail.class);
    }
  }

  @Test
  void anOptionLiftsItsAssumption() {
    assertThat(pass("sequentialConsistency", MemoryModel.JAVA, false).assumptions()).isEmpty();
    for (String program : List.of("timeouts", "deadlines")) {
      ProgramExplorer.Options options = Programs.options(MemoryModel.SC, false, true, 1);
      assertThat(
              ProgramExplorer.explore(Programs.of(Assuming.class, program), options, 3).outcome())
          .isInstanceOf(Outcome.Fail.class);
    }
  }

  @Test
  void theTextAndThePageShowThem() {
    Result result = Verifier.program(Assuming::timeouts).time(Duration.ofMinutes(5)).run();
    Result.Assumption assumption = result.assumptions().get(0);
    assertThat(assumption.kind()).isEqualTo("timeouts");
    String line =
        "Assumed: no early timeouts (%s, unless --timeouts any)."
            .formatted(assumption.place().orElseThrow());
    assertThat(result.report()).contains(line);
    assertThat(result.report().lines()).hasSizeLessThanOrEqualTo(5);
    assertThat(Result.html(List.of(result))).contains(line);
  }

  /** Each thread tries again unless the counter is still its own. */
  public static final class LastTicket {
    private final AtomicInteger tickets = new AtomicInteger();

    @Operation
    public void take() {
      while (tickets.incrementAndGet() != tickets.get()) {
        Thread.onSpinWait();
      }
    }
  }

  /** The same, but it ends once the count is high. */
  public static final class LastTicketOfMany {
    private final AtomicInteger tickets = new AtomicInteger();

    @Operation
    public void take() {
      while (true) {
        int own = tickets.incrementAndGet();
        if (own == tickets.get() || own > 30) {
          return;
        }
      }
    }
  }

  private static Verifier lockFree(Class<?> type) {
    return Verifier.of(type)
        .scenario("take() | take()")
        .requireLockFree()
        .mode(Verifier.Mode.EXPLORE);
  }

  @Test
  void aCycleThatCountsFailsAndSaysWhatThatRestsOn() {
    Result result = lockFree(LastTicket.class).time(Duration.ofMinutes(5)).run();
    assertThat(result.kind()).as(result.report()).contains("not-lock-free");
    assertThat(result.assumptions()).extracting(a -> a.kind()).containsExactly("endless-cycle");
    assertThat(result.report()).contains("the cycle begins here", "Assumed: the cycle goes on");
    assertThat(lockFree(LastTicket.class).replay(result.replayToken().orElseThrow()).run().kind())
        .contains("not-lock-free");
  }

  @Test
  void aCycleThatEndsAtSomeCountIsNoFailure() {
    assertThat(CountedSearch.verdict(Subjects.of(LastTicketOfMany.class), MemoryModel.SC, true))
        .startsWith("pass");
  }

  /** Its lists are too long to be read step by step. */
  public static final class ManyLists {
    @Operation
    public List<List<Integer>> all() {
      List<List<Integer>> all = new ArrayList<>();
      for (int i = 0; i < 250; i++) {
        all.add(new ArrayList<>());
      }
      return all;
    }
  }

  @Test
  void aLargeResultIsNamed() {
    Subject subject = Subjects.of(ManyLists.class);
    Scenario scenario = Directed.parse(subject, "| all | all");
    List<Assumption> assumptions =
        WorkerLauncher.run(
            subject.loader(),
            false,
            Duration.ofMinutes(5),
            worker -> {
              ScenarioChecker checker = new ScenarioChecker(worker, subject);
              Settings settings = Settings.of(MemoryModel.SC);
              checker.new Trial(scenario, settings).search(done -> true);
              return checker.assumptions(settings);
            });
    assertThat(assumptions).extracting(a -> a.kind()).contains(Assumption.Kind.LARGE_RESULTS);
  }
}
