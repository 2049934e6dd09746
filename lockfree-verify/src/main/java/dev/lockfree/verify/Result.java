package dev.lockfree.verify;

import dev.lockfree.verify.report.CoverageText;
import dev.lockfree.verify.report.Page;
import dev.lockfree.verify.report.ProgramReport;
import dev.lockfree.verify.report.Report;
import dev.lockfree.verify.report.SubjectReport;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.ScenarioText;
import dev.lockfree.verify.scenario.Violation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a {@link Verifier} found. */
public final class Result {
  /** The answer. */
  public enum Verdict {
    /** No violation was found in what the report says was covered. */
    PASS,
    /** There is a violation. */
    FAIL,
    /** The verifier cannot tell. */
    UNKNOWN
  }

  /**
   * Something that the search took for granted, and that the subject met.
   *
   * @param kind its name, such as {@code timeouts}; the manual's page of limits lists them
   * @param text what was assumed, such as "no early timeouts"
   * @param place where it was met, as {@code File.java:12}
   * @param option the command line's option that lifts it
   */
  public record Assumption(
      String kind, String text, Optional<String> place, Optional<String> option) {}

  private final Report report;

  Result(Report report) {
    this.report = report;
  }

  /** Returns the answer. */
  public Verdict verdict() {
    return report.outcome() instanceof Outcome.Pass
        ? Verdict.PASS
        : report.outcome() instanceof Outcome.Fail ? Verdict.FAIL : Verdict.UNKNOWN;
  }

  /** Returns how many times a scenario or the program was run, up to the first violation. */
  public long executions() {
    return report.outcome().executions();
  }

  /** Returns the sizes of scenario that were run under every schedule, such as {@code 2+1}. */
  public List<String> exhausted() {
    return report.outcome() instanceof Outcome.Pass pass
        ? CoverageText.sizes(pass.coverage())
        : List.of();
  }

  /**
   * Returns whether a program, the given scenario or some size of scenario was run under every
   * schedule.
   */
  public boolean isExhaustive() {
    return !exhausted().isEmpty()
        || (report.outcome() instanceof Outcome.Pass pass
            && pass.coverage().given() == Coverage.Given.EXHAUSTED);
  }

  /**
   * Returns the kind of violation: {@code not-linearizable} (for any consistency condition), {@code
   * deadlock}, {@code livelock}, {@code not-lock-free}, {@code data-race}, {@code invariant},
   * {@code abstraction}, {@code exception}, or {@code leak} for a failed {@link AtRest} check.
   */
  public Optional<String> kind() {
    return violation().map(violation -> violation.kind().id());
  }

  /** Returns what the verdict takes for granted. A subject that met no assumption has none. */
  public List<Assumption> assumptions() {
    return report.outcome().assumptions().stream()
        .map(
            each ->
                new Assumption(
                    each.kind().id(), each.phrase(), ifAny(each.place()), ifAny(each.option())))
        .toList();
  }

  private static Optional<String> ifAny(String text) {
    return text.isEmpty() ? Optional.empty() : Optional.of(text);
  }

  /** Returns what else a reader should know of the verdict, a sentence each. */
  public List<String> warnings() {
    return report.outcome() instanceof Outcome.Pass pass
        ? Stream.concat(pass.coverage().notes().stream(), pass.coverage().warnings().stream())
            .toList()
        : List.of();
  }

  /** Returns the token for {@link Verifier#replay}, if the explorer found a violation. */
  public Optional<String> replayToken() {
    return violation().map(Violation::token);
  }

  /** Returns the scenario of the violation, for {@link Verifier#scenario}. */
  public Optional<String> scenario() {
    return report instanceof SubjectReport of
        ? violation()
            .map(Violation::scenario)
            .filter(scenario -> !scenario.calls().isEmpty())
            .map(scenario -> ScenarioText.write(of.subject(), scenario))
        : Optional.empty();
  }

  /** Returns the exception that a thread of a program ended with, if that is the violation. */
  public Optional<Throwable> cause() {
    return Optional.ofNullable(report instanceof ProgramReport of ? of.cause() : null);
  }

  private Optional<Violation> violation() {
    return report.outcome() instanceof Outcome.Fail fail
        ? Optional.of(fail.violation())
        : Optional.empty();
  }

  /** Returns the report as text of at most 100 columns. */
  public String report() {
    return report.text();
  }

  /** Returns one self-contained page that draws the results. */
  public static String html(List<Result> results) {
    Page page = new Page();
    results.forEach(result -> result.report.draw(page));
    return page.toString();
  }

  @Override
  public String toString() {
    return report();
  }
}
