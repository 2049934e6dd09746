package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.Distinct;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.catalog.AbaStack;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.DefaultOrder;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Size;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a search covers and finds for its effort, which is counted in executions. */
class AgendaTest {
  private record Covered(ScenarioChecker.Failure failure, List<String> exhausted) {}

  private static Covered run(Class<?> type, List<Settings> settings, long seed, int effort) {
    Subject subject = Subjects.of(type);
    return WorkerLauncher.run(
        subject.loader(),
        false,
        Duration.ofMinutes(10),
        worker -> {
          ScenarioChecker checker = new ScenarioChecker(worker, subject);
          Agenda agenda =
              new Agenda(checker, () -> settings, () -> checker.executions() < effort, seed);
          ScenarioChecker.Failure failure = null;
          while (failure == null && checker.executions() < effort) {
            failure = agenda.next();
          }
          return new Covered(failure, agenda.exhausted().stream().map(Size::name).toList());
        });
  }

  private static Covered run(Class<?> type, long seed, int effort) {
    return run(type, List.of(Settings.of(MemoryModel.SC)), seed, effort);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2})
  void findsTheFaultOfTheJdksDequeEarly(long seed) {
    assertThat(run(ConcurrentLinkedDeque.class, seed, 5000).failure()).isNotNull();
  }

  static final class Counter {
    private final AtomicInteger count = new AtomicInteger();

    @Operation
    int increment() {
      return count.incrementAndGet();
    }
  }

  @Test
  void aSizeIsExhaustedOnlyOnceItsLastExecutionHasRun() {
    assertThat(run(Counter.class, 0, 1).exhausted()).isEmpty();
    assertThat(run(Counter.class, 0, 2).exhausted()).containsExactly("1+1 calls");
  }

  static final class GuardedDeque {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Deque<Integer> deque = new ArrayDeque<>();

    private <T> T holding(Lock side, Supplier<T> code) {
      side.lock();
      try {
        return code.get();
      } finally {
        side.unlock();
      }
    }

    @Operation
    boolean offer(@Distinct int element) {
      return holding(lock.writeLock(), () -> deque.offer(element));
    }

    @Operation
    Integer poll() {
      return holding(lock.writeLock(), deque::poll);
    }

    @Operation
    Integer peek() {
      return holding(lock.readLock(), deque::peek);
    }
  }

  @ParameterizedTest
  @EnumSource(MemoryModel.class)
  void aDequeUnderAReadWriteLockIsExhaustedAndRaceFree(MemoryModel memory) {
    Settings raceFree = Settings.ofScenarios(memory, false, true);
    Covered covered = run(GuardedDeque.class, List.of(raceFree), 0, 1500);
    assertThat(covered.failure()).isNull();
    assertThat(covered.exhausted()).contains("2+1 calls");
  }

  @Test
  void onePreemptionAtEachRaceFindsAbaInFewExecutions() {
    Subject subject = Subjects.of(AbaStack.class);
    Scenario scenario = Directed.parse(subject, "push push | pop | pop pop push");
    Scenario drained = scenario.withEnd(Directed.parse(subject, "pop").start());
    long executions =
        WorkerLauncher.run(
            subject.loader(),
            false,
            Duration.ofMinutes(1),
            worker -> {
              ScenarioChecker checker = new ScenarioChecker(worker, subject);
              ScenarioChecker.Trial trial = checker.new Trial(drained, Settings.of(MemoryModel.SC));
              assertThat(trial.sample(new DefaultOrder(), 0, () -> true)).isNotNull();
              return checker.executions();
            });
    assertThat(executions).isBetween(2L, 6L);
  }
}
