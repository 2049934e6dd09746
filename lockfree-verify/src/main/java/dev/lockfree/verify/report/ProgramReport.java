package dev.lockfree.verify.report;

import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Violation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code verify} says of one program.
 *
 * @param type the class that it is written in
 * @param cause the exception that one of its threads ended with
 * @param output what the failing execution printed
 * @param promises what a pass shows
 * @param setting how it was run: a memory model, or {@link #REPLAY}
 */
public record ProgramReport(
    String name,
    Class<?> type,
    Outcome outcome,
    @Nullable Throwable cause,
    String output,
    String promises,
    String setting,
    long millis,
    Commands commands)
    implements Report {
  public static final String REPLAY = "replay";

  private static final int MAX_OUTPUT_LINES = 20;

  private String headline() {
    String facts =
        Text.count(outcome.executions(), "execution") + ", " + Text.duration(millis) + ")";
    if (outcome instanceof Outcome.Fail fail) {
      Violation violation = fail.violation();
      return "FAIL  " + name + ": " + fault(violation) + " (" + violation.setting() + ", " + facts;
    }
    String verdict =
        outcome instanceof Outcome.Unknown unknown
            ? "UNKNOWN  " + name + ": " + unknown.reason()
            : "PASS  " + name + ": " + promises;
    return verdict + " (" + setting + ", " + facts;
  }

  private static String fault(Violation violation) {
    if (violation.headline() != null) {
      return violation.headline();
    }
    return violation.kind() == Violation.Kind.EXCEPTION
        ? "uncaught exception"
        : violation.kind().id().replace('-', ' ');
  }

  private List<String> coverage(Outcome.Pass pass) {
    List<String> sentences = new ArrayList<>();
    if (!setting.equals(REPLAY)) {
      sentences.add(
          pass.coverage().given() == Coverage.Given.EXHAUSTED
              ? "Covered every schedule."
              : "Sampled " + Text.count(pass.executions(), "schedule") + ", not all of them.");
    }
    sentences.addAll(pass.coverage().notes());
    return sentences;
  }

  /** The end of the output, which is nearest to the failure. */
  private List<String> printed() {
    List<String> lines = output.replace("\t", "    ").lines().toList();
    int earlier = Math.max(0, lines.size() - MAX_OUTPUT_LINES);
    List<String> shown = new ArrayList<>(lines.subList(earlier, lines.size()));
    if (earlier > 0) {
      shown.add(0, "(" + Text.count(earlier, "earlier line") + ")");
    }
    return shown;
  }

  @Override
  public String text() {
    StringBuilder out = new StringBuilder(Text.wrap("", headline()));
    if (outcome instanceof Outcome.Pass pass) {
      coverage(pass).forEach(sentence -> out.append(Text.wrap("  ", sentence)));
      out.append(HistoryReport.warnings(pass.coverage().warnings()));
      out.append(AssumptionText.text(outcome.assumptions()));
    } else if (outcome instanceof Outcome.Fail fail) {
      Violation violation = fail.violation();
      String trace = new TraceTable(violation.trace()).text();
      out.append('\n').append(trace).append(trace.isEmpty() ? "" : "\n");
      violation.details().forEach(detail -> out.append(Text.wrap("  ", detail)));
      out.append(AssumptionText.text(outcome.assumptions()));
      if (!output.isEmpty()) {
        out.append("\n  output:\n");
        printed().forEach(line -> out.append(line.isBlank() ? "\n" : Text.wrap("    ", line)));
      }
      if (violation.token() != null) {
        out.append('\n').append(commands.replayLines(violation.token())).append('\n');
      }
      out.append('\n');
    }
    return out.toString();
  }

  @Override
  public void draw(Page page) {
    if (!page.section(headline())) {
      return;
    }
    if (outcome instanceof Outcome.Pass pass) {
      coverage(pass).forEach(page::paragraph);
      pass.coverage().warnings().forEach(page::warning);
      AssumptionText.draw(page, outcome.assumptions());
    } else if (outcome instanceof Outcome.Fail fail) {
      Violation violation = fail.violation();
      new TraceTable(violation.trace())
          .draw(page, new Sources(type.getClassLoader(), List.of(type)));
      violation.details().forEach(page::paragraph);
      AssumptionText.draw(page, outcome.assumptions());
      if (!output.isEmpty()) {
        page.paragraph("output:");
        printed().forEach(line -> page.element("p", " class=\"output\"", line));
      }
      if (violation.token() != null) {
        page.paragraph("replay: " + commands.replay().apply(violation.token()));
      }
    }
  }
}
