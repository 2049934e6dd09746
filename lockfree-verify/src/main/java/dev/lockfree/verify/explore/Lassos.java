package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.Lasso;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.search.Repetition;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.ScheduleReplay;
import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.hooks.Site;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Tries whether threads that undo each other's work can do so on and on. Where a shared counter
 * rises in each round no state repeats, so that cannot be proved. It is assumed if the rounds go on
 * for tens of thousands more, and no thread keeps a count of its own.
 */
final class Lassos {
  /** Enough for two threads to take a counter past 16 bits. */
  private static final int ROUNDS = 35_000;

  private static final int MAX_STEPS = 400_000;

  private final Worker worker;

  /** By the sites of a round, so that shrinking a scenario does not try it again and again. */
  private final Map<Set<Site>, Boolean> known = new HashMap<>();

  Lassos(Worker worker) {
    this.worker = worker;
  }

  /** Takes the lasso's execution, and what plays its scenario. A traced one is always tried. */
  boolean isEndless(Lasso lasso, Execution execution, Consumer<Driver> main) {
    Set<Site> sites = new HashSet<>();
    lasso.round().forEach(event -> sites.add(event.site()));
    Boolean endless = execution.settings().tracing() ? null : known.get(sites);
    if (endless == null) {
      int length = lasso.round().size();
      Repetition rounds = new Repetition(lasso.round(), Math.min(MAX_STEPS, ROUNDS * length));
      Schedule stem = Schedule.of(execution.events().subList(0, lasso.start()));
      Execution longer =
          worker.execute(
              ScheduleReplay.before(stem, rounds), execution.settings().untraced(), main);
      endless =
          rounds.hasLasted()
              && lasso.round().stream().allMatch(event -> longer.repeating().get(event.thread()));
      known.put(sites, endless);
    }
    return endless;
  }
}
