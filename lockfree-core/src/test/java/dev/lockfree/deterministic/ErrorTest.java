package dev.lockfree.deterministic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.faults.Fault;
import dev.lockfree.faults.FaultInjection;
import dev.lockfree.faults.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each allocation, and each call, fails in turn. */
@ExtendWith(FaultInjection.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ErrorTest {
  static Stream<Arguments> scenarios() {
    return Scenarios.names().stream()
        .flatMap(name -> Stream.of(Fault.values()).map(fault -> Arguments.of(name, fault)));
  }

  /** Checks that the primitives of a run that failed work in the next. */
  static void assertUsableAfterFailure(Scenarios scenario) {
    scenario.queue.clear();
    Runs.run(
        () -> {
          assertThat(scenario.lock.tryLock()).isTrue();
          scenario.lock.unlock();
          assertThat(scenario.lock.tryLock()).isTrue();
          scenario.queue.put("next");
          assertThat(scenario.queue.poll()).isEqualTo("next");
          scenario.executor.close();
        });
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void aCallThatThrowsHasNotHappenedOrFailsTheRun(String name, Fault fault) {
    List<Object> expected = Scenarios.expected(name);
    Trial.failEachInTurn(
        fault,
        true,
        trial -> {
          Scenarios scenario = new Scenarios(call -> trial.returns(call::run));
          if (trial.returns(thread -> false, () -> scenario.runWithoutSpinning(name))) {
            assertThat(scenario.log).isEqualTo(expected);
          } else {
            assertUsableAfterFailure(scenario);
          }
        });
  }

  /** That includes the ends of threads, the executor's own work and the run's caller. */
  @Test
  void aRunInWhichTheHeapFillsAnywhereEndsWellOrWithThatError() {
    String name = "execute";
    List<Object> expected = Scenarios.expected(name);
    int struck =
        Trial.failEachInTurn(
            Fault.HEAP,
            trial -> {
              Scenarios scenario = new Scenarios(call -> false);
              if (trial.returns(thread -> true, () -> scenario.run(name))) {
                assertThat(scenario.log).isEqualTo(expected);
              } else {
                assertUsableAfterFailure(scenario);
              }
            });
    assertThat(struck).isGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource({"HEAP, false", "HEAP, true", "STACK, false", "STACK, true"})
  void drainToLosesNothingEvenIfTheRunFails(Fault fault, boolean inRun) {
    Trial.failEachInTurn(
        fault,
        trial -> {
          BlockingQueue<String> queue = new DeterministicQueue<>(3);
          queue.addAll(List.of("a", "b", "c"));
          List<String> target = new ArrayList<>();
          Runs.Body drain = () -> queue.drainTo(target);
          if (inRun) {
            trial.returns(
                thread -> false,
                () -> Runs.run(() -> Scenarios.attempt(call -> trial.returns(call::run), drain)));
          } else {
            trial.returns(drain::run);
          }
          target.addAll(queue);
          assertThat(target).containsExactly("a", "b", "c");
        });
  }

  @ParameterizedTest
  @EnumSource(Fault.class)
  void betweenRunsAQueueLosesNothing(Fault fault) {
    Trial.failEachInTurn(
        fault,
        trial -> {
          BlockingQueue<String> queue = new DeterministicQueue<>(4);
          Runs.run(() -> queue.addAll(List.of("a", "b", "c")));
          List<String> taken = new ArrayList<>();
          trial.returns(
              () -> {
                taken.add(queue.poll());
                taken.add(queue.take());
                queue.add("d");
              });
          taken.addAll(queue);
          assertThat(String.join("", taken)).isIn("abc", "abcd");
        });
  }
}
