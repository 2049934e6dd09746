package dev.lockfree.verify.explore.search;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.runtime.ControlledThread;
import dev.lockfree.verify.explore.runtime.Execution;
import dev.lockfree.verify.explore.runtime.Strategy;
import dev.lockfree.verify.hooks.Site;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs a smaller scenario as nearly as it can in the way that a larger one failed. The steps that
 * both have keep their order, and a new step is taken at once. A fault that took a long search to
 * find thus takes one execution to find again.
 */
public final class GuidedReplay implements Strategy {
  /** Names a call in both scenarios, given the thread that makes it and how many that has begun. */
  public interface CallNames {
    int of(ControlledThread thread, int begun);
  }

  /** Names a step in both scenarios: its call, its site, and which visit to that. */
  private record Key(int call, Site site, Step.Type type, int visit) {
    // A record's own methods are linked on first use, which slows the first report.
    @Override
    public boolean equals(Object other) {
      return other instanceof Key it
          && it.call == call
          && it.site == site
          && it.type == type
          && it.visit == visit;
    }

    @Override
    public int hashCode() {
      return 31 * (31 * (31 * call + site.id) + type.ordinal()) + visit;
    }
  }

  private final Map<Key, Event> original = new HashMap<>();
  private final CallNames names;
  private Keys keys;

  public GuidedReplay(Execution failed, CallNames failedNames, CallNames names) {
    this.names = names;
    keys = new Keys(failedNames);
    for (Event event : failed.log.events()) {
      if (!event.isSilent()) {
        original.put(keys.of(failed.scheduler().threads().get(event.thread()), event.step), event);
      }
    }
  }

  @Override
  public void begin(Execution execution) {
    keys = new Keys(names);
  }

  @Override
  public @Nullable ControlledThread next(Execution execution) {
    ControlledThread next = DefaultOrder.first(execution, DefaultOrder::isWorthRunning);
    for (ControlledThread other : execution.scheduler().threads()) {
      boolean known = execution.scheduler().isEnabled(other) && position(other) >= 0;
      boolean fresh = execution.scheduler().isReady(other) && other.iteration() == null;
      if (next != null && (known || fresh) && position(other) < position(next)) {
        next = other;
      }
    }
    return next;
  }

  private int position(ControlledThread thread) {
    Event event = original.get(keys.of(thread, thread.step()));
    return event == null ? -1 : event.position;
  }

  @Override
  public int choice(Execution execution, ControlledThread thread) {
    Event event = original.get(keys.of(thread, thread.step()));
    int wanted = event == null ? 0 : event.choice;
    return wanted != 0
            && Arrays.stream(execution.options(thread.step(), 0))
                .anyMatch(option -> option == wanted)
        ? wanted
        : 0;
  }

  /** Names the steps of one execution. Each thread's must be given in their order. */
  private static final class Keys {
    private final Map<Step, Key> named = new IdentityHashMap<>();
    private final Map<Key, Integer> visits = new HashMap<>();
    private final Map<Integer, Integer> begun = new HashMap<>();
    private final CallNames names;

    Keys(CallNames names) {
      this.names = names;
    }

    Key of(ControlledThread thread, Step step) {
      Key key = named.get(step);
      if (key == null) {
        int calls = begun.merge(thread.id, step.type() == Step.Type.BEGIN ? 1 : 0, Integer::sum);
        int call = names.of(thread, calls);
        key =
            new Key(
                call,
                step.site(),
                step.type(),
                visits.merge(new Key(call, step.site(), step.type(), 0), 1, Integer::sum));
        named.put(step, key);
      }
      return key;
    }
  }
}
