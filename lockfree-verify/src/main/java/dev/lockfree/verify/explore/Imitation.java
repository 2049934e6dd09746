package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Site;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Shrinker;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a smaller scenario as nearly as it can in the way that a larger one failed. The steps that
 * both have keep their order, and a new step is taken at once. A fault that took a long search to
 * find thus takes one execution to find again.
 */
final class Imitation implements Strategy {
  /** Names a step in both scenarios: the call in the larger one, a site, and which visit to it. */
  private record Cue(int call, Site site, Event.Type type, int visit) {}

  private record Step(int position, int choice) {}

  private static final Step NEW = new Step(-1, 0);

  private final Map<Cue, Step> script = new HashMap<>();
  private final Shrinker.Candidate candidate;
  private Cues cues;

  Imitation(Scenario failed, List<Event> events, Shrinker.Candidate candidate) {
    this.candidate = candidate;
    cues = new Cues(failed, IntUnaryOperator.identity());
    events.forEach(event -> script.put(cues.of(event), new Step(script.size(), event.choice)));
  }

  @Override
  public void begin(Execution execution) {
    cues = new Cues(candidate.scenario(), candidate.origins()::get);
  }

  @Override
  public @Nullable Strand next(Execution execution) {
    Strand next = execution.canRun(execution.current) ? execution.current : null;
    if (next != null && next.request().hurried) {
      return next;
    }
    for (Strand other : execution.strands) {
      if (execution.canRun(other) && (next == null || step(other).position < step(next).position)) {
        next = other;
      }
    }
    if (next != null && !next.impatient) {
      int choice = step(next).choice;
      if (choice != 0
          && IntStream.of(execution.options(next.request())).anyMatch(c -> c == choice)) {
        next.request().choice = choice;
      }
    }
    return next;
  }

  private Step step(Strand strand) {
    return script.getOrDefault(cues.of(strand.request()), NEW);
  }

  @Override
  public void race(Event earlier) {}

  /** Names the events of one execution. Each strand's must be given in their order. */
  private static final class Cues {
    private final Map<Event, Cue> named = new IdentityHashMap<>();
    private final Map<Cue, Integer> visits = new HashMap<>();
    private final Map<Strand, Integer> begun = new IdentityHashMap<>();
    private final Scenario scenario;
    private final IntUnaryOperator origin;

    Cues(Scenario scenario, IntUnaryOperator origin) {
      this.scenario = scenario;
      this.origin = origin;
    }

    Cue of(Event event) {
      return named.computeIfAbsent(event, this::name);
    }

    private Cue name(Event event) {
      int call = callOf(event);
      int visit = visits.merge(new Cue(call, event.site, event.type, 0), 1, Integer::sum);
      return new Cue(call, event.site, event.type, visit);
    }

    /** The steps outside the parallel calls all count as those of one call, -1. */
    private int callOf(Event event) {
      Strand strand = event.strand;
      int calls = begun.merge(strand, event.type == Event.Type.BEGIN ? 1 : 0, Integer::sum);
      if (calls == 0 || strand.id == 0 || strand.last) {
        return -1;
      }
      int earlier =
          scenario.threads().stream().limit(strand.identity.number - 1L).mapToInt(List::size).sum();
      return origin.applyAsInt(scenario.start().size() + earlier + calls - 1);
    }
  }
}
