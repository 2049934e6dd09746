package dev.lockfree.verify.run;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.explore.Explorer;
import dev.lockfree.verify.explore.Program;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.report.Commands;
import dev.lockfree.verify.report.Report;
import dev.lockfree.verify.report.SubjectReport;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.ScenarioText;
import dev.lockfree.verify.stress.Stress;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Origin;
import dev.lockfree.verify.subject.Subject;
import dev.lockfree.verify.subject.SubjectReader;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A verifier's options, and the running of the engines that they ask for. */
public final class Plan implements Cloneable {
  /** When both modes run, exploring gets this share of the time. */
  static final double EXPLORE_SHARE = 0.85;

  /** The system property, and JUnit's configuration parameter, that names the user's packages. */
  public static final String OWN = "lockfree.own";

  public Origin origin;
  public @Nullable String roles;
  public @Nullable String scenario;
  public boolean threadDependent;
  public boolean explore = true;
  public boolean stress = true;
  public @Nullable MemoryModel memory;
  public boolean lockFree;
  public boolean raceFree;
  public OwnPackages own = OwnPackages.NOT_GIVEN;
  public boolean anyTimeouts;
  public Consistency consistency = Consistency.LINEARIZABLE;
  public @Nullable Object specification;
  public Duration time = Duration.ofSeconds(10);
  public long seed;
  public @Nullable String token;
  public @Nullable String name;
  public Commands commands = Commands.JAVA;

  public Plan(Object source) {
    this.origin = Origin.of(source);
  }

  public Plan copy() {
    try {
      return (Plan) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public Report run() {
    Program program = origin.source() instanceof Program given ? given : ClassProgram.of(origin);
    return program != null ? ProgramRun.run(this, program) : runSubject();
  }

  private SubjectReport runSubject() {
    long start = System.nanoTime();
    if (!explore && (memory != null || lockFree || raceFree || token != null)) {
      throw new BadSubjectException(
          "stress mode cannot check a memory model, lock-freedom or races, or replay a token;"
              + " explore does");
    }
    Subject subject = SubjectReader.read(origin, name, roles, specification, consistency);
    subject = threadDependent ? subject.asThreadDependent() : subject;
    Scenario given = null;
    if (scenario != null) {
      // A replay needs this too: its token may refer to arguments that only the scenario has.
      ScenarioText.Parsed parsed = ScenarioText.parse(subject, scenario);
      subject = parsed.subject();
      given = parsed.scenario();
    }
    MemoryModel model = memory == null ? MemoryModel.SC : memory;
    boolean both = stress && memory == null && token == null;
    Outcome outcome;
    if (token != null) {
      outcome = Explorer.replay(subject, token, own);
    } else if (!explore) {
      outcome = stress(subject, given, time);
    } else {
      Duration share = both ? Duration.ofNanos((long) (time.toNanos() * EXPLORE_SHARE)) : time;
      outcome =
          explore(
              subject, new Explorer.Options(model, lockFree, raceFree, share, seed, given, own));
      if (both && outcome instanceof Outcome.Pass explored) {
        outcome = combine(explored, stress(subject, given, time.minus(share)));
      }
    }
    String promises =
        consistency.adjective()
            + (lockFree ? ", lock-free" : "")
            + (raceFree ? ", race-free" + scopeOfRaces() : "");
    String setting =
        token != null
            ? "replay"
            : !explore
                ? "stress"
                : model + (both && outcome instanceof Outcome.Pass ? " and stress" : "");
    return new SubjectReport(
        subject,
        checkOwn(outcome, subject.loader(), subject.implementation()),
        token != null ? "no violation" : promises,
        setting,
        (System.nanoTime() - start) / 1_000_000,
        commands);
  }

  /** Completes a promise that there is no race. */
  String scopeOfRaces() {
    return own.isGiven() ? " in " + own : "";
  }

  /** A mistyped package would leave out the user's races, so a pass says if it finds none such. */
  Outcome checkOwn(Outcome outcome, ClassLoader loader, Class<?> tested) {
    if (!(outcome instanceof Outcome.Pass pass)) {
      return outcome;
    }
    List<String> warnings =
        own.names().stream()
            .filter(each -> !(tested.getName() + ".").startsWith(each + "."))
            .filter(each -> loader.getResource(each.replace('.', '/')) == null)
            .filter(each -> loader.getResource(each.replace('.', '/') + ".class") == null)
            .map(each -> "your own package " + each + " was not found; check its spelling.")
            .toList();
    return new Outcome.Pass(pass.executions(), pass.coverage().warning(warnings));
  }

  private Outcome stress(Subject subject, @Nullable Scenario given, Duration share) {
    return SideBySide.alone(() -> Stress.run(subject, given, share, seed));
  }

  private static Outcome explore(Subject subject, Explorer.Options options) {
    try {
      return Explorer.explore(subject, options);
    } catch (BadSubjectException e) {
      throw explained(e);
    }
  }

  static BadSubjectException explained(BadSubjectException e) {
    return e.isEngineLimit()
        ? new BadSubjectException("cannot be explored: " + e.getMessage(), e.getCause())
        : e;
  }

  /** Stress may have too little time to run anything. That takes nothing from what was explored. */
  private static Outcome combine(Outcome.Pass explored, Outcome stressed) {
    long executions = explored.executions() + stressed.executions();
    Coverage first = explored.coverage();
    if (stressed instanceof Outcome.Fail) {
      return stressed;
    }
    Coverage second =
        stressed instanceof Outcome.Unknown unknown
            ? new Coverage(
                List.of(), 0, List.of("Stress did not finish: " + unknown.reason() + "."))
            : ((Outcome.Pass) stressed).coverage();
    // What the explorer has said of the subject, stress would only say again.
    List<String> notes =
        stressed instanceof Outcome.Unknown
            ? Stream.concat(first.notes().stream(), second.notes().stream()).toList()
            : first.notes();
    return new Outcome.Pass(
        executions,
        new Coverage(
            first.exhausted(),
            first.sampled() + second.sampled(),
            notes,
            first.given(),
            first.assumptions(),
            first.warnings()));
  }
}
