package dev.lockfree.verify.run;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.explore.Program;
import dev.lockfree.verify.explore.ProgramExplorer;
import dev.lockfree.verify.explore.ProgramReplay;
import dev.lockfree.verify.explore.ProgramResult;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.report.ProgramReport;
import dev.lockfree.verify.subject.BadSubjectException;

/** Explores a program as a plan asks. */
final class ProgramRun {
  private ProgramRun() {}

  static ProgramReport run(Plan plan, Program program) {
    long start = System.nanoTime();
    refuseOptionsOfSubjects(plan);
    MemoryModel memory = plan.memory == null ? MemoryModel.SC : plan.memory;
    ProgramResult result;
    try {
      result =
          plan.token != null
              ? ProgramReplay.of(program, plan.token, plan.own)
              : ProgramExplorer.explore(
                  program,
                  new ProgramExplorer.Options(
                      memory, plan.raceFree, plan.anyTimeouts, plan.time, plan.seed, 0, plan.own));
    } catch (BadSubjectException e) {
      throw Plan.explained(e);
    }
    String promises =
        plan.raceFree
            ? "no exception, deadlock, livelock or data race" + plan.scopeOfRaces()
            : "no exception, deadlock or livelock";
    Class<?> type = program.type();
    return new ProgramReport(
        plan.name != null
            ? plan.name
            : type.getSimpleName().isEmpty() ? type.getName() : type.getSimpleName(),
        type,
        plan.checkOwn(result.outcome(), type.getClassLoader(), type),
        result.cause(),
        result.output(),
        plan.token != null ? "no violation" : promises,
        plan.token != null
            ? ProgramReport.REPLAY
            : memory + (plan.anyTimeouts ? ", any timeouts" : ""),
        (System.nanoTime() - start) / 1_000_000,
        plan.commands);
  }

  private static void refuseOptionsOfSubjects(Plan plan) {
    refuse(!plan.explore, "stress mode");
    refuse(
        plan.origin.source() instanceof Program
            && (plan.origin.factory() != null || plan.origin.arguments() != null),
        "a factory or a list of arguments");
    refuse(plan.lockFree, "lock-freedom");
    refuse(plan.scenario != null, "a scenario");
    refuse(plan.roles != null, "a choice of roles");
    refuse(plan.threadDependent, "thread dependence");
    refuse(plan.specification != null, "a specification");
    refuse(!plan.consistency.equals(Consistency.LINEARIZABLE), "a consistency condition");
  }

  private static void refuse(boolean asked, String option) {
    if (asked) {
      throw new BadSubjectException(
          "it is a program, and " + option + " is only for a class with operations");
    }
  }
}
