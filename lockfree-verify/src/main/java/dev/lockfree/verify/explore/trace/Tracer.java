package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.detect.Finding;
import dev.lockfree.verify.explore.detect.Races;
import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Trace.Row;
import dev.lockfree.verify.scenario.Violation;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns an execution into a trace: its calls, and as many of the steps that matter as fit. */
public final class Tracer {
  private static final int MAX_ROWS = 26;

  /** A trace that is still longer, for its many switches, loses its beginning. */
  private static final int MOST_ROWS = 60;

  /** A call's text as a trace begins it, and as it ends it. */
  public interface CallText {
    String invocation(CallSpan call);

    String result(CallSpan call);
  }

  /** For an execution that has no calls, or only ones with neither names nor results. */
  public static final CallText NO_CALLS =
      new CallText() {
        @Override
        public String invocation(CallSpan call) {
          return "";
        }

        @Override
        public String result(CallSpan call) {
          return "";
        }
      };

  private final Execution execution;
  private final List<CallSpan> calls;
  private final CallText text;
  private final Places places;
  private final Naming naming;

  /** Takes a traced execution, and the object from whose fields variables are named. */
  public Tracer(
      Execution execution,
      Slots slots,
      Places places,
      @Nullable Object root,
      List<CallSpan> calls,
      CallText text) {
    this.execution = execution;
    this.calls = calls;
    this.text = text;
    this.places = places;
    this.naming = new Naming(execution, slots, places, root);
  }

  /** What the trace calls a thread. */
  public String name(int thread) {
    return naming.fullName(execution.threads().get(thread));
  }

  /** Where the user's code met an exception, and which frame threw it unless an assertion did. */
  public String placeOf(Throwable thrown) {
    List<StackTraceElement> stack = Transfer.stackOf(thrown);
    return places.ofThrow(stack)
        + (thrown instanceof AssertionError ? "" : places.ofLibraryThrow(stack));
  }

  /** Builds the trace of a finding in the execution, and adds the sentences that go with it. */
  public Trace trace(Finding finding, List<String> details) {
    Selection selection = new Selection(execution, calls, new LibraryCalls(execution, places));
    Marks marks = new Marks(finding, selection::matters);
    List<Line> lines = selection.lines(marks);
    lines = calls.isEmpty() ? Bystanders.without(execution, lines, marks) : lines;
    Set<Line> racing = RacingLines.among(execution, lines, places);
    Rows writer = new Rows(execution, lines, marks, racing, naming, places, text);
    List<Row> rows = writer.all();
    for (int run = 8; rows.size() > MAX_ROWS && run > 0; run--) {
      rows = writer.nearSwitches(run, 0);
    }
    if (rows.size() > MOST_ROWS) {
      rows = writer.nearSwitches(1, writer.startOfLast(MOST_ROWS / 3));
    }
    Races.Race race = finding.race();
    if (race != null) {
      details.add(
          access(race.first())
              + " races with "
              + access(race.second())
              + ": neither happens before the other");
    }
    for (Event[] pair : marks.unordered()) {
      details.add(
          "nothing orders "
              + access(pair[0])
              + " before its "
              + StepText.access(pair[1], naming, places));
    }
    if (execution.isStuck() || finding.kind() == Violation.Kind.NOT_LOCK_FREE) {
      details.addAll(StallText.describe(execution.stuck(), naming, places));
    }
    if (finding.kind() == Violation.Kind.EXCEPTION
        && execution.ending() instanceof Ending.Uncaught uncaught) {
      rows.add(writer.thrown(uncaught.thread(), uncaught.thrown()));
      details.addAll(Unfinished.describe(execution, uncaught.unfinished(), naming, places));
    }
    return new Trace(rows);
  }

  private String access(Event event) {
    return Naming.thread(naming.numberOf(event.thread()))
        + "'s "
        + StepText.access(event, naming, places);
  }
}
