package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.programs.Broken;
import dev.lockfree.verify.explore.programs.BrokenWaits;
import dev.lockfree.verify.explore.programs.SoundButSlow;
import dev.lockfree.verify.explore.programs.SoundPools;
import dev.lockfree.verify.explore.programs.SoundThreads;
import dev.lockfree.verify.explore.programs.SoundTiming;
import dev.lockfree.verify.explore.programs.SoundWaits;
import dev.lockfree.verify.explore.programs.Stubborn;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Violation;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Threads, pools and time behave as their Javadoc says. */
class ProgramFeaturesTest {
  static Stream<Named<Program>> sound() {
    return Programs.in(
        SoundThreads.class, SoundPools.class, SoundTiming.class, SoundWaits.class, Stubborn.class);
  }

  static Stream<Named<Program>> slow() {
    return Programs.in(SoundButSlow.class);
  }

  static Stream<Arguments> broken() {
    return Programs.in(Broken.class, BrokenWaits.class)
        .map(
            program ->
                Arguments.of(
                    program,
                    program.getName().replaceFirst(".*(?=[A-Z])", "").toUpperCase(Locale.ROOT)));
  }

  @ParameterizedTest
  @MethodSource("sound")
  void aSoundProgramPasses(Program program) {
    assertThat(Programs.explore(program, 1)).isInstanceOf(Outcome.Pass.class);
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource({"sound", "slow"})
  void aSoundProgramPassesUnderEveryModelAndHasNoRace(Program program) {
    for (MemoryModel memory : MemoryModel.values()) {
      ProgramExplorer.Options options = Programs.options(memory, true, false, 1);
      assertThat(ProgramExplorer.explore(program, options, 2).outcome())
          .as("%s", memory)
          .isInstanceOf(Outcome.Pass.class);
    }
  }

  @ParameterizedTest
  @MethodSource("broken")
  void aBrokenProgramFailsAndReplays(Program program, Violation.Kind kind) {
    Programs.assertFails(program, Programs.explore(program, 8), kind);
  }
}
