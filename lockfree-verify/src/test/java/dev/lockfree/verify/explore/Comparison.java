package dev.lockfree.verify.explore;

import dev.lockfree.verify.explore.detect.Deadlocks;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.search.RacySites;
import dev.lockfree.verify.explore.search.Strategy;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Subject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a class's methods in parallel, by the reduced search and by a plain one. */
final class Comparison implements Litmus {
  private static final int MAX_REDUCED = 500;

  /** The plain search leaves a schedule once a thread has come to one instruction so often. */
  private static final int MAX_VISITS = 4;

  /**
   * What one search found.
   *
   * @param whole whether it covered everything, by its own account
   * @param fails whether some history is not linearizable; only under sequential consistency
   */
  record Found(Set<String> outcomes, boolean whole, boolean fails) {}

  private final Class<?> type;
  private final List<Method> methods;
  private final List<Method> copies = new ArrayList<>();
  private final Settings settings;
  private Constructor<?> constructor;

  Comparison(Class<?> type, MemoryModel memory) {
    this.type = type;
    this.settings = Settings.of(memory);
    this.methods =
        Stream.of(type.getMethods())
            .filter(method -> method.getName().startsWith("op"))
            .sorted(Comparator.comparing(Method::getName))
            .toList();
  }

  /** Searches with every shortcut. The strategy that does so may be tampered with first. */
  Found reduced(UnaryOperator<Strategy> tamper) {
    return run(
        worker -> {
          LitmusRunner runner = new LitmusRunner(worker, this);
          SystematicSearch search = new SystematicSearch(new RacySites(), worker.assumptions());
          Strategy strategy = tamper.apply(search.strategy);
          Set<String> outcomes = new TreeSet<>();
          for (int done = 0; !search.isFinished() && done < MAX_REDUCED; done++) {
            String outcome = search.next(() -> runner.run(strategy, settings));
            if (outcome != null && Deadlocks.doubt(runner.latest().stuck()) == null) {
              outcomes.add(outcome);
            }
          }
          return new Found(
              outcomes,
              search.isExhaustive(),
              !settings.isWeak() && trial(worker).search(done -> done < MAX_REDUCED) != null);
        });
  }

  /** Tries every schedule with no shortcut, or as many as are allowed. */
  Found plain(int executions, boolean lockInternals) {
    return run(
        worker -> {
          worker.precision().addAll(EnumSet.of(Detail.NO_ESCAPE_ANALYSIS, Detail.NO_SHORTCUTS));
          worker.precision().addAll(lockInternals ? EnumSet.of(Detail.LOCK_INTERNALS) : Set.of());
          LitmusRunner runner = new LitmusRunner(worker, this);
          Set<String> outcomes = new TreeSet<>();
          boolean whole =
              everySchedule(
                  executions,
                  Comparison::isAccess,
                  strategy ->
                      Stream.ofNullable(runner.run(strategy, settings)).forEach(outcomes::add));
          boolean[] fails = {false};
          if (whole && !settings.isWeak()) {
            ScenarioChecker.Trial trial = trial(worker);
            whole &=
                everySchedule(
                    executions,
                    step -> isAccess(step) || step.type() == Step.Type.BEGIN,
                    strategy -> fails[0] |= trial.once(strategy) != null);
          }
          return new Found(outcomes, whole, fails[0]);
        });
  }

  /** The generated class's own final fields are set before any thread starts. */
  private static boolean isAccess(Step step) {
    return step.location() != null
        && !(step.at().slot.isFinal() && !step.at().slot.declaringClass().contains("$"));
  }

  private static boolean everySchedule(
      int executions, Predicate<Step> interleaves, Consumer<Strategy> run) {
    EverySchedule strategy = new EverySchedule(interleaves, MAX_VISITS);
    for (int done = 0; done < executions; done++) {
      run.accept(strategy);
      if (!strategy.advance()) {
        return true;
      }
    }
    return false;
  }

  private Found run(Function<Worker, Found> search) {
    return WorkerLauncher.run(type.getClassLoader(), false, Duration.ofMinutes(5), search);
  }

  private ScenarioChecker.Trial trial(Worker worker) {
    Subject subject =
        Subject.of(
            type, methods.stream().map(method -> new Action(method, List.of(), "")).toList());
    List<List<Request>> threads =
        IntStream.range(0, methods.size())
            .mapToObj(i -> List.of(new Request(0, i, List.of())))
            .toList();
    return new ScenarioChecker(worker, subject)
    .new Trial(Scenario.of(subject, List.of(), threads, List.of()), settings);
  }

  @Override
  public Class<?> type() {
    return type;
  }

  @Override
  public List<String> actors() {
    return methods.stream().map(Method::getName).toList();
  }

  @Override
  public void bind(Sandbox sandbox) throws ReflectiveOperationException {
    constructor = sandbox.load(type.getConstructor());
    copies.clear();
    for (Method method : methods) {
      copies.add(sandbox.load(method));
    }
  }

  @Override
  public Object[] setUp() throws ReflectiveOperationException {
    Object[] state = new Object[1 + methods.size()];
    state[0] = constructor.newInstance();
    return state;
  }

  @Override
  public void act(int actor, Object[] state) throws ReflectiveOperationException {
    state[1 + actor] = copies.get(actor).invoke(state[0]);
  }

  @Override
  public String outcome(Object[] state) {
    return Arrays.toString(state);
  }
}
