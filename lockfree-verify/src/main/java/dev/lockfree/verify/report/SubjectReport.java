package dev.lockfree.verify.report;

import dev.lockfree.verify.check.Explanation;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.ScenarioText;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Trace.Row;
import dev.lockfree.verify.scenario.Violation;
import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.Frames;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import dev.lockfree.verify.subject.Subject;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * What {@code verify} says of one subject.
 *
 * @param promises what a pass shows, such as "linearizable, lock-free"
 * @param setting how it was run, such as "sc and stress"
 * @param commands what a reader must type to see a failure again
 */
public record SubjectReport(
    Subject subject,
    Outcome outcome,
    String promises,
    String setting,
    long millis,
    Commands commands)
    implements Report {
  private String headline() {
    String facts =
        Text.count(outcome.executions(), "execution") + ", " + Text.duration(millis) + ")";
    if (outcome instanceof Outcome.Fail fail) {
      return "FAIL  "
          + subject.name()
          + ": "
          + fault(fail.violation())
          + " ("
          + fail.violation().setting()
          + ", "
          + facts;
    }
    String verdict =
        outcome instanceof Outcome.Unknown unknown
            ? "UNKNOWN  " + subject.name() + ": " + unknown.reason()
            : "PASS  " + subject.name() + ": " + promises;
    return verdict + " (" + setting + ", " + facts;
  }

  private String fault(Violation violation) {
    if (violation.headline() != null) {
      return violation.headline();
    }
    return switch (violation.kind()) {
      case NOT_LINEARIZABLE -> "not " + subject.consistency().adjective();
      case NOT_LOCK_FREE -> "not lock-free";
      case INVARIANT -> "broken invariant";
      case ABSTRACTION -> "wrong abstract state";
      case LEAK -> "wrong at rest";
      default -> violation.kind().id().replace('-', ' ');
    };
  }

  @Override
  public String text() {
    StringBuilder out = new StringBuilder(Text.wrap("", headline()));
    if (outcome instanceof Outcome.Pass pass) {
      coverage(pass.coverage()).forEach(sentence -> out.append(Text.wrap("  ", sentence)));
      out.append(HistoryReport.warnings(pass.coverage().warnings()));
      out.append(AssumptionText.text(outcome.assumptions()));
    } else if (outcome instanceof Outcome.Fail fail) {
      Violation violation = fail.violation();
      out.append('\n');
      sequential(violation, true).forEach(line -> out.append(Text.wrap("  ", line)));
      out.append(new TraceTable(annotated(violation)).text());
      sequential(violation, false).forEach(line -> out.append(Text.wrap("  ", line)));
      List<String> details = details(violation);
      if (!details.isEmpty()) {
        out.append('\n');
        details.forEach(detail -> out.append(Text.wrap("  ", detail)));
        out.append(AssumptionText.text(outcome.assumptions()));
      }
      out.append('\n');
      if (!violation.scenario().calls().isEmpty()) {
        out.append(commands.scenarioLines(ScenarioText.words(subject, violation.scenario())))
            .append('\n');
      }
      if (violation.token() != null) {
        out.append(commands.replayLines(violation.token())).append('\n');
      }
      out.append('\n');
    }
    return out.toString();
  }

  private static List<String> coverage(Coverage coverage) {
    return Stream.concat(Stream.of(CoverageText.sentence(coverage)), coverage.notes().stream())
        .toList();
  }

  private Sources sources() {
    return new Sources(subject.loader(), List.of(subject.implementation(), subject.type()));
  }

  /** What the calls threw, and then what the engine has to say. */
  private List<String> details(Violation violation) {
    List<Request> requests = violation.scenario().calls();
    Set<String> sentences = new LinkedHashSet<>();
    for (Call call : violation.history().calls()) {
      if (call.result() instanceof Snapshots.Thrown thrown) {
        sentences.add(subject.describe(requests.get(call.id())) + " throws " + describe(thrown));
      }
    }
    return Stream.concat(sentences.stream(), violation.details().stream()).toList();
  }

  /** An exception that a library threw also gets the place where the user's code called that. */
  private String describe(Snapshots.Thrown thrown) {
    List<StackTraceElement> stack = thrown.stack();
    StackTraceElement own = stack.stream().filter(sources()::isOwn).findFirst().orElse(null);
    return thrown.describe()
        + (own == null || own.equals(Frames.blamed(stack)) ? "" : ", called" + Frames.at(own));
  }

  private String blame(Violation violation, int call) {
    Explanation why = violation.explanation();
    if (why == null || why.culprit().id() != call) {
      return "";
    }
    List<String> results =
        why.allowed().stream()
            .map(
                result ->
                    result instanceof Snapshots.Thrown thrown
                        ? "(" + thrown + ")"
                        : Snapshots.describe(result))
            .toList();
    if (results.isEmpty()) {
      return "no order allows this" + (why.complete() ? "; it should not have returned" : "");
    }
    boolean isVoid =
        subject.action(violation.scenario().calls().get(call)).isVoid()
            && results.equals(List.of("null"));
    return "no order allows this; it could "
        + (why.complete() ? "only " : "")
        + "return"
        + (isVoid ? " normally" : " " + Text.alternatives(results));
  }

  private Trace annotated(Violation violation) {
    return new Trace(
        violation.trace().rows().stream()
            .map(row -> row.call() < 0 ? row : annotated(violation, row))
            .toList());
  }

  /** Where a call ends, a row gains the checker's reason and the stack of any exception. */
  private Row annotated(Violation violation, Row row) {
    List<StackTraceElement> stack = row.stack();
    for (Call call : violation.history().calls()) {
      if (call.id() == row.call() && call.result() instanceof Snapshots.Thrown thrown) {
        stack = withinCall(thrown.stack());
      }
    }
    String blame = blame(violation, row.call());
    return new Row(
        row.thread(),
        row.call(),
        row.text(),
        row.place(),
        blame.isEmpty() ? row.note() : blame,
        stack);
  }

  /** Leaves out the engine's frames, which are those beyond the outermost of an operation. */
  private List<StackTraceElement> withinCall(List<StackTraceElement> stack) {
    for (int i = stack.size() - 1; i >= 0; i--) {
      for (Action action : subject.actions()) {
        if (stack.get(i).getMethodName().equals(action.name())
            && stack.get(i).getClassName().equals(action.method().getDeclaringClass().getName())) {
          return stack.subList(0, i + 1);
        }
      }
    }
    return stack;
  }

  /** The calls before the threads, or after them. */
  private List<String> sequential(Violation violation, boolean start) {
    Scenario scenario = violation.scenario();
    List<Request> requests = scenario.calls();
    StringJoiner line = new StringJoiner("; ", start ? "start: " : "then: ", "").setEmptyValue("");
    String note = "";
    for (Call call : violation.history().calls()) {
      if (!scenario.isParallel(call.id())
          && call.id() < scenario.start().size() == start
          && note.isEmpty()) {
        Request request = requests.get(call.id());
        line.add(
            (subject.describe(request)
                    + " "
                    + (call.isPending()
                        ? "never returns"
                        : Trace.result(call.result(), subject.action(request).isVoid())))
                .strip());
        note = blame(violation, call.id());
      }
    }
    return Stream.of(line.toString(), note.isEmpty() ? "" : "^ " + note)
        .filter(text -> !text.isEmpty())
        .toList();
  }

  @Override
  public void draw(Page page) {
    if (!page.section(headline())) {
      return;
    }
    if (outcome instanceof Outcome.Pass pass) {
      coverage(pass.coverage()).forEach(page::paragraph);
      pass.coverage().warnings().forEach(page::warning);
      AssumptionText.draw(page, outcome.assumptions());
    } else if (outcome instanceof Outcome.Fail fail) {
      Violation violation = fail.violation();
      List<Request> requests = violation.scenario().calls();
      List<Timeline.Bar> bars = new ArrayList<>();
      for (Call call : violation.history().calls()) {
        Request request = requests.get(call.id());
        String label =
            subject.describe(request)
                + (call.isPending()
                    ? ""
                    : " " + Trace.result(call.result(), subject.action(request).isVoid()));
        String thread = call.thread() == Request.MAIN ? "main" : "thread " + call.thread();
        bars.add(
            new Timeline.Bar(
                call,
                thread,
                Text.clip(label, 40),
                label,
                blame(violation, call.id()).isEmpty() ? "" : "culprit"));
      }
      Timeline.draw(page, bars);
      sequential(violation, true).forEach(page::paragraph);
      new TraceTable(annotated(violation)).draw(page, sources());
      sequential(violation, false).forEach(page::paragraph);
      details(violation).forEach(page::paragraph);
      AssumptionText.draw(page, outcome.assumptions());
      if (!requests.isEmpty()) {
        page.paragraph(
            "scenario: "
                + commands.scenario().apply(ScenarioText.write(subject, violation.scenario())));
      }
      if (violation.token() != null) {
        page.paragraph("replay: " + commands.replay().apply(violation.token()));
      }
    }
  }
}
