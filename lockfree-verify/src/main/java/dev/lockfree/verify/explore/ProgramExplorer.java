package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.search.Pct;
import dev.lockfree.verify.explore.search.Pos;
import dev.lockfree.verify.explore.search.Postponing;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.Schedule;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.search.Surw;
import dev.lockfree.verify.explore.trace.Reordering;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Assumption;
import dev.lockfree.verify.scenario.Coverage;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.subject.BadSubjectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Explores a program. The work is a numbered series of batches, in rounds: the next slice of one
 * systematic search, and then a batch by each of the strategies that sample. A batch depends only
 * on the seed and its number, and the failure of the lowest number is reported, so the result is
 * the same however many cores share the batches.
 */
public final class ProgramExplorer {
  private static final List<BiFunction<SplittableRandom, RacySites, Strategy>> SAMPLERS =
      List.of(Pos::new, Postponing::new, Pct::new, Surw::new);

  /** How many batches a round has. */
  private static final int PERIOD = SAMPLERS.size() + 1;

  /** The first round's batches have so many executions. They double from round to round. */
  private static final int FIRST_BATCH = 16;

  private static final int MAX_DOUBLINGS = 4;

  /** A batch of longer executions than this has fewer. */
  private static final int USUAL_EVENTS = 250;

  /** The first executions of a batch only learn where the races are, so it has at least a few. */
  private static final int SMALLEST_BATCH = 8;

  /** For how many rounds a program that would end the JVM is searched for a fault all the same. */
  private static final int ROUNDS_WITH_EXIT = 4;

  private static final int MAX_WORKERS = 8;
  private static final int FEWEST_EXECUTIONS = 10;
  private static final Duration SHRINK_TIME = Duration.ofSeconds(5);

  /**
   * What to look for, and for how long.
   *
   * @param anyTimeouts whether a timeout may expire while other threads can still run
   * @param workers how many threads share the work; 0 for one on each core
   */
  public record Options(
      MemoryModel memory,
      boolean raceFree,
      boolean anyTimeouts,
      Duration time,
      long seed,
      int workers,
      OwnPackages own) {}

  /** A failure, as any worker can run it again. */
  private record Found(long batch, ReplayToken token) {}

  private final Program program;
  private final Options options;
  private final long end;
  private final long rounds;
  private final NavigableMap<Long, Integer> batchSizes = new ConcurrentSkipListMap<>();
  private final AtomicLong nextSample = new AtomicLong();
  private final AtomicLong executions = new AtomicLong();
  private final AtomicLong ended = new AtomicLong();
  private final List<FutureTask<Boolean>> helpers = new ArrayList<>();
  private volatile @Nullable Found found;
  private volatile @Nullable String doubt;
  private volatile @Nullable String exit;
  private final List<Assumptions.Met> metByHelpers =
      Collections.synchronizedList(new ArrayList<>());
  private final List<ReplayToken> seenByHelpers = Collections.synchronizedList(new ArrayList<>());
  private volatile boolean stopped;

  private ProgramExplorer(Program program, Options options, long rounds) {
    this.rounds = rounds;
    this.program = program;
    this.options = options;
    this.end = System.nanoTime() + options.time.toNanos();
  }

  /**
   * Explores a program.
   *
   * @throws BadSubjectException if it cannot be explored
   */
  public static ProgramResult explore(Program program, Options options) {
    return explore(program, options, Long.MAX_VALUE);
  }

  /** Explores for at most so many rounds, which is the same effort on every machine. */
  static ProgramResult explore(Program program, Options options, long rounds) {
    ProgramExplorer explorer = new ProgramExplorer(program, options, rounds);
    try {
      return explorer.onWorker(explorer::lead);
    } catch (GaveUp e) {
      return new ProgramResult(
          new Outcome.Unknown(explorer.executions.get(), String.valueOf(e.getMessage())));
    } finally {
      explorer.stopped = true;
    }
  }

