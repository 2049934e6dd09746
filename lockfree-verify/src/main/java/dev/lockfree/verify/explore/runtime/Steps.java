package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the steps that the running thread of an execution asks for. */
final class Steps {
  private static final int MAX_TRACED_EVENTS = 50_000;
  private static final Site MARK = Site.synthetic("mark");

  private final Execution execution;

  Steps(Execution execution) {
    this.execution = execution;
  }

  /** The first step of a new thread. */
  static Step start(ControlledThread thread) {
    return new Step(
        thread.id, Step.Type.START, MARK, null, Access.READ, null, null, null, false, 0, List.of());
  }

  /** A step that marks a moment, at no place in the code. */
  Step marker(Step.Type type) {
    return marker(type, MARK, null);
  }

  Step marker(Step.Type type, Site site, @Nullable Object operand) {
    return new Step(
        execution.current().id,
        type,
        site,
        null,
        Access.READ,
        null,
        operand,
        null,
        false,
        0,
        stack(site));
  }

  Step access(
      Location location,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Step.@Nullable Transition transition,
      boolean blocks,
      Site site) {
    ControlledThread current = execution.current();
    int round = location.latestOf(current.id) == null ? 0 : current.progress.round();
    return new Step(
        current.id,
        Step.Type.ACCESS,
        site,
        location,
        access,
        expected,
        operand,
        transition,
        blocks,
        round,
        stack(site));
  }

  private List<StackTraceElement> stack(Site site) {
    return execution.settings.tracing()
            && site != MARK
            && execution.log.events().size() < MAX_TRACED_EVENTS
        ? Stacks.current()
        : List.of();
  }
}
