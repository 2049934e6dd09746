package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.Subjects;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.catalog.Catalog;
import dev.lockfree.verify.catalog.IndebtedPool;
import dev.lockfree.verify.catalog.Variants;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.RandomWalk;
import dev.lockfree.verify.explore.worker.WorkerLauncher;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Sampler;
import dev.lockfree.verify.scenario.Scenario;
import dev.lockfree.verify.scenario.Scenarios;
import dev.lockfree.verify.scenario.Size;
import dev.lockfree.verify.subject.Subject;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The right subjects pass. Effort is counted in executions, so that a slow machine does the same.
 */
class CatalogTest {
  /** The first violation among some small scenarios and some sampled ones. */
  static Optional<String> violation(
      Subject subject, ClassLoader loader, MemoryModel memory, boolean lockFree, int effort) {
    Settings settings = Settings.ofScenarios(memory, lockFree, false);
    return WorkerLauncher.run(
        loader,
        false,
        Duration.ofMinutes(10),
        worker -> {
          ScenarioChecker checker = new ScenarioChecker(worker, subject);
          Scenarios scenarios = new Scenarios(subject);
          Iterator<Size> sizes = scenarios.sizes().iterator();
          Iterator<Scenario> small = Collections.emptyIterator();
          Sampler sampler = new Sampler(subject, 0);
          while (checker.executions() < effort) {
            small =
                small.hasNext() || !sizes.hasNext() ? small : scenarios.of(sizes.next()).iterator();
            Scenario scenario =
                checker.executions() < effort / 2 && small.hasNext()
                    ? small.next()
                    : sampler.next();
            ScenarioChecker.Trial trial = checker.new Trial(scenario, settings);
            ScenarioChecker.Failure failure = trial.search(done -> done < 100);
            if (failure == null && !trial.isFinished()) {
              SplittableRandom random = new SplittableRandom(checker.executions());
              failure = trial.follow(new RandomWalk(random, checker.racy), done -> done < 100);
            }
            if (failure != null) {
              return Optional.of(
                  failure.finding().kind() + "\n" + trial.history(failure.finding()));
            }
          }
          return Optional.ofNullable(checker.doubt());
        });
  }

  private static Optional<String> violation(Class<?> type, MemoryModel memory, boolean lockFree) {
    Subject subject = Subjects.of(type);
    return violation(
        subject,
        subject.loader(),
        memory,
        lockFree,
        Integer.getInteger("effort", memory == MemoryModel.SC ? 3000 : 600));
  }

  static Stream<Object[]> right() {
    return Catalog.ALL.stream()
        .filter(entry -> entry.role() != Catalog.Role.SPECIMEN)
        .flatMap(
            entry ->
                Stream.of(MemoryModel.values()).map(memory -> new Object[] {entry.name(), memory}));
  }

  @ParameterizedTest
  @MethodSource("right")
  void everyStructurePassesUnderEveryModel(String name, MemoryModel memory) {
    Catalog.Entry entry = Catalog.find(name).orElseThrow();
    assertThat(violation(entry.type(), memory, entry.lockFree())).isEmpty();
  }

  static Stream<Object[]> variants() {
    return Stream.concat(Variants.LOCK_FREE.stream(), Variants.BLOCKING.stream())
        .flatMap(
            type -> Stream.of(MemoryModel.values()).map(memory -> new Object[] {type, memory}));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("variants")
  void everyVariantPassesUnderEveryModel(Class<?> type, MemoryModel memory) {
    Subject subject = Subjects.of(type);
    boolean lockFree = Variants.LOCK_FREE.contains(type);
    int effort = Integer.getInteger("effort", 10_000);
    assertThat(violation(subject, subject.loader(), memory, lockFree, effort)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "OpaqueStack, SC",
    "OpaqueStack, X86",
    "DekkerLock, SC",
    "UnfencedDeque, SC",
    "DoubleCheckedLocking, SC",
    "UnhelpfulQueue, SC"
  })
  void aSpecimenPassesWhereItsFaultCannotShow(String name, MemoryModel memory) {
    assertThat(violation(Catalog.find(name).orElseThrow().type(), memory, false)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UnfencedDeque, SC, true",
    "UnfencedDeque, X86, false",
    "WorkStealingDeque, X86, true"
  })
  void onlyTheFenceKeepsAPopFromMeetingASteal(String name, Verifier.Memory memory, boolean passes) {
    Verifier verifier =
        Verifier.of(Catalog.find(name).orElseThrow().type())
            .memory(memory)
            .time(Duration.ofMinutes(10))
            .scenario("push(1) push(2); pop() | steal() steal()");
    if (passes) {
      verifier.verify();
    } else {
      assertThatThrownBy(verifier::verify).hasMessageContaining("not linearizable");
    }
  }

  /** Random scenarios seldom have these shapes, each of which needs a fence or one more step. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      value = {
        "MpscQueue: offer(1); poll() poll() | offer(2) peek()",
        "MpscQueue: offer(1) offer(2) poll(); poll() poll() | offer(3) peek()",
        "MpscQueue: offer(1); poll() peek() | offer(2) peek()",
        "MpscQueue: offer(1); poll() remove(2) | offer(2) peek()",
        "MailboxQueue: offer(1); poll() poll() | offer(2) peek()",
        "UnboundedSpscQueue: offer(1); poll() poll() | offer(2) peek()",
        "BoundedMpscQueue: offer(1); poll() poll() | offer(2) offer(3)",
        "SpscQueue: offer(1); poll() poll() | offer(2) offer(3)",
        "Stamped: offer(1) | peek() contains(1)",
        "Ring: offer(1) | iterate()"
      })
  void twoThreadsNeverMissEachOther(String name, String scenario) {
    for (Verifier.Memory memory : List.of(Verifier.Memory.X86, Verifier.Memory.JAVA)) {
      Verifier.of(Variants.find(name))
          .memory(memory)
          .time(Duration.ofMinutes(10))
          .scenario(scenario)
          .verify();
    }
  }

  @Test
  void aDebtIsPaidExactlyOnce() {
    assertThat(violation(IndebtedPool.class, MemoryModel.SC, true)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ConcurrentLinkedQueue.class,
        ConcurrentHashMap.class,
        ConcurrentSkipListSet.class,
        LinkedBlockingDeque.class,
        ReentrantLock.class
      })
  void theJdksRightClassesPass(Class<?> type) {
    assertThat(violation(type, MemoryModel.SC, type == ConcurrentLinkedQueue.class)).isEmpty();
  }
}