  private <T> T onWorker(Function<ProgramChecker, T> task) {
    Duration limit = Duration.ofNanos(end - System.nanoTime()).plus(Watchdog.SLACK);
    return WorkerLauncher.run(
        program.type().getClassLoader(),
        true,
        limit,
        worker -> task.apply(new ProgramChecker(worker, program)));
  }

  private Settings settings(boolean ticking) {
    return Settings.ofProgram(options.memory, options.raceFree, options.anyTimeouts)
        .with(options.memory, ticking)
        .owning(options.own);
  }

  private boolean wants(long batch) {
    Found best = found;
    return !stopped
        && batch / PERIOD < rounds
        && (exit == null || batch / PERIOD < ROUNDS_WITH_EXIT)
        && System.nanoTime() < end
        && (best == null || batch < best.batch);
  }

  /** The first worker has the systematic search, and takes samples between its slices. */
  private ProgramResult lead(ProgramChecker checker) {
    SystematicSearch search = new SystematicSearch(new RacySites(), checker.worker.assumptions());
    boolean ticking = false;
    boolean exhaustive = true;
    try {
      for (long slice = 0; wants(slice * PERIOD) && !(search.isFinished() && exhaustive); slice++) {
        SystematicSearch current = search;
        Settings settings = settings(ticking);
        batch(
            checker,
            slice * PERIOD,
            () -> !current.isFinished(),
            () -> current.next(() -> checker.search(current.strategy, settings)));
        exhaustive &= (!search.isFinished() || search.isExhaustive()) && !checker.hasExcusedAny();
        if (search.isFinished() && !ticking && checker.worker.precision().has(Detail.CLOCK)) {
          search = new SystematicSearch(new RacySites(), checker.worker.assumptions());
          ticking = true;
        }
        if (!(search.isFinished() && exhaustive)) {
          startHelpers(slice, Set.copyOf(checker.worker.precision().details()));
          sample(checker, (slice + 1) * (PERIOD - 1));
        }
      }
      sample(checker, found == null ? 0 : Long.MAX_VALUE);
    } catch (GaveUp e) {
      if (!e.isOutOfTime() && found == null) {
        throw e;
      }
    }
    stopped = found == null;
    checker.worker.watchdog().allow(Watchdog.FOREVER);
    awaitHelpers();
    checker.worker.watchdog().allow(SHRINK_TIME);
    Found failure = found;
    return failure != null
        ? explain(checker, failure)
        : new ProgramResult(verdict(checker, search.isFinished() && exhaustive));
  }

  /**
   * Another worker loads and compiles the classes again, which pays only if the search is not
   * short.
   */
  private void startHelpers(long slice, Set<Detail> known) {
    int workers =
        options.workers > 0
            ? options.workers
            : Math.min(MAX_WORKERS, Runtime.getRuntime().availableProcessors());
    while (slice > 1 && found == null && helpers.size() < workers - 1) {
      FutureTask<Boolean> helper =
          new FutureTask<>(() -> onWorker(checker -> help(checker, known)));
      Thread thread = new Thread(helper, "lockfree-worker");
      thread.setDaemon(true);
      thread.start();
      helpers.add(helper);
    }
  }

  private boolean help(ProgramChecker checker, Set<Detail> known) {
    checker.worker.precision().addAll(known);
    try {
      return sample(checker, Long.MAX_VALUE);
    } finally {
      seenByHelpers.addAll(checker.races.sightings());
      metByHelpers.addAll(checker.worker.assumptions().met());
    }
  }

  private void awaitHelpers() {
    for (FutureTask<Boolean> helper : helpers) {
      try {
        helper.get();
      } catch (InterruptedException e) {
        throw new GaveUp("the thread was interrupted");
      } catch (ExecutionException e) {
        if (found == null && !(e.getCause() instanceof GaveUp late && late.isOutOfTime())) {
          throw e.getCause() instanceof RuntimeException known
              ? known
              : new IllegalStateException(e.getCause());
        }
      }
    }
  }

