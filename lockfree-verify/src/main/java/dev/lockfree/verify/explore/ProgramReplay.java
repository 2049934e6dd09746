package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.subject.BadSubjectException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the one execution of a program that a token names. */
public final class ProgramReplay {
  private static final Duration SEARCH = Duration.ofSeconds(20);

  /**
   * What came of following a token.
   *
   * @param failure the violation that it showed, or null
   * @param followed whether the code could take every step
   * @param usesCore whether the program takes steps in this project's structures
   */
  private record Attempt(@Nullable ProgramResult failure, boolean followed, boolean usesCore) {}

  private ProgramReplay() {}

  /**
   * Replays with no time limit, so that it can be debugged. A token of an earlier release counts
   * that release's steps, in its structures too. If these may be why it shows no violation, the
   * program is searched.
   *
   * @throws BadSubjectException if the token is not one of this program as it is now
   */
  public static ProgramResult of(Program program, String text, OwnPackages own) {
    ReplayToken token = ReplayToken.decode(null, text).owning(own);
    Attempt attempt;
    try {
      attempt =
          WorkerLauncher.run(
              program.type().getClassLoader(),
              true,
              Watchdog.FOREVER,
              worker -> follow(new ProgramChecker(worker, program), token));
    } catch (GaveUp e) {
      return new ProgramResult(new Outcome.Unknown(1, String.valueOf(e.getMessage())));
    }
    if (attempt.failure != null) {
      return attempt.failure;
    } else if (token.version() < ReplayToken.VERSION && (!attempt.followed || attempt.usesCore)) {
      ProgramResult found = search(program, token.settings());
      if (found.outcome() instanceof Outcome.Fail) {
        return found;
      }
    }
    if (!attempt.followed) {
      throw new BadSubjectException(
          "the replay token does not fit: the code has changed since it was made");
    }
    List<String> note = List.of("Only the token's one execution was run.");
    return new ProgramResult(new Outcome.Pass(1, Coverage.ofGiven(false, note)));
  }

  private static Attempt follow(ProgramChecker checker, ReplayToken token) {
    checker.worker.precision().addAll(token.details());
    // Which classes are initialised in each execution is learnt from a whole one.
    Execution whole = checker.rehearse(token.settings());
    ScheduleReplay rough = ScheduleReplay.roughly(token.schedule());
    ProgramResult result = checker.confirm(token, ScheduleReplay.exactly(token.schedule()));
    return new Attempt(
        result != null ? result : checker.confirm(token, rough),
        rough.hasFollowed(),
        whole.events().stream().anyMatch(event -> isCore(event.site().className)));
  }

  private static boolean isCore(String className) {
    return className.startsWith("dev.lockfree.") && !className.startsWith("dev.lockfree.verify.");
  }

  private static ProgramResult search(Program program, Settings settings) {
    return ProgramExplorer.explore(
        program,
        new ProgramExplorer.Options(
            settings.memory(),
            settings.raceFree(),
            settings.anyTimeouts(),
            SEARCH,
            0,
            0,
            settings.own()));
  }
}
