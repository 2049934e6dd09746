package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.scenario.Trace.Row;
import dev.lockfree.verify.subject.Frames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Writes the chosen lines as rows: all of them, or those around the switches of thread. */
final class Rows {
  private static final String GAP = "...";

  private final Execution execution;
  private final List<Line> lines;
  private final Marks marks;
  private final Set<Line> racing;
  private final Naming naming;
  private final Places places;
  private final Tracer.CallText text;
  private final Set<LibraryCalls.Call> begun = Collections.newSetFromMap(new IdentityHashMap<>());

  Rows(
      Execution execution,
      List<Line> lines,
      Marks marks,
      Set<Line> racing,
      Naming naming,
      Places places,
      Tracer.CallText text) {
    this.execution = execution;
    this.lines = lines;
    this.marks = marks;
    this.racing = racing;
    this.naming = naming;
    this.places = places;
    this.text = text;
  }

  List<Row> all() {
    return nearSwitches(Integer.MAX_VALUE, 0);
  }

  /** The index of the line after which there are so many switches. */
  int startOfLast(int switches) {
    int index = lines.size() - 1;
    for (int seen = 0; index > 0 && seen < switches; index--) {
      seen += lines.get(index).thread() == lines.get(index - 1).thread() ? 0 : 1;
    }
    return index;
  }

  /**
   * Lists the rows. Operations, marked steps and the user's racing lines are always among them.
   *
   * @param longestRun how many other steps in a row one thread may show
   * @param from the first line that may be shown among those
   */
  List<Row> nearSwitches(int longestRun, int from) {
    naming.restart();
    begun.clear();
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      Event event = line.event();
      CallSpan operation = line.operation();
      if (operation != null) {
        boolean begins = event == operation.begin();
        boolean whole =
            begins && i + 1 < lines.size() && lines.get(i + 1).event() == operation.end();
        rows.add(operationRow(operation, begins, whole || !begins));
        i += whole ? 1 : 0;
      } else if (marks.has(event)
          || racing.contains(line)
          || (i >= from && (isHeading(i) || isNearASwitch(i, longestRun)))) {
        rows.add(line.library() != null ? libraryRow(line.library(), event) : stepRow(event));
      } else if (rows.isEmpty() || !rows.get(rows.size() - 1).text().equals(GAP)) {
        rows.add(new Row(naming.numberOf(event.thread()), Row.STEP, GAP, "", ""));
      }
    }
    return rows;
  }

  /** Whether a line names the library call whose steps follow. */
  private boolean isHeading(int index) {
    return index + 1 < lines.size() && lines.get(index + 1).event() == lines.get(index).event();
  }

  private boolean isNearASwitch(int index, int distance) {
    if (distance == Integer.MAX_VALUE) {
      return true;
    }
    for (int i = index - distance / 2; i <= index + (distance + 1) / 2; i++) {
      if (i < 0 || i >= lines.size() || lines.get(i).thread() != lines.get(index).thread()) {
        return true;
      }
    }
    return false;
  }

  private Row operationRow(CallSpan call, boolean begins, boolean returns) {
    String result = returns ? text.result(call) : "";
    String shown =
        begins
            ? (text.invocation(call) + " " + result).strip()
            : result.isEmpty() ? "returns" : result;
    return new Row(naming.numberOf(call.thread()), returns ? call.id() : Row.OPEN, shown, "", "");
  }

  private Row libraryRow(LibraryCalls.Call call, Event event) {
    return new Row(
        naming.numberOf(event.thread()),
        Row.STEP,
        begun.add(call) ? StepText.method(call.entry()) : call.entry().getMethodName() + " goes on",
        call.callers().isEmpty() ? "" : Places.of(call.callers().get(0)),
        "",
        Frames.clean(call.callers()));
  }

  private Row stepRow(Event event) {
    Step step = event.step;
    Event high = marks.secondHalf(event);
    boolean torn = high != null && !Objects.equals(event.found, high.found);
    String shown;
    String note;
    if (high != null && torn) {
      shown = naming.variable(event.at()) + " -> " + event.withHighHalfOf(high);
      note = "a torn read: the low half of " + event.found + " and the high half of " + high.found;
    } else {
      shown = StepText.of(event, naming);
      note = note(event);
    }
    return new Row(
        naming.numberOf(event.thread()),
        Row.STEP,
        shown,
        event.isAccess() && !event.at().isSync() ? Places.ofStep(step) : places.ofUser(step),
        note,
        Frames.clean(step.stack()));
  }

  /** The last row of a thread that ends with an exception. */
  Row thrown(int thread, Throwable thrown) {
    List<StackTraceElement> stack = Transfer.stackOf(thrown);
    int depth = places.libraryDepth(stack);
    return new Row(
        naming.numberOf(thread),
        Row.STEP,
        "throws " + Naming.simpleName(thrown.getClass().getName()),
        depth < stack.size() ? Places.of(stack.get(depth)) : "",
        "",
        stack);
  }

  private String note(Event event) {
    Event missed = execution.settings().isWeak() ? Staleness.missedBy(event) : null;
    if (missed == null) {
      return marks.beginsTheCycle(event)
          ? "the cycle begins here"
          : event.failsSpuriously() ? "a weak CAS may fail spuriously" : "";
    }
    return (event.writes ? "lands before " : "stale: missed ")
        + naming.variable(missed.at())
        + " = "
        + naming.value(missed.at(), missed.written)
        + " by "
        + Naming.thread(naming.numberOf(missed.thread()))
        + " at "
        + Places.ofStep(missed.step);
  }
}
