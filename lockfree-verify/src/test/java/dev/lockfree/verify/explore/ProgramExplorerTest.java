package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lockfree.verify.catalog.programs.SingleVariable;
import dev.lockfree.verify.explore.programs.Crowds;
import dev.lockfree.verify.explore.programs.SoundThreads;
import dev.lockfree.verify.explore.programs.SoundTiming;
import dev.lockfree.verify.explore.programs.Uncontrolled;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.BadSubjectException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProgramExplorerTest {
  private static final Path ROOT = Path.of(System.getProperty("lockfree.root"));

  private static Outcome explore(
      Program program, MemoryModel memory, boolean raceFree, boolean anyTimeouts) {
    return ProgramExplorer.explore(program, Programs.options(memory, raceFree, anyTimeouts, 1), 8)
        .outcome();
  }

  private static URLClassLoader compile(Path source, Path classes) throws IOException {
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()))
        .isZero();
    return new URLClassLoader(new URL[] {classes.toUri().toURL()});
  }

  @Test
  void aSmallProgramIsExhaustedThoughItsWaitsWakeSpuriously() {
    assertThat(Programs.explore(Programs.of(SoundThreads.class, "notifyAtTheEnd"), 8))
        .isInstanceOfSatisfying(
            Outcome.Pass.class,
            pass -> assertThat(pass.coverage().given()).isEqualTo(Coverage.Given.EXHAUSTED));
  }

  @Test
  void aLargeProgramIsOnlySampled() {
    assertThat(Programs.explore(Programs.of(Crowds.class, "counting"), 1))
        .isInstanceOfSatisfying(
            Outcome.Pass.class,
            pass -> assertThat(pass.coverage().given()).isEqualTo(Coverage.Given.SAMPLED));
  }

  @Test
  void aFaultAmongManyThreadsShrinksToTheTwoThatMatter() {
    Program program = Programs.of(Crowds.class, "halfWritten");
    Violation violation =
        Programs.assertFails(program, Programs.explore(program, 8), Violation.Kind.EXCEPTION);
    assertThat(
            ReplayToken.decode(null, Objects.requireNonNull(violation.token())).schedule().runs())
        .hasSize(3);
    assertThat(violation.details().get(0)).startsWith("thread 41 throws");
  }

  @Tag("long")
  @Test
  void theResultOfASeedIsTheSameWithOneWorkerAndWithSeveral() {
    Program program = Programs.of(Crowds.class, "rareOrder");
    List<String> results = new ArrayList<>();
    for (int workers : new int[] {1, 3}) {
      Outcome outcome =
          ProgramExplorer.explore(
                  program, Programs.options(MemoryModel.SC, false, false, workers), 200)
              .outcome();
      assertThat(outcome.executions())
          .as("enough for the other workers to join")
          .isGreaterThan(600);
      results.add(
          outcome.executions()
              + " "
              + Programs.assertFails(program, outcome, Violation.Kind.EXCEPTION).token());
    }
    assertThat(results.get(1)).isEqualTo(results.get(0));
  }

  @Test
  void aTimeoutExpiresWhileOthersCanRunOnlyIfThatIsAsked() {
    Program program = Programs.of(SoundTiming.class, "timeoutBesideAnUnrelatedSleeper");
    assertThat(explore(program, MemoryModel.SC, false, false)).isInstanceOf(Outcome.Pass.class);
    Programs.assertFails(
        program, explore(program, MemoryModel.SC, false, true), Violation.Kind.EXCEPTION);
  }

  @Test
  void aRaceInTheProgramsOwnCodeIsFoundIfThatIsAsked() {
    Program program = Programs.of(SingleVariable.WriteUnderReadLock.class);
    Programs.assertFails(
        program, explore(program, MemoryModel.SC, true, false), Violation.Kind.DATA_RACE);
  }

  @ParameterizedTest
  @EnumSource(names = {"X86", "ARM", "JAVA"})
  void storeBufferingShowsOnlyUnderAWeakModel(MemoryModel memory) {
    Program program = Programs.of(Crowds.class, "storeBuffering");
    assertThat(Programs.explore(program, 8)).isInstanceOf(Outcome.Pass.class);
    Programs.assertFails(program, explore(program, memory, false, false), Violation.Kind.EXCEPTION);
  }

  @Test
  void whatCannotBeControlledIsAnErrorThatNamesThePlace() {
    assertThatThrownBy(() -> Programs.explore(Programs.of(Uncontrolled.class, "makesASocket"), 1))
        .isInstanceOf(BadSubjectException.class)
        .hasMessageMatching(".*Socket.* at Uncontrolled.java:\\d+.*");
    assertThatThrownBy(() -> Programs.explore(Programs.of(Uncontrolled.class, "exits"), 1))
        .isInstanceOf(BadSubjectException.class)
        .hasMessageMatching(".*System.exit at Uncontrolled.java:\\d+.*");
  }

  @Test
  void aScheduleThatExitsDoesNotHideOneThatFails() {
    Program program = Programs.of(Uncontrolled.class, "exitsOrThrows");
    Programs.assertFails(program, Programs.explore(program, 4), Violation.Kind.EXCEPTION);
  }

  @Test
  void buildersAndVirtualThreadsBehaveAsDocumented(@TempDir Path classes) throws Exception {
    assumeTrue(Runtime.version().feature() >= 21);
    try (URLClassLoader loader =
        compile(
            ROOT.resolve("lockfree-verify/src/test/resources/programs/Builders.java"), classes)) {
      assertThat(Programs.in(loader.loadClass("Builders")).toList())
          .isNotEmpty()
          .allSatisfy(
              program ->
                  assertThat(Programs.explore(program.getPayload(), 1))
                      .as(program.getName())
                      .isInstanceOf(Outcome.Pass.class));
    }
  }

  @Tag("long")
  @Test
  void everySharedProgramGetsItsVerdict(@TempDir Path classes) throws Exception {
    Path shared = ROOT.resolve("../shared/programs");
    assumeTrue(Files.isDirectory(shared));
    try (URLClassLoader loader = compile(shared.resolve("Programs.java"), classes)) {
      assertThat(Files.readAllLines(shared.resolve("expected.tsv")).stream().skip(1).toList())
          .isNotEmpty()
          .allSatisfy(
              row -> {
                String[] columns = row.split("\t", -1);
                MemoryModel memory =
                    columns[1].isEmpty()
                        ? MemoryModel.SC
                        : MemoryModel.valueOf(
                            columns[1].replace("--memory ", "").toUpperCase(Locale.ROOT));
                assertThat(explore(Programs.of(loader.loadClass(columns[0])), memory, false, false))
                    .isInstanceOf(
                        columns[2].equals("pass") ? Outcome.Pass.class : Outcome.Fail.class);
              });
    }
  }
}
