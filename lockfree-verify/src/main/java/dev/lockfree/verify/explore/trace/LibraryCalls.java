package dev.lockfree.verify.explore.trace;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.naming.Names;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Groups each thread's steps by the call from the user's code into a library that made them. */
final class LibraryCalls {
  /**
   * One such call.
   *
   * @param entry the outermost frame of the library's
   * @param callers the user's frames, innermost first; none on a thread that the library runs
   */
  record Call(StackTraceElement entry, List<StackTraceElement> callers, List<Event> steps) {
    Event last() {
      return steps.get(steps.size() - 1);
    }

    boolean isUninterrupted() {
      Event first = steps.get(0);
      return last().position - first.position == last().index - first.index;
    }

    /** Whether it is a pool's or a timer's own work, between the user's tasks. */
    boolean isHousekeeping() {
      return callers.isEmpty() && Names.isJdk(entry.getClassName());
    }
  }

  private final Map<Event, Call> calls = new IdentityHashMap<>();

  LibraryCalls(Execution execution, Places places) {
    for (int thread = 0; thread < execution.threads().size(); thread++) {
      Call current = null;
      for (Event event : execution.log().of(thread)) {
        List<StackTraceElement> stack = event.step.stack();
        int depth = places.libraryDepth(stack);
        if (depth == 0) {
          // A step with no stack is the explorer's, and may come in the middle of a call.
          current = stack.isEmpty() && event.type() != Step.Type.END ? current : null;
          continue;
        }
        StackTraceElement entry = stack.get(depth - 1);
        List<StackTraceElement> callers = stack.subList(depth, stack.size());
        if (current == null
            || !current.entry.getMethodName().equals(entry.getMethodName())
            || !current.callers.equals(callers)) {
          current = new Call(entry, callers, new ArrayList<>());
        }
        current.steps.add(event);
        calls.put(event, current);
      }
    }
  }

  /** The call that a step is part of; null for a step of the user's own code. */
  @Nullable Call of(Event event) {
    return calls.get(event);
  }
}
