package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.ScenarioChecker.Failure;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.scenario.Sampler;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Scenarios;
import dev.lockfree.verify.scenario.Size;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which scenario gets the next executions. Three kinds of work take turns: a first look at
 * the next small scenario, the exhaustive search of those that a first look did not finish, and
 * samples of larger ones. Turns are counted in events, so a seed does the same on any machine.
 */
final class Agenda {
  private static final int FIRST_LOOK = 8;
  private static final int SLICE = 128;
  private static final int SAMPLES = 4;

  /** For about this many events, the aim is a quick failure more than an exhausted size. */
  private static final long OPENING = 300_000;

  /** Searches of longer executions than this seldom finish, so get a smaller share. */
  private static final double USUAL_LENGTH = 80;

  /** A search that has had this many events goes to the back of the queue. */
  private static final long LONG_SEARCH = 2_000_000;

  /** Past so many unfinished searches, further ones are dropped. */
  private static final int MAX_OPEN = 300;

  /** The scenarios of one size. */
  private static final class Tally {
    final Size size;
    final Iterator<Scenario> unseen;
    long seen;
    int open;
    boolean whole = true;

    Tally(Size size, Iterator<Scenario> unseen) {
      this.size = size;
      this.unseen = unseen;
    }

    boolean isExhausted() {
      return whole && open == 0 && !unseen.hasNext();
    }
  }

  /** A search that is still to be finished. */
  private static final class Open implements Comparable<Open> {
    final ScenarioChecker.Trial trial;
    final Tally tally;
    final long number;
    long events;

    Open(ScenarioChecker.Trial trial, Tally tally, long number) {
      this.number = number;
      this.trial = trial;
      this.tally = tally;
    }

    /** Two threads of two calls are what a pass should cover at least, so they go first. */
    private boolean isBasic() {
      return tally.size.start() == 0
          && tally.size.threads().size() == 2
          && tally.size.threads().get(0) <= 2;
    }

    @Override
    public int compareTo(Open other) {
      int order = Long.compare(events / LONG_SEARCH, other.events / LONG_SEARCH);
      order = order != 0 ? order : Boolean.compare(other.isBasic(), isBasic());
      return order != 0 ? order : Long.compare(number, other.number);
    }
  }

  private final ScenarioChecker checker;
  private final Supplier<List<Settings>> settings;
  private final BooleanSupplier hasTime;
  private final Strategy walk;
  private final Scenarios scenarios;
  private final Iterator<Size> sizes;
  private final Sampler sampler;
  private final List<Tally> tallies = new ArrayList<>();
  private final Queue<Open> open = new PriorityQueue<>();

  // How far each kind of work has got, as its events divided by its share.
  private double looking;
  private double finishing;
  private double sampling;

  private long scenariosRun;

  private boolean stalled;

  Agenda(
      ScenarioChecker checker,
      Supplier<List<Settings>> settings,
      BooleanSupplier hasTime,
      long seed) {
    this.checker = checker;
    this.settings = settings;
    this.hasTime = hasTime;
    this.walk = new RandomWalk(new SplittableRandom(seed), checker.racy);
    this.scenarios = new Scenarios(checker.subject);
    this.sizes = scenarios.sizes().iterator();
    this.sampler = new Sampler(checker.subject, seed);
    this.sampling = 2000; // The very smallest scenarios come first.
  }

  /** The sizes of which every scenario was run under every schedule. */
  List<Size> exhausted() {
    return tallies.stream().filter(Tally::isExhausted).map(tally -> tally.size).toList();
  }

  /** How many scenarios were run besides those. */
  long sampled() {
    return scenariosRun
        - tallies.stream().filter(Tally::isExhausted).mapToLong(tally -> tally.seen).sum();
  }

  /** Does the next piece of work. */
  @Nullable Failure next() {
    long before = checker.events();
    boolean opening = before < OPENING;
    Tally tally = tally();
    double now =
        Math.min(
            sampling,
            Math.min(tally == null ? sampling : looking, open.isEmpty() ? sampling : finishing));
    finishing = Math.max(finishing, now);
    Failure failure;
    if (tally != null && looking <= now) {
      failure = look(tally);
      looking += (checker.events() - before + 1) / (opening ? 0.5 : open.isEmpty() ? 0.7 : 0.25);
    } else if (!open.isEmpty() && finishing <= now) {
      failure = finish(open.remove());
      double length = Math.max(USUAL_LENGTH, (double) checker.events() / checker.executions());
      finishing +=
          (checker.events() - before + 1)
              * Math.pow(length / USUAL_LENGTH, 2)
              / (opening || stalled ? 0.15 : 2);
    } else {
      failure = sample(sampler.next());
      sampling += (checker.events() - before + 1) / (opening ? 0.5 : 0.25);
    }
    return failure;
  }

  /** The size whose scenarios are being looked at, or null if all have been. */
  private @Nullable Tally tally() {
    while (tallies.isEmpty() || !tallies.get(tallies.size() - 1).unseen.hasNext()) {
      if (!sizes.hasNext()) {
        return null;
      }
      Size size = sizes.next();
      tallies.add(new Tally(size, scenarios.of(size).iterator()));
    }
    return tallies.get(tallies.size() - 1);
  }

  private LongPredicate upTo(int executions) {
    return done -> done < executions && hasTime.getAsBoolean();
  }

  private @Nullable Failure look(Tally tally) {
    Scenario scenario = tally.unseen.next();
    scenariosRun++;
    tally.seen++;
    tally.open++; // It stays open if time runs out in the middle.
    for (int i = 0; i < settings.get().size(); i++) {
      ScenarioChecker.Trial trial = checker.new Trial(scenario, settings.get().get(i));
      Failure failure = trial.search(upTo(FIRST_LOOK));
      failure =
          failure == null && !trial.isExhaustive()
              ? trial.sample(walk, settings.get().get(i).isWeak() ? SAMPLES : 0, hasTime)
              : failure;
      if (failure != null) {
        return failure;
      } else if (!trial.isFinished()
          && (open.size() < MAX_OPEN || (tally.size.start() == 0 && open.size() < 4 * MAX_OPEN))) {
        open.add(new Open(trial, tally, scenariosRun));
        tally.open++;
      } else {
        close(trial, tally);
      }
    }
    tally.open--;
    return null;
  }

  private void close(ScenarioChecker.Trial trial, Tally tally) {
    tally.whole &= trial.isExhaustive();
  }

  private @Nullable Failure finish(Open search) {
    long before = checker.events();
    Failure failure = search.trial.search(upTo(SLICE));
    search.events += checker.events() - before;
    if (search.trial.isFinished()) {
      search.tally.open--;
      close(search.trial, search.tally);
    } else {
      open.add(search);
      stalled |= search.events > LONG_SEARCH;
    }
    return failure;
  }

  private @Nullable Failure sample(Scenario scenario) {
    scenariosRun++;
    for (int i = 0; i < settings.get().size(); i++) {
      ScenarioChecker.Trial trial = checker.new Trial(scenario, settings.get().get(i));
      Failure failure =
          trial.sample(walk, checker.events() < OPENING ? SAMPLES / 2 : 3 * SAMPLES, hasTime);
      if (failure != null) {
        return failure;
      }
    }
    return null;
  }
}
