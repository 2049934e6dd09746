package dev.lockfree.deterministic;

import static dev.lockfree.deterministic.Runs.run;
import static dev.lockfree.deterministic.Runs.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The failure that a run throws is the first in logical time, whichever really came first. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FailureTest {
  /** Closes a cycle at about {@code time}, with a join, which needs no turn. */
  private static void deadlockAt(int time, String name, int realMillis) throws Exception {
    Lock lock = new DeterministicLock(name);
    lock.lock();
    DeterministicThread other = spawn(lock::lock);
    Deterministic.tick(time);
    Thread.sleep(realMillis);
    other.join();
  }

  @ParameterizedTest
  @CsvSource({"500, 0, 30, thrown", "1500, 30, 0, deadlock"})
  void anExceptionAndADeadlock(int time, int beforeDeadlock, int beforeThrow, String expected) {
    Runs.Body body =
        () -> {
          spawn(
              () -> {
                Deterministic.tick(time);
                Thread.sleep(beforeThrow);
                throw new IllegalStateException("thrown");
              });
          deadlockAt(1000, "a", beforeDeadlock);
        };
    assertThatThrownBy(() -> run(body)).hasMessageStartingWith(expected);
  }

  @Test
  void aThreadThatCannotBeMadeDoesNotFailTheRun() {
    ThreadLocal<String> local =
        new InheritableThreadLocal<>() {
          @Override
          protected String childValue(String value) {
            throw new OutOfMemoryError();
          }
        };
    DeterministicExecutor executor = new DeterministicExecutor(1);
    run(
        () -> {
          local.set("");
          assertThatThrownBy(() -> spawn(() -> {})).isInstanceOf(OutOfMemoryError.class);
          assertThatThrownBy(() -> executor.submit(() -> 1)).isInstanceOf(OutOfMemoryError.class);
          local.remove();
          assertThat(executor.submit(() -> Deterministic.current().id()).get()).isEqualTo(1);
        });
  }

  @Test
  void twoDeadlocks() {
    Runs.Body body =
        () -> {
          spawn(() -> deadlockAt(500, "early", 30));
          deadlockAt(1000, "late", 0);
        };
    assertThatThrownBy(() -> run(body))
        .hasMessage(
            "deadlock: thread 1 waits for the end of thread 3; thread 3 waits for lock early, held"
                + " by thread 1");
  }

  @Test
  void aCycleIsReportedThoughOthersGoOnAndWithoutThoseThatWaitForIt() {
    Runs.Body body =
        () -> {
          spawn(
              () -> {
                while (true) {
                  Deterministic.tick(1);
                }
              });
          spawn(() -> deadlockAt(100, "a", 0)).join();
        };
    assertThatThrownBy(() -> run(body))
        .hasMessageStartingWith("deadlock: thread 2 waits")
        .hasMessageNotContaining("thread 0")
        .hasStackTraceContaining("FailureTest.aCycleIsReported");
  }

  @Test
  void aDeadlockCarriesTheExceptionsOfTasksThatNobodyRead() {
    DeterministicExecutor executor = new DeterministicExecutor(1);
    Runs.Body body =
        () -> {
          assertThatThrownBy(executor.submit(() -> Integer.parseInt("read"))::get)
              .hasCauseInstanceOf(NumberFormatException.class);
          executor.submit(() -> Integer.parseInt("unread"));
          new DeterministicQueue<>(1).take();
        };
    assertThat(catchThrowableOfType(DeadlockException.class, () -> run(body)).getSuppressed())
        .singleElement()
        .satisfies(e -> assertThat(e).hasMessageContaining("unread"));
  }

  @Test
  void aDeadlockInCloseCarriesTheExceptionThatLedToIt() {
    ArithmeticException cause = new ArithmeticException();
    Runs.Body body =
        () -> {
          try (DeterministicExecutor executor = new DeterministicExecutor(1)) {
            executor.submit(new DeterministicQueue<>(1)::take);
            throw cause;
          }
        };
    assertThat(catchThrowableOfType(DeadlockException.class, () -> run(body)).getSuppressed())
        .containsExactly(cause);
  }
}
