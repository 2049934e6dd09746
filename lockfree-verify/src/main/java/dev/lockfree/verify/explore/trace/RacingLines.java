package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.ThreadInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the rows at which the user's lines race: those that conflict with a step of another thread,
 * with or without a lock, while both threads are alive. A line that races again and again is taken
 * where it first does, and where it last does.
 */
final class RacingLines {
  private record Conflict(Event first, Event second) {}

  private final Execution execution;
  private final Places places;
  private final Map<Event, Line> rows = new IdentityHashMap<>();
  private final Set<Line> racing = Collections.newSetFromMap(new IdentityHashMap<>());

  // By thread: the step that started it, and the one that saw it end.
  private final Map<Integer, Event> starts = new HashMap<>();
  private final Map<Integer, Event> joins = new HashMap<>();

  private RacingLines(Execution execution, List<Line> lines, Places places) {
    this.execution = execution;
    this.places = places;
    for (Line line : lines) {
      if (line.operation() == null && places.isFromUser(line.event().step)) {
        addRow(line);
      }
    }
    Map<Object, Integer> ids = new IdentityHashMap<>();
    for (ThreadInfo thread : execution.threads()) {
      ids.put(thread.thread(), thread.id());
    }
    for (Event event : execution.events()) {
      Integer other =
          event.isAccess() && event.at().slot == SyncSlot.LIFE
              ? ids.get(event.at().holder.object)
              : null;
      if (other != null && other != event.thread() && event.writes) {
        starts.putIfAbsent(other, event);
      } else if (other != null && event.found == Thread.State.TERMINATED) {
        joins.putIfAbsent(other, event);
      }
    }
  }

  /** A library call's row stands for all its steps. They have no rows as the user's own. */
  private void addRow(Line line) {
    LibraryCalls.Call call = line.library();
    if (call == null && places.isDirectlyFromUser(line.event().step)) {
      rows.put(line.event(), line);
    } else if (call != null && !rows.containsKey(call.last())) {
      call.steps().forEach(step -> rows.putIfAbsent(step, line));
    }
  }

  static Set<Line> among(Execution execution, List<Line> lines, Places places) {
    RacingLines finder = new RacingLines(execution, lines, places);
    List<Conflict> conflicts = finder.conflicts();
    finder.takeNewLines(conflicts);
    Collections.reverse(conflicts);
    finder.takeNewLines(conflicts);
    return finder.racing;
  }

  private List<Conflict> conflicts() {
    List<Conflict> conflicts = new ArrayList<>();
    // For each variable, its last write, and each thread's last read that no other has overwritten.
    Map<Location, Map<Integer, Event>> latest = new IdentityHashMap<>();
    for (Event event : execution.events()) {
      if (!event.isAccess() || (event.at().isSync() && event.at().slot != SyncSlot.FOREIGN)) {
        continue;
      }
      Map<Integer, Event> earlier = latest.computeIfAbsent(event.at(), unused -> new HashMap<>());
      for (Event other : earlier.values()) {
        if ((other.writes || event.writes) && areConcurrent(other, event)) {
          conflicts.add(new Conflict(other, event));
        }
      }
      if (event.writes) {
        earlier.values().removeIf(other -> other.thread() != event.thread());
      }
      earlier.put(event.writes ? -1 : event.thread(), event);
    }
    return conflicts;
  }

  private boolean areConcurrent(Event first, Event second) {
    Event start = starts.get(second.thread());
    Event join = joins.get(first.thread());
    boolean beforeStart =
        start != null
            && first.position < start.position
            && (first.thread() == start.thread() || first.thread() == 0);
    boolean afterJoin = join != null && join.position < second.position;
    return first.thread() != second.thread() && !beforeStart && !afterJoin;
  }

  private void takeNewLines(List<Conflict> conflicts) {
    Set<String> seen = new HashSet<>();
    for (Conflict conflict : conflicts) {
      List<Line> both = new ArrayList<>();
      boolean isNew = false;
      for (Event event : List.of(conflict.first, conflict.second)) {
        Line line = rows.get(event);
        if (line != null) {
          both.add(line);
          isNew |= seen.add(places.ofUser(event.step) + (line.library() == null && event.writes));
        }
      }
      if (isNew) {
        racing.addAll(both);
      }
    }
  }
}
