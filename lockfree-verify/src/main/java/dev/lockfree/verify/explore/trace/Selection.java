package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.CallSpan;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Stall;
import dev.lockfree.verify.explore.event.SyncSlot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the steps that are worth a row, and folds a library's into the user's call. */
final class Selection {
  private static final int SHOWN_ROUNDS = 32;

  private final Execution execution;
  private final List<CallSpan> operations;
  private final LibraryCalls library;
  private final Map<LibraryCalls.Call, Boolean> passedOn = new IdentityHashMap<>();
  private final Set<Location> written = Collections.newSetFromMap(new IdentityHashMap<>());

  Selection(Execution execution, List<CallSpan> operations, LibraryCalls library) {
    this.execution = execution;
    this.operations = operations;
    this.library = library;
    for (Event event : execution.events()) {
      if (event.isAccess() && event.writes && !event.site().initializes(event.at().slot)) {
        written.add(event.at());
      }
    }
  }

  List<Line> lines(Marks marks) {
    Map<Event, CallSpan> boundaries = new IdentityHashMap<>();
    Set<Event> hidden = Collections.newSetFromMap(new IdentityHashMap<>());
    for (CallSpan call : operations) {
      if (call.isParallel()) {
        boundaries.put(call.begin(), call);
        boundaries.put(call.end(), call);
      }
      if (!call.isParallel() || isUninterrupted(call)) {
        for (Event event : stepsOf(call)) {
          if (!call.isParallel() || !concernsAnother(event)) {
            hidden.add(event);
          }
        }
      }
    }
    List<Line> lines = new ArrayList<>();
    Set<LibraryCalls.Call> named = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Event event : execution.events()) {
      boolean marked =
          (marks.has(event) || StepText.isSpuriousWakeUp(event)) && StepText.isWorthShowing(event);
      LibraryCalls.Call call = library.of(event);
      if (boundaries.containsKey(event)) {
        lines.add(new Line(event, boundaries.get(event), null));
        continue;
      }
      if (marks.firstHalf(event) != null
          || !(marked || (!hidden.contains(event) && matters(event)))) {
        continue;
      }
      if (call != null && !marked && folds(call, event)) {
        boolean repeated = !lines.isEmpty() && lines.get(lines.size() - 1).library() == call;
        if (!repeated && !call.isHousekeeping()) {
          named.add(call);
          lines.add(new Line(event, null, call));
        }
      } else {
        if (call != null && needsHeading(call) && named.add(call)) {
          lines.add(new Line(event, null, call));
        }
        lines.add(new Line(event, null, null));
      }
    }
    return lines;
  }

  private List<Event> stepsOf(CallSpan call) {
    List<Event> own = execution.log().of(call.thread());
    return call.begin() == null
        ? List.of()
        : own.subList(call.begin().index, call.end() == null ? own.size() : call.end().index);
  }

  private static boolean isUninterrupted(CallSpan call) {
    Event begin = call.begin();
    Event end = call.end();
    return begin != null && end != null && end.position - begin.position == end.index - begin.index;
  }

  /** Whether it conflicts with a step of a call that was in flight, or that never returned. */
  private boolean concernsAnother(Event event) {
    if (!event.isAccess()) {
      return false;
    }
    for (CallSpan other : operations) {
      if (other.isParallel()
          && other.thread() != event.thread()
          && !isUninterrupted(other)
          && (other.end() == null || other.end().position > event.position)) {
        for (Event step : stepsOf(other)) {
          if (step.step.location() == event.at() && (step.writes || event.writes)) {
            return true;
          }
        }
      }
    }
    return isAwaited(event.at());
  }

  private boolean isAwaited(Location location) {
    for (Stall stall : execution.stuck()) {
      if (stall.step().location() == location) {
        return true;
      }
    }
    return false;
  }

  boolean matters(Event event) {
    if (event.isSilent()
        || !StepText.isWorthShowing(event)
        || event.step.idleRounds() > SHOWN_ROUNDS) {
      return false;
    } else if (!event.isAccess()) {
      return true;
    }
    Location location = event.at();
    boolean initial = event.writes && event.site().initializes(location.slot);
    boolean life = location.slot == SyncSlot.LIFE || location.slot == SyncSlot.SIGNAL;
    // A program reads much that never changes. An operation's few reads all tell its story.
    boolean constant = operations.isEmpty() && !written.contains(location);
    return ((location.isShared() && !constant) || life || isAwaited(location))
        && !initial
        && !location.slot.isFinal();
  }

  /** Whether a step is shown only as the library call that it is part of. */
  private boolean folds(LibraryCalls.Call call, Event event) {
    String entry = call.entry().getClassName();
    if (Places.isPrimitive(entry)) {
      return event.isAccess()
          && !entry.contains(".atomic.")
          && !entry.startsWith("sun.")
          && !(event.at().isSync() && isEmulated(call));
    } else if (call.isHousekeeping() || isTrusted(entry)) {
      return true;
    }
    // The fault may be inside a call that another thread came into, so that one shows its steps.
    boolean unfinished =
        !operations.isEmpty() && call.last() == execution.log().last(event.thread());
    return !unfinished && call.isUninterrupted() && !isPassedOn(call);
  }

  /** Whether a lock's call is single events, and not the steps of its queue. */
  private static boolean isEmulated(LibraryCalls.Call call) {
    for (Event step : call.steps()) {
      if (step.isAccess() && step.writes && !step.at().isSync() && step.step.isAtomic()) {
        return false;
      }
    }
    return true;
  }

  /** Whether the fault is not to be looked for inside the class. */
  private boolean isTrusted(String className) {
    return className.startsWith("java.util.concurrent.")
        && (operations.isEmpty() || !className.matches(".*(Queue|Deque|Map|Set|List).*"));
  }

  /** A library's steps come under the user's line that called it. */
  private boolean needsHeading(LibraryCalls.Call call) {
    return !call.callers().isEmpty()
        && !Places.isPrimitive(call.entry().getClassName())
        && !isPassedOn(call);
  }

  /** Where an operation only passes a call on, the library is what is being tested. */
  private boolean isPassedOn(LibraryCalls.Call call) {
    Boolean known = passedOn.get(call);
    if (known == null) {
      CallSpan operation = operationOf(call.last());
      known = operation != null;
      for (Event step : operation == null ? List.<Event>of() : stepsOf(operation)) {
        known &= !matters(step) || library.of(step) == call;
      }
      passedOn.put(call, known);
    }
    return known;
  }

  private @Nullable CallSpan operationOf(Event event) {
    for (CallSpan call : operations) {
      if (call.thread() == event.thread() && stepsOf(call).contains(event)) {
        return call;
      }
    }
    return null;
  }
}
