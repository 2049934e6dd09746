package dev.lockfree.deterministic;

import static dev.lockfree.deterministic.Runs.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WatchdogTest {
  private static final Duration PATIENCE = Duration.ofMillis(36);

  private final PrintStream original = System.err;
  private final ByteArrayOutputStream warnings = new ByteArrayOutputStream();

  /** The test framework's threads. Some wait with a timeout, and so could end any wait. */
  private final Set<Thread> framework = new HashSet<>();

  @BeforeEach
  void capture() {
    framework.addAll(Thread.getAllStackTraces().keySet());
    System.setErr(new PrintStream(warnings, true));
  }

  @AfterEach
  void restore() {
    System.setErr(original);
  }

  /** Runs as in a JVM that has only the threads that the test has started. */
  private void run(Duration patience, Runnable body) {
    Set<Thread> unrelated = new HashSet<>(framework);
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("junit"))
        .forEach(unrelated::add);
    new Run().execute(body, patience, unrelated);
  }

  /** Runs {@code wait} in the thread that holds the turn, while another needs it. */
  private static Runnable holdingUpAnother(Runs.Body wait) {
    return Runs.unchecked(
        () -> {
          spawn(
              () -> {
                Deterministic.tick(100);
                new DeterministicLock().lock();
              });
          wait.run();
        });
  }

  /** Only a wait that holds up another makes the watchdog look outside the run. */
  private static Runnable awaitingOnceAnotherIsHeldUp(CountDownLatch latch) {
    return holdingUpAnother(
        () -> {
          while (Worker.current("test").scheduler.turns.queued() == 0) {
            Thread.yield();
          }
          latch.await();
        });
  }

  private static Arguments advice(String advice, Runs.Body wait) {
    return Arguments.of(advice, wait);
  }

  static List<Arguments> waits() {
    return List.of(
        advice("DeterministicExecutor", () -> new CompletableFuture<>().get()),
        advice("Construct that with", () -> new ExecutorCompletionService<>(Runnable::run).take()),
        advice("DeterministicQueue", () -> new LinkedBlockingQueue<>().take()),
        advice("DeterministicBarrier", () -> new CountDownLatch(1).await()),
        advice("DeterministicThread.join", () -> Thread.currentThread().join()),
        advice("DeterministicLock and", () -> new Semaphore(0).acquire()));
  }

  @ParameterizedTest
  @MethodSource("waits")
  void aWaitOfTheJdkIsReportedWithItsStackAndWhatToUse(String advice, Runs.Body wait) {
    assertThatThrownBy(() -> run(PATIENCE, holdingUpAnother(wait)))
        .isInstanceOf(BlockedThreadException.class)
        .hasMessageStartingWith("thread 0 holds the turn while it waits")
        .hasMessageContainingAll("holds up 1 other", advice, "WatchdogTest.lambda$waits");
  }

  private static Runnable holdingAMonitorWhileWaitingForTheTurn() {
    Object monitor = new Object();
    Lock lock = new DeterministicLock();
    return () -> {
      synchronized (monitor) {
        spawn(
            () -> {
              synchronized (monitor) {
                Deterministic.tick(1);
              }
            });
        Deterministic.tick(100);
        lock.lock();
      }
    };
  }

  @Test
  void aMonitorThatIsHeldWhileWaitingForTheTurnIsReported() {
    assertThatThrownBy(() -> Deterministic.run(PATIENCE, holdingAMonitorWhileWaitingForTheTurn()))
        .hasMessageStartingWith("thread 1 holds the turn while it waits for a monitor");
  }

  @Test
  @Tag("long")
  @Timeout(10)
  void byDefaultThatTakesAFewSeconds() {
    assertThatThrownBy(() -> Deterministic.run(holdingAMonitorWhileWaitingForTheTurn()))
        .isInstanceOf(BlockedThreadException.class);
  }

  @Test
  void soIsALockOfTheJdkWhateverOtherThreadsTheJvmHas() {
    Lock jdk = new ReentrantLock();
    Runnable body =
        () -> {
          jdk.lock();
          try {
            spawn(jdk::lock);
            Deterministic.tick(100);
            new DeterministicLock().lock();
          } finally {
            jdk.unlock();
          }
        };
    startDaemon(() -> awaitWarning("the end"));
    assertThatThrownBy(() -> Deterministic.run(PATIENCE, body))
        .isInstanceOf(BlockedThreadException.class);
    System.err.println("the end");
  }

  @Test
  void aThreadThatIgnoresInterruptsIsLeftBehindAndALaterExceptionIsKept() {
    CompletableFuture<Void> never = new CompletableFuture<>();
    Runnable body =
        () -> {
          spawn(() -> List.of().get(0));
          never.join();
        };
    assertThatThrownBy(() -> run(PATIENCE, body))
        .isInstanceOf(BlockedThreadException.class)
        .satisfies(e -> assertThat(e.getSuppressed()).hasSize(1));
    never.complete(null);
  }

  @Test
  void anEarlierExceptionIsThrownThoughAnotherThreadNeverWakes() {
    Runs.Body body =
        () -> {
          spawn(() -> List.of().get(0));
          Deterministic.tick(100);
          new CountDownLatch(1).await();
        };
    assertThatThrownBy(() -> run(PATIENCE, Runs.unchecked(body)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void runningOutOfMemoryFailsTheRunThoughItsTurnNeverComes() {
    OutOfMemoryError error = new OutOfMemoryError();
    Runs.Body body =
        () -> {
          spawn(
              () -> {
                throw error;
              });
          Thread.sleep(Long.MAX_VALUE);
        };
    assertThatThrownBy(() -> run(PATIENCE, Runs.unchecked(body))).isSameAs(error);
  }

  @Test
  void aLongComputationIsNotTakenForAWait() {
    run(PATIENCE, holdingUpAnother(() -> repeat(150, Thread::onSpinWait)));
    assertThat(warnings.toString()).doesNotContain("holds the turn");
  }

  @Test
  void shortSleepsRaiseNoAlarm() {
    long[] longest = {0};
    Runs.Body nap =
        () -> {
          long start = System.nanoTime();
          Thread.sleep(10);
          longest[0] = Math.max(longest[0], System.nanoTime() - start);
          Deterministic.tick(1);
        };
    Deterministic.run(Duration.ofMillis(300), holdingUpAnother(() -> repeat(400, nap)));
    assumeTrue(longest[0] < 200_000_000, "the machine made a short sleep long");
    assertThat(warnings.toString()).doesNotContain("holds the turn");
  }

  private static void repeat(int millis, Runs.Body step) throws Exception {
    for (long start = System.nanoTime(); System.nanoTime() - start < millis * 1_000_000L; ) {
      step.run();
    }
  }

  private void awaitWarning(String text) {
    while (!warnings.toString().contains(text)) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  /** Returns a future that a thread outside the run completes once there has been a warning. */
  private CompletableFuture<Void> afterAWarning() {
    return CompletableFuture.runAsync(
        () -> awaitWarning("holds the turn"), task -> new Thread(task).start());
  }

  @Test
  void aLongSleepIsOnlyAWarning() {
    Runs.Body body =
        () -> {
          while (!warnings.toString().contains("is asleep")) {
            Thread.sleep(20);
          }
        };
    run(PATIENCE, holdingUpAnother(body));
    assertThat(warnings.toString()).containsOnlyOnce("is asleep").contains("Deterministic.sleep");
  }

  @Test
  void aWaitThatHoldsUpNobodyIsOnlyAWarning() {
    run(PATIENCE, afterAWarning()::join);
    assertThat(warnings.toString()).contains("thread 0 holds the turn", "DeterministicExecutor");
  }

  @Test
  void aWaitDuringAPauseIsOnlyAWarning() {
    Runs.Body body =
        () -> {
          Deterministic.pause();
          afterAWarning().join();
        };
    run(PATIENCE, holdingUpAnother(body));
    assertThat(warnings.toString()).contains("thread 0 holds the turn");
  }

  @Test
  void aCancelledTaskThatSleepsInRealTimeIsWoken() {
    DeterministicExecutor executor = new DeterministicExecutor(1);
    boolean[] woken = {false};
    Runs.Body sleeper =
        () -> {
          assertThatThrownBy(() -> Thread.sleep(600_000)).isInstanceOf(InterruptedException.class);
          woken[0] = true;
        };
    run(
        PATIENCE,
        () -> {
          Future<?> future = executor.submit(Runs.unchecked(sleeper));
          future.cancel(true);
        });
    assertThat(woken[0]).isTrue();
  }

  @Test
  void aWaitWithATimeoutIsOnlyAWarning() {
    Runs.Body body =
        () -> {
          CountDownLatch never = new CountDownLatch(1);
          while (!warnings.toString().contains("at a latch")) {
            never.await(100, TimeUnit.MILLISECONDS);
          }
        };
    run(PATIENCE, holdingUpAnother(body));
    assertThat(warnings.toString()).contains("holds the turn", "DeterministicBarrier");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWaitThatAThreadOutsideTheRunMayEndIsOnlyAWarning(boolean older) throws Exception {
    ExecutorService outside =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task);
              thread.setDaemon(true);
              return thread;
            });
    if (older) {
      outside.submit(() -> {}).get();
    }
    Runs.Body body =
        () -> {
          Future<?> awaited = outside.submit(() -> awaitWarning("waits for a future"));
          outside.submit(() -> awaitWarning("the end")); // However late the waiter wakes.
          awaited.get();
        };
    try {
      run(PATIENCE, holdingUpAnother(body));
    } finally {
      System.err.println("the end");
      outside.shutdown();
    }
    assertThat(warnings.toString()).contains("thread 0 holds the turn");
  }

  private static void startDaemon(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
  }

  @Test
  void aWaitForAnOlderDaemonThatComputesIsOnlyAWarning() {
    CountDownLatch computed = new CountDownLatch(1);
    AtomicBoolean warned = new AtomicBoolean();
    startDaemon(
        () -> {
          awaitWarning("holds the turn");
          warned.set(true);
        });
    startDaemon(
        () -> {
          while (!warned.get()) {
            // Even a spin-wait hint might show as a native call.
          }
          computed.countDown();
        });
    try {
      run(PATIENCE, holdingUpAnother(computed::await));
    } finally {
      warned.set(true);
    }
    assertThat(warnings.toString()).contains("thread 0 holds the turn");
  }

  private static Arguments outsider(String name, Consumer<Runnable> repeatsNowAndThen) {
    return Arguments.of(name, repeatsNowAndThen);
  }

  /** Each starts a thread that repeats a task until that throws. */
  static List<Arguments> outsiders() {
    return List.of(
        outsider("sleep", task -> startRepeating(task, () -> Thread.sleep(20))),
        outsider("park", task -> startRepeating(task, () -> LockSupport.parkNanos(20_000_000))),
        outsider(
            "poll",
            task ->
                startRepeating(
                    task, () -> new LinkedBlockingQueue<>().poll(20, TimeUnit.MILLISECONDS))),
        outsider("join", task -> startRepeating(task, () -> Thread.currentThread().join(20))),
        outsider("timer", WatchdogTest::repeatOnTimer),
        outsider("scheduled executor", WatchdogTest::repeatOnExecutor),
        outsider("two that wake each other", WatchdogTest::repeatInPair));
  }

  private static void startRepeating(Runnable task, Runs.Body between) {
    startDaemon(
        Runs.unchecked(
            () -> {
              try {
                while (true) {
                  between.run();
                  task.run();
                }
              } catch (IllegalStateException expected) {
                // That ends it.
              }
            }));
  }

  private static void repeatOnTimer(Runnable task) {
    Timer timer = new Timer(true);
    TimerTask repeated =
        new TimerTask() {
          @Override
          public void run() {
            try {
              task.run();
            } catch (IllegalStateException e) {
              timer.cancel();
            }
          }
        };
    timer.schedule(repeated, 20, 20);
  }

  private static void repeatOnExecutor(Runnable task) {
    ScheduledExecutorService executor = Executors.newSingleThreadScheduledExecutor();
    Runnable repeated =
        () -> {
          try {
            task.run();
          } catch (IllegalStateException e) {
            executor.shutdown();
          }
        };
    executor.scheduleWithFixedDelay(repeated, 20, 20, TimeUnit.MILLISECONDS);
  }

  private static void repeatInPair(Runnable task) {
    SynchronousQueue<Boolean> ball = new SynchronousQueue<>();
    startRepeating(task, () -> ball.put(true));
    startRepeating(task, ball::take);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("outsiders")
  void aWaitThatAnOlderThreadMayEndInTimeIsOnlyAWarning(String name, Consumer<Runnable> outsider) {
    CountDownLatch reply = new CountDownLatch(1);
    AtomicBoolean over = new AtomicBoolean();
    outsider.accept(
        () -> {
          if (over.get()) {
            throw new IllegalStateException();
          } else if (warnings.toString().contains("holds the turn")) {
            reply.countDown();
          }
        });
    try {
      run(PATIENCE, awaitingOnceAnotherIsHeldUp(reply));
    } finally {
      over.set(true);
    }
    assertThat(warnings.toString()).contains("thread 0 holds the turn", "may end the wait");
  }

  @Test
  void threadsThatOnlyWaitForWorkDoNotKeepARunFromFailing() throws Exception {
    List<ExecutorService> pools =
        List.of(
            Executors.newCachedThreadPool(),
            Executors.newSingleThreadScheduledExecutor(),
            new ForkJoinPool(1));
    Timer timer = new Timer();
    try {
      for (ExecutorService pool : pools) {
        pool.submit(() -> {}).get();
      }
      assertThatThrownBy(() -> run(PATIENCE, holdingUpAnother(new CountDownLatch(1)::await)))
          .isInstanceOf(BlockedThreadException.class);
      assertThat(Thread.getAllStackTraces().keySet())
          .as("threads of the pools, which end once they have long been idle")
          .filteredOn(thread -> !framework.contains(thread) && thread.getName().startsWith("pool-"))
          .hasSize(2);
    } finally {
      pools.forEach(ExecutorService::shutdown);
      timer.cancel();
    }
  }

  @Test
  void aRunFailsOnceTheLastThreadThatCouldHaveEndedItsWaitHasEnded() {
    startDaemon(() -> awaitWarning("may end the wait"));
    assertThatThrownBy(() -> run(PATIENCE, awaitingOnceAnotherIsHeldUp(new CountDownLatch(1))))
        .isInstanceOf(BlockedThreadException.class);
    assertThat(warnings.toString()).contains("may end the wait");
  }

  @Test
  void aThreadThatSpinsIsNamedWithTheExceptionThatItHoldsUp() {
    Runnable body =
        () -> {
          spawn(() -> Integer.parseInt("x"));
          while (!warnings.toString().contains("waiting for its turn")) {
            Thread.yield();
          }
        };
    assertThatThrownBy(() -> run(PATIENCE, body)).isInstanceOf(NumberFormatException.class);
    assertThat(warnings.toString())
        .contains("thread 0 is at 1 and has yet to pass 1.", "WatchdogTest.lambda$aThreadThatSpins")
        .contains("thread 1 waits to fail with java.lang.NumberFormatException");
  }

  @Test
  void aTimeoutIsReportedOnlyOnceItIsOverdueByARealClock() {
    Runs.Body body =
        () -> {
          spawn(() -> Deterministic.sleep(1, TimeUnit.DAYS));
          Deterministic.tick(10);
          repeat(400, Thread::yield);
          spawn(() -> Deterministic.sleep(1, TimeUnit.MILLISECONDS));
          Deterministic.tick(10);
          while (!warnings.toString().contains("overdue")) {
            Thread.yield();
          }
        };
    run(PATIENCE, Runs.unchecked(body));
    assertThat(warnings.toString())
        .contains("thread 2 is long overdue in a sleep or a timeout")
        .doesNotContain("thread 1 is long overdue");
  }

  @Test
  void aCancelledTaskThatNeverTicksGetsItsInterruptWithAWarning() {
    DeterministicExecutor executor = new DeterministicExecutor(1);
    Runnable spinner =
        () -> {
          while (!Thread.interrupted()) {
            Thread.yield();
          }
        };
    run(PATIENCE, () -> executor.submit(spinner).cancel(true));
    assertThat(warnings.toString()).contains("thread 1 does not tick");
  }

  @Test
  void aThreadThatSpinsAfterAFailureIsLeftBehind() {
    AtomicBoolean stop = new AtomicBoolean();
    Runnable body =
        () -> {
          spawn(
              () -> {
                while (!stop.get()) {
                  Thread.yield();
                }
              });
          throw new ArithmeticException();
        };
    assertThatThrownBy(() -> run(PATIENCE, body)).isInstanceOf(ArithmeticException.class);
    stop.set(true);
    assertThat(warnings.toString()).contains("thread 1 goes on after its run failed");
  }

  @Test
  void aDependentStageOfACompletableFutureIsWarnedOfOnce() {
    DeterministicExecutor executor = new DeterministicExecutor(1);
    Deterministic.run(() -> CompletableFuture.runAsync(() -> {}, executor));
    assertThat(warnings.toString()).isEmpty();
    Deterministic.run(
        () ->
            CompletableFuture.completedFuture(1)
                .thenApplyAsync(n -> n, executor)
                .thenApplyAsync(n -> n, executor));
    assertThat(warnings.toString()).containsOnlyOnce("dependent stage");
  }
}
