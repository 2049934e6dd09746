package dev.lockfree.verify.explore.search;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.LoopRound;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.hooks.Site;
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
  /** Names a call in both scenarios. */
  public interface CallNames {
    /** Takes the number of a parallel thread, or else 0, and how many calls that has begun. */
    int of(int thread, int begun);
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
    for (Event event : failed.events()) {
      if (!event.isSilent()) {
        original.put(keys.of(event.step), event);
      }
    }
  }

  @Override
  public void begin(Settings settings, long precision) {
    keys = new Keys(names);
  }

  @Override
  public @Nullable Choice pick(Enabled enabled) {
    Step next = DefaultOrder.first(enabled, DefaultOrder.WORTH_TAKING);
    if (next == null) {
      return null;
    }
    for (int i = 0; i < enabled.size(); i++) {
      Step other = enabled.step(i);
      boolean known = !enabled.isFutile(i) && position(other) >= 0;
      boolean fresh = enabled.isReady(i) && LoopRound.before(other) == null;
      next = (known || fresh) && position(other) < position(next) ? other : next;
    }
    Event event = original.get(keys.of(next));
    if (event != null && event.deviates()) {
      for (Choice choice : enabled.choices(next)) {
        if (choice.isLike(event.choice())) {
          return choice;
        }
      }
    }
    return new Choice.Run(next.thread());
  }

  private int position(Step step) {
    Event event = original.get(keys.of(step));
    return event == null ? -1 : event.position;
  }

  /** Names the steps of one execution. Each thread's must be given in their order. */
  private static final class Keys {
    private final Map<Step, Key> named = new IdentityHashMap<>();
    private final Map<Key, Integer> visits = new HashMap<>();
    private final Map<Integer, Integer> begun = new HashMap<>();
    private final Map<Integer, Integer> numbers = new HashMap<>();
    private final CallNames names;

    Keys(CallNames names) {
      this.names = names;
    }

    Key of(Step step) {
      Key key = named.get(step);
      if (key == null) {
        if (step.type() == Step.Type.START) {
          numbers.put(step.thread(), (Integer) requireNonNull(step.operand()));
        }
        int calls =
            begun.merge(step.thread(), step.type() == Step.Type.BEGIN ? 1 : 0, Integer::sum);
        int call = names.of(numbers.getOrDefault(step.thread(), 0), calls);
        int visit = visits.merge(new Key(call, step.site(), step.type(), 0), 1, Integer::sum);
        key = new Key(call, step.site(), step.type(), visit);
        named.put(step, key);
      }
      return key;
    }
  }
}