  /** Takes batches of samples until so many have been taken in all. */
  private boolean sample(ProgramChecker checker, long limit) {
    while (nextSample.get() < limit) {
      long number = nextSample.getAndIncrement();
      long batch = number + number / (PERIOD - 1) + 1;
      if (!wants(batch)) {
        break;
      }
      // What the worker learns changes the executions, and other workers may have known it before.
      long precision;
      do {
        precision = checker.worker.precision().version();
        SplittableRandom random = new SplittableRandom(options.seed * 1_000_003 + batch);
        Strategy strategy =
            SAMPLERS.get((int) (number % SAMPLERS.size())).apply(random, new RacySites());
        Settings settings = settings(random.nextInt(4) == 0);
        long known = precision;
        batch(
            checker,
            batch,
            () -> checker.worker.precision().version() == known,
            () -> checker.search(strategy, settings));
      } while (precision != checker.worker.precision().version() && wants(batch));
    }
    return true;
  }

  private void batch(
      ProgramChecker checker,
      long batch,
      BooleanSupplier more,
      Supplier<ProgramChecker.Checked> next) {
    long events = 0;
    int size = FIRST_BATCH << Math.min(batch / PERIOD, MAX_DOUBLINGS);
    for (int done = 0;
        done < size
            && (events < (long) size * USUAL_EVENTS || done < SMALLEST_BATCH)
            && more.getAsBoolean()
            && wants(batch);
        done++) {
      ProgramChecker.Checked checked = next.get();
      Execution execution = checked.execution();
      events += execution.events().size();
      executions.incrementAndGet();
      ended.addAndGet(execution.hasEnded() ? 1 : 0);
      doubt = checker.doubt() != null ? checker.doubt() : doubt;
      if (exit == null && execution.exit() != null) {
        exit = "it calls System.exit at " + execution.exit();
      }
      batchSizes.put(batch, done + 1);
      if (checked.finding() != null) {
        Schedule schedule = Reordering.asRun(execution);
        report(
            new Found(batch, ReplayToken.of(checker.worker, execution.settings(), null, schedule)));
      }
    }
  }

  private synchronized void report(Found failure) {
    Found best = found;
    found = best == null || failure.batch < best.batch ? failure : best;
  }

  private ProgramResult explain(ProgramChecker checker, Found failure) {
    long before = 0;
    for (int size : batchSizes.headMap(failure.batch, true).values()) {
      before += size;
    }
    ProgramResult result = checker.explain(failure.token);
    return result != null && result.outcome() instanceof Outcome.Fail fail
        ? new ProgramResult(
            new Outcome.Fail(before, fail.violation()), result.cause(), result.output())
        : new ProgramResult(
            new Outcome.Unknown(before, "a violation did not show again when it was replayed"));
  }

  private Outcome verdict(ProgramChecker checker, boolean exhaustive) {
    if (exit != null) {
      throw BadSubjectException.beyondEngine(exit);
    }
    String reason = doubt;
    if (reason != null || (!exhaustive && ended.get() < FEWEST_EXECUTIONS)) {
      return new Outcome.Unknown(
          executions.get(), reason != null ? reason : "too few executions ended in time: " + ended);
    }
    List<Assumptions.Met> met = new ArrayList<>(checker.worker.assumptions().met());
    met.addAll(metByHelpers);
    List<Assumption> assumptions =
        AssumptionList.of(met, settings(false), checker.places(options.own));
    List<ReplayToken> sightings = new ArrayList<>(checker.races.sightings());
    sightings.addAll(seenByHelpers);
    Coverage coverage = Coverage.ofGiven(exhaustive, List.of()).assuming(assumptions);
    return new Outcome.Pass(executions.get(), coverage.warning(checker.warnings(sightings)));
  }
}
