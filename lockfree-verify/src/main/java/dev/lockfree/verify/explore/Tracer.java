package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.instrument.Slot;
import dev.lockfree.verify.scenario.Trace;
import dev.lockfree.verify.scenario.Trace.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns an execution into a trace: its calls, and as many of the steps that matter as fit. */
final class Tracer {
  private static final int ROWS_WITH_ALL_STEPS = 16;
  private static final int MAX_ROWS = 26;
  private static final int MAX_STALE_READS = 3;

  private final Execution execution;
  private final List<CallRecord> calls;
  private final Function<CallRecord, String> label;
  private final @Nullable Object root;
  private final Set<Event> marked = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Event[]> unordered = new ArrayList<>();
  private Naming naming;

  Tracer(
      Execution execution,
      List<CallRecord> calls,
      Function<CallRecord, String> label,
      @Nullable Object root) {
    this.execution = execution;
    this.calls = calls;
    this.label = label;
    this.root = root;
    this.naming = new Naming(root);
  }

  /** Builds the trace, and adds the sentences that go with it to {@code details}. */
  Trace trace(
      Races.@Nullable Race race, boolean stuck, boolean lastStepMatters, List<String> details) {
    if (race != null) {
      marked.addAll(List.of(race.first(), race.second()));
    }
    if (lastStepMatters && !execution.events.isEmpty()) {
      marked.add(execution.events.get(execution.events.size() - 1));
    }
    markStaleness();
    List<Row> rows = rows(true, Integer.MAX_VALUE);
    if (rows.size() > ROWS_WITH_ALL_STEPS) {
      rows = rows(false, Integer.MAX_VALUE);
      for (int run = 8; rows.size() > MAX_ROWS && run > 0; run--) {
        rows = rows(false, run);
      }
    }
    if (race != null) {
      details.add(
          access(race.first())
              + " races with "
              + access(race.second())
              + ": neither happens before the other");
    }
    for (Event[] pair : unordered) {
      details.add(
          "nothing orders "
              + access(pair[0])
              + " before "
              + access(pair[1]).replaceFirst(".*?'s ", "its "));
    }
    if (stuck) {
      execution.stuck.forEach(wait -> details.add(Waits.describe(wait, naming)));
    }
    return new Trace(rows);
  }

  private void markStaleness() {
    Staleness staleness = new Staleness(execution);
    int found = 0;
    for (Event event : execution.events) {
      Event missed = Staleness.missedBy(event);
      if (missed != null && found++ < MAX_STALE_READS) {
        for (Event[] pair : staleness.unorderedPairs(event, missed)) {
          if (unordered.stream()
              .noneMatch(
                  old ->
                      old[0].site == pair[0].site
                          && old[1].site == pair[1].site
                          && place(old[1]).equals(place(pair[1])))) {
            unordered.add(pair);
            marked.addAll(List.of(pair));
          }
        }
      }
      if (missed != null) {
        marked.addAll(List.of(event, missed));
      }
    }
  }

  private String access(Event event) {
    String mode =
        (event.writes ? event.access.write() : event.access.read()).name().toLowerCase(Locale.ROOT);
    String what =
        event.at().isControl()
            ? step(event)
            : mode + (event.writes ? " write of " : " read of ") + naming.variable(event.at());
    return event.strand.identity + "'s " + what + " at " + place(event);
  }

  private static String place(Event event) {
    return event.place != null ? event.place : event.site.toString();
  }

