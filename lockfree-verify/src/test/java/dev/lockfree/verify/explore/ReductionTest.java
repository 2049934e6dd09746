package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Operation;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Subject;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The reduced search finds what plain enumeration of every schedule and choice finds. */
class ReductionTest {
  private static String step(Random random) {
    char x = (char) ('x' + random.nextInt(2));
    int value = 1 + random.nextInt(2);
    return switch (random.nextInt(12)) {
      case 0, 1, 2 ->
          "write "
              + x
              + " "
              + value
              + " "
              + List.of("opaque", "release", "volatile").get(random.nextInt(3));
      case 3, 4, 5 ->
          "read " + x + " " + List.of("opaque", "acquire", "volatile").get(random.nextInt(3));
      case 6 -> "swap " + x + " " + value;
      case 7, 8 -> "cas " + x + " " + value;
      case 9 -> "lock " + random.nextInt(2);
      case 10 -> "await " + x + " " + value;
      default ->
          "read " + x + " opaque; skip; write " + (char) ('x' + random.nextInt(2)) + " 3 opaque";
    };
  }

  @Property(tries = 400, seed = "6")
  void bothFindTheSameOutcomes(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 2 + random.nextInt(2);
    String[] threads = new String[count];
    Arrays.setAll(
        threads,
        t ->
            Stream.generate(() -> step(random))
                .limit(count == 2 ? 3 : t == 0 ? 1 : 2)
                .collect(Collectors.joining("; ")));
    MemoryModel memory = MemoryModel.values()[random.nextInt(4)];
    Actors program = new Actors(Interpreter.class, threads);
    Set<String> plain =
        WorkerLauncher.run(
            Interpreter.class.getClassLoader(),
            false,
            Duration.ofMinutes(1),
            worker -> {
              LitmusRunner runner = new LitmusRunner(worker, program);
              Set<String> outcomes = new TreeSet<>();
              // The interpreter's own bookkeeping is not worth interleaving.
              EverySchedule strategy =
                  new EverySchedule(
                      step ->
                          step.location() != null
                              && !(step.at().target instanceof Object[])
                              && !step.at().slot.isFinal());
              do {
                Stream.ofNullable(runner.run(strategy, Settings.of(memory))).forEach(outcomes::add);
              } while (strategy.advance());
              return outcomes;
            });
    assertThat(program.enumerate(memory).outcomes())
        .as("%s %s", memory, List.of(threads))
        .isEqualTo(plain);
  }

  /** Some mixes of these are linearizable, and some fail only because of real time. */
  static final class TwoCells {
    private volatile int left;
    private volatile int right;

    @Operation
    void setLeft() {
      left = 1;
    }

    @Operation
    void setBoth() {
      left = 2;
      right = 2;
    }

    @Operation
    int getLeft() {
      return left;
    }

    @Operation
    int getRight() {
      return right;
    }

    @Operation
    int copy() {
      return right = left;
    }
  }

  @Property(tries = 120, seed = "7")
  void bothGiveTheSameVerdict(@ForAll long seed) {
    Random random = new Random(seed);
    List<Action> actions =
        Stream.of(TwoCells.class.getDeclaredMethods())
            .filter(method -> !method.isSynthetic())
            .sorted(Comparator.comparing(Method::getName))
            .map(method -> new Action(method, List.of(), ""))
            .toList();
    Subject subject = Subject.of(TwoCells.class, actions);
    Supplier<Request> call = () -> new Request(0, random.nextInt(actions.size()), List.of());
    Scenario scenario =
        Scenario.of(
            subject,
            List.of(),
            List.of(List.of(call.get()), List.of(call.get(), call.get())),
            List.of(call.get()));
    List<Boolean> fails =
        WorkerLauncher.run(
            subject.loader(),
            false,
            Duration.ofMinutes(1),
            worker -> {
              ScenarioChecker checker = new ScenarioChecker(worker, subject);
              ScenarioChecker.Trial trial =
                  checker.new Trial(scenario, Settings.of(MemoryModel.SC));
              EverySchedule strategy = new EverySchedule(step -> step.type() != Step.Type.START);
              boolean plain;
              do {
                plain = trial.once(strategy) != null;
              } while (!plain && strategy.advance());
              return List.of(trial.search(done -> true) != null, plain);
            });
    assertThat(fails.get(0)).as("%s", scenario).isEqualTo(fails.get(1));
  }
}
