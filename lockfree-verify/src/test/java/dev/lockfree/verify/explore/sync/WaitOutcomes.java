package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Choice;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.search.DepthFirst;
import dev.lockfree.verify.explore.search.Enabled;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.scenario.Assumption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The ways in which one program of {@link WaitInterpreter}'s can end. */
final class WaitOutcomes {
  static final Set<Detail> MODELS = Set.of();
  static final Set<Detail> JDK = Set.of(Detail.LOCK_INTERNALS);

  static final Predicate<Step> NO_WAKE_UPS = step -> false;
  static final Predicate<Step> ALL_WAKE_UPS = step -> true;
  static final Predicate<Step> PARKS_WAKE_UP =
      step -> !step.site().className.endsWith("ConditionObject");

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  /**
   * What a search found.
   *
   * @param outcomes each thread's results, which lack their end if it is stuck
   * @param whole whether it covered every execution
   * @param steppedThrough whether it followed the JDK's code in the end
   */
  record Found(
      Set<String> outcomes, boolean whole, Set<Assumption.Kind> assumed, boolean steppedThrough) {
    boolean canGetStuck() {
      return outcomes.stream()
          .flatMap(outcome -> Arrays.stream(outcome.split(" \\| ", -1)))
          .anyMatch(thread -> !thread.endsWith(WaitInterpreter.END));
    }
  }

  /** Leaves the choices to another strategy, but for the spurious wake-ups that it rules out. */
  private record Restricted(Strategy strategy, Predicate<Step> wakeUps) implements Strategy {
    @Override
    public void begin(Settings settings, long precision) {
      strategy.begin(settings, precision);
    }

    @Override
    public Choice pick(Enabled enabled) {
      Step step = enabled.running() < 0 ? null : enabled.step(enabled.running());
      return step != null && step.type() == Step.Type.SPURIOUS_WAKE_UP && !wakeUps.test(step)
          ? new Choice.Run(step.thread())
          : strategy.pick(enabled);
    }

    @Override
    public void taken(Event event) {
      strategy.taken(event);
    }

    @Override
    public void end(Execution execution) {
      strategy.end(execution);
    }
  }

  /** Picks at random, with no idea of which steps commute. It stays with a thread for a while. */
  private record Blind(Random random) implements Strategy {
    @Override
    public Choice pick(Enabled enabled) {
      List<Choice> moves = new ArrayList<>();
      int running = enabled.running();
      boolean stays = running >= 0 && enabled.isReady(running) && random.nextInt(8) > 0;
      for (int i = 0; i < enabled.size(); i++) {
        if (stays ? i == running : !enabled.isFutile(i)) {
          moves.addAll(enabled.choices(enabled.step(i)));
        }
      }
      return moves.isEmpty() ? null : moves.get(random.nextInt(moves.size()));
    }
  }

  private final String[] threads;
  private final Settings settings;

  WaitOutcomes(String program, Settings settings) {
    this.threads = program.split(" \\| ");
    this.settings = settings;
  }

  /** By the systematic search, for at most so many executions. */
  Found search(Set<Detail> details, Predicate<Step> wakeUps, int executions) {
    return withWorker(
        details,
        worker -> {
          DepthFirst search = new DepthFirst(new RacySites(), worker.assumptions());
          Set<String> outcomes = new TreeSet<>();
          long precision = worker.precision().version();
          boolean more = true;
          for (int done = 0; more && done < executions; done++) {
            String outcome = execute(worker, new Restricted(search, wakeUps));
            if (precision != worker.precision().version()) {
              precision = worker.precision().version();
              outcomes.clear();
            }
            if (outcome != null) {
              outcomes.add(outcome);
            }
            more = search.advance();
          }
          return found(worker, outcomes, !more && search.isComplete());
        });
  }

  /** By random schedules, which share no mistake with the systematic search. */
  Found sample(Set<Detail> details, int executions) {
    return withWorker(
        details,
        worker -> {
          Strategy strategy = new Restricted(new Blind(new Random(1)), NO_WAKE_UPS);
          Set<String> outcomes = new TreeSet<>();
          for (int done = 0; done < executions; done++) {
            String outcome = execute(worker, strategy);
            if (outcome != null) {
              outcomes.add(outcome);
            }
          }
          return found(worker, outcomes, false);
        });
  }

  /** The program must be one that cannot get stuck. */
  Set<String> onRealThreads(int runs) throws InterruptedException {
    Set<String> outcomes = new TreeSet<>();
    for (int run = 0; run < runs; run++) {
      String[] results = noResults();
      WaitInterpreter interpreter = new WaitInterpreter(threads, results, WaitOutcomes::dawdle);
      Thread first = new Thread(interpreter);
      first.setDaemon(true);
      first.start();
      first.join(PATIENCE.toMillis());
      for (int other = 1; other < threads.length; other++) {
        interpreter.thread(other).join(PATIENCE.toMillis());
      }
      outcomes.add(String.join(" | ", results));
    }
    return outcomes;
  }

  /** Takes about as long as it does to start a thread, now and then. */
  private static void dawdle() {
    long end = System.nanoTime() + ThreadLocalRandom.current().nextInt(-200_000, 200_000);
    while (System.nanoTime() < end) {
      Thread.yield();
    }
  }

  private static Found found(Worker worker, Set<String> outcomes, boolean whole) {
    Set<Assumption.Kind> assumed =
        worker.assumptions().met().stream().map(Assumptions.Met::kind).collect(Collectors.toSet());
    return new Found(outcomes, whole, assumed, worker.precision().has(Detail.LOCK_INTERNALS));
  }

  private static Found withWorker(Set<Detail> details, Function<Worker, Found> task) {
    return WorkerLauncher.run(
        WaitInterpreter.class.getClassLoader(),
        false,
        PATIENCE,
        worker -> {
          worker.precision().addAll(details);
          return task.apply(worker);
        });
  }

  private String[] noResults() {
    String[] results = new String[threads.length];
    Arrays.fill(results, "");
    return results;
  }

  /** Returns the outcome, or null if the execution was left to another. */
  private String execute(Worker worker, Strategy strategy) {
    String[][] results = new String[1][];
    Execution execution =
        worker.execute(
            strategy,
            settings,
            driver -> {
              results[0] = noResults();
              driver.runMain(() -> interpreter(worker, results[0]).run());
            });
    if (execution.uncaught() != null) {
      throw new AssertionError(String.join(" | ", threads), execution.uncaught());
    }
    return execution.hasEnded() ? String.join(" | ", results[0]) : null;
  }

  private Runnable interpreter(Worker worker, String[] results) {
    try {
      return (Runnable)
          worker
              .sandbox()
              .load(WaitInterpreter.class)
              .getConstructor(String[].class, String[].class, Runnable.class)
              .newInstance(threads, results, null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make the interpreter", e);
    }
  }
}