  /**
   * Lists the rows.
   *
   * @param all whether calls that nothing interrupted show their steps too
   * @param longestRun how many steps in a row one thread may show, besides the marked ones
   */
  private List<Row> rows(boolean all, int longestRun) {
    naming = new Naming(root);
    List<Event> shown = new ArrayList<>();
    Map<Event, CallRecord> boundaries = new IdentityHashMap<>();
    Set<Event> hidden = Collections.newSetFromMap(new IdentityHashMap<>());
    for (CallRecord call : calls) {
      if (call.isParallel()) {
        boundaries.put(call.begin, call);
        boundaries.put(call.end, call);
        if (!all && isUninterrupted(call)) {
          hidden.addAll(
              call.strand.events.subList(
                  requireNonNull(call.begin).index, requireNonNull(call.end).index));
        }
      }
    }
    for (Event event : execution.events) {
      if (boundaries.containsKey(event)
          || (marked.contains(event) && !step(event, new Naming(null)).isEmpty())
          || (!hidden.contains(event) && matters(event))) {
        shown.add(event);
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < shown.size(); i++) {
      Event event = shown.get(i);
      int thread = event.strand.identity.number;
      CallRecord call = boundaries.get(event);
      if (call != null) {
        boolean whole = event == call.begin && i + 1 < shown.size() && shown.get(i + 1) == call.end;
        rows.add(callRow(call, thread, event == call.begin, whole || event == call.end));
        i += whole ? 1 : 0;
      } else if (marked.contains(event) || isNearASwitch(shown, i, longestRun)) {
        rows.add(new Row(thread, -1, step(event), place(event), note(event)));
      } else if (rows.isEmpty() || !rows.get(rows.size() - 1).text().equals("...")) {
        rows.add(new Row(thread, -1, "...", "", ""));
      }
    }
    return rows;
  }

  private Row callRow(CallRecord call, int thread, boolean begins, boolean returns) {
    String result = !returns ? "" : Trace.result(call.result, call.isVoid);
    String text =
        begins ? (label.apply(call) + " " + result).strip() : result.isEmpty() ? "returns" : result;
    return new Row(thread, returns ? call.id : Row.OPEN, text, "", "");
  }

  private static boolean isNearASwitch(List<Event> shown, int index, int distance) {
    Strand strand = shown.get(index).strand;
    long reach = Math.min(distance, shown.size());
    for (long i = index - reach / 2; i <= index + (reach + 1) / 2; i++) {
      if (i < 0 || i >= shown.size() || shown.get((int) i).strand != strand) {
        return true;
      }
    }
    return distance == Integer.MAX_VALUE;
  }

  private static boolean isUninterrupted(CallRecord call) {
    return call.begin != null
        && call.end != null
        && call.end.position - call.begin.position == call.end.index - call.begin.index;
  }

  private boolean matters(Event event) {
    if (event.type != Event.Type.ACCESS
        || event.hurried
        || event.strand.last
        || (event.strand.id == 0 && !calls.isEmpty())) {
      return false;
    }
    Location location = event.at();
    boolean wanted =
        execution.stuck.stream()
            .anyMatch(wait -> wait.blocked() != null && wait.blocked().location == location);
    boolean initial = event.writes && event.site.initializes(location.slot);
    return (location.isShared() || wanted)
        && !initial
        && !location.slot.isFinal()
        && !step(event, new Naming(null)).isEmpty();
  }

  private String note(Event event) {
    Event missed = Staleness.missedBy(event);
    if (missed == null) {
      return event.failsSpuriously() ? "a weak CAS may fail spuriously" : "";
    }
    return (event.writes ? "lands before " : "stale: missed ")
        + naming.variable(missed.at())
        + " = "
        + naming.value(missed.written)
        + " by "
        + missed.strand.identity
        + " at "
        + place(missed);
  }

  private String step(Event event) {
    return step(event, naming);
  }

  /** Describes an access, or returns nothing if it is only the explorer's bookkeeping. */
  private static String step(Event event, Naming naming) {
    if (event.type != Event.Type.ACCESS) {
      return "";
    }
    Location location = event.at();
    if (location.isControl()) {
      String verb = verb(event);
      return verb.isEmpty() || verb.equals("park")
          ? verb
          : verb + " " + naming.value(location.shadow.object);
    }
    String variable = naming.variable(location);
    if (!event.isAtomic()) {
      return event.writes
          ? variable + " = " + naming.value(event.written)
          : variable + " -> " + naming.value(event.found);
    } else if (!event.writes) {
      return "CAS " + variable + " fails: it is " + naming.value(event.found);
    }
    return (event.access.kind().compares() ? "CAS " : "update ")
        + variable
        + " "
        + naming.value(event.found)
        + " => "
        + naming.value(event.written);
  }

  private static String verb(Event event) {
    Slot slot = event.at().slot;
    if (!event.writes) {
      return "";
    } else if (slot == Control.MONITOR) {
      return event.written == null ? "unlock" : "lock";
    } else if (slot == Control.PERMIT) {
      return event.written == null ? "park" : "unpark";
    } else if (slot == Control.WAKE || slot == Control.INTERRUPT) {
      return event.written == null ? "" : slot == Control.WAKE ? "notify" : "interrupt";
    }
    return slot == Control.STATE && event.written == Thread.State.RUNNABLE ? "start" : "";
  }
}
