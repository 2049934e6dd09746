package dev.lockfree.deterministic;

import static dev.lockfree.deterministic.Runs.spawn;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;

/**
 * Small runs, each about one call that another thread depends on or waits behind. If that call
 * throws it is made again, so a run that does not fail has the same log unless the call that threw
 * had happened.
 */
final class Scenarios {
  /** Makes a call in which an error may strike, and returns false if the call threw that. */
  interface Attempt {
    boolean returns(Runs.Body call) throws Throwable;
  }

  private interface Scenario {
    void run(Scenarios state) throws Exception;
  }

  private static final Map<String, Scenario> ALL = new TreeMap<>();

  static {
    ALL.put("lock", Scenarios::lockInTurn);
    ALL.put("lock that is held", Scenarios::lockThatIsHeld);
    ALL.put("unlock", Scenarios::unlock);
    ALL.put("await", Scenarios::await);
    ALL.put("signal", Scenarios::signal);
    ALL.put("tick", Scenarios::tick);
    ALL.put("spawn", s -> s.call(() -> spawn(() -> s.log.add("child"))));
    ALL.put("join", Scenarios::join);
    ALL.put("barrier", Scenarios::barrier);
    ALL.put("interrupt", Scenarios::interrupt);
    ALL.put("wait that is interrupted", Scenarios::waitThatIsInterrupted);
    ALL.put("put", Scenarios::put);
    ALL.put("take", Scenarios::take);
    ALL.put("take that waits", Scenarios::takeThatWaits);
    ALL.put("timeout", s -> s.call(() -> s.log.add(s.queue.poll(5, NANOSECONDS))));
    ALL.put("drainTo", Scenarios::drainTo);
    ALL.put("submit", s -> s.call(() -> s.executor.submit(() -> s.log.add("task"))));
    ALL.put("submit to an idle thread", Scenarios::submitToIdleThread);
    ALL.put("execute", Scenarios::execute);
    ALL.put("get", Scenarios::get);
    ALL.put("cancel", Scenarios::cancel);
    ALL.put("invokeAll", Scenarios::invokeAll);
    ALL.put("shutdownNow", Scenarios::shutdownNow);
  }

  final List<Object> log = Collections.synchronizedList(new ArrayList<>());
  final Lock lock = new DeterministicLock();
  final BlockingQueue<Object> queue = new DeterministicQueue<>(1);
  final DeterministicExecutor executor = new DeterministicExecutor(1);

  private final Condition condition = lock.newCondition();
  private final Attempt attempt;

  Scenarios(Attempt attempt) {
    this.attempt = attempt;
  }

  static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  /** Returns the log of a scenario in which nothing goes wrong. */
  static List<Object> expected(String name) {
    Attempt plain =
        call -> {
          call.run();
          return true;
        };
    return new Scenarios(plain).run(name);
  }

  List<Object> run(String name) {
    Runs.run(() -> ALL.get(name).run(this));
    return log;
  }

  /** Returns whether the call returned. */
  static boolean attempt(Attempt attempt, Runs.Body call) throws Exception {
    try {
      return attempt.returns(call);
    } catch (Exception | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError(e);
    }
  }

  /** Runs with no spinning, which would pass the same few places any number of times. */
  void runWithoutSpinning(String name) {
    Runnable body = Runs.unchecked(() -> ALL.get(name).run(this));
    new Run(false).execute(body, Duration.ofSeconds(3), Set.of());
  }

  private void call(Runs.Body call) throws Exception {
    if (!attempt(attempt, call)) {
      call.run();
    }
  }

  /** Starts a thread, and returns once it has ended or is blocked. */
  private static DeterministicThread after(Runs.Body body) throws InterruptedException {
    DeterministicThread thread = spawn(body);
    Deterministic.sleep(100, NANOSECONDS);
    return thread;
  }

  /** Starts a thread that goes on once the caller is blocked. */
  private static DeterministicThread later(Runs.Body body) {
    return spawn(
        () -> {
          Deterministic.sleep(100, NANOSECONDS);
          body.run();
        });
  }

  private void logLocked(String entry) {
    lock.lock();
    log.add(entry);
    lock.unlock();
  }

  private void lockInTurn() throws Exception {
    spawn(() -> logLocked("earlier"));
    Deterministic.tick(10);
    later(() -> logLocked("later"));
    call(lock::lock);
    log.add("caller");
    lock.unlock();
  }

  private void lockThatIsHeld() throws Exception {
    after(
        () -> {
          lock.lock();
          Deterministic.sleep(1000, NANOSECONDS);
          log.add("holder");
          lock.unlock();
        });
    later(() -> logLocked("next"));
    call(lock::lock);
    log.add("caller");
    lock.unlock();
  }

  private void unlock() throws Exception {
    lock.lock();
    after(() -> logLocked("waiter"));
    call(lock::unlock);
  }

  private void await() throws Exception {
    lock.lock();
    lock.lock();
    after(
        () -> {
          lock.lock();
          log.add("signaller");
          condition.signal();
          lock.unlock();
        });
    call(condition::await);
    log.add("waiter");
    lock.unlock();
    lock.unlock();
  }

  private void signal() throws Exception {
    after(
        () -> {
          lock.lock();
          condition.await();
          log.add("waiter");
          lock.unlock();
        });
    lock.lock();
    call(condition::signal);
    lock.unlock();
  }

  private void tick() throws Exception {
    after(
        () -> {
          Deterministic.sleep(1000, NANOSECONDS);
          log.add("sleeper");
        });
    call(() -> Deterministic.tick(10_000));
  }

  private void join() throws Exception {
    call(later(() -> log.add("child"))::join);
    log.add("parent");
  }

  private void barrier() throws Exception {
    DeterministicBarrier barrier = new DeterministicBarrier(2);
    after(() -> log.add(barrier.await()));
    call(barrier::await);
  }

  private void takeUntilInterrupted() {
    try {
      log.add(queue.take());
    } catch (InterruptedException e) {
      log.add("interrupted");
    }
  }

  private void interrupt() throws Exception {
    call(after(this::takeUntilInterrupted).worker::interrupt);
  }

  private void waitThatIsInterrupted() throws Exception {
    later(Thread.currentThread()::interrupt);
    call(this::takeUntilInterrupted);
  }

  private void put() throws Exception {
    DeterministicThread taker = after(() -> log.add(queue.take()));
    call(() -> queue.put("a"));
    taker.join();
    log.add(queue.poll());
  }

  private void take() throws Exception {
    queue.put("a");
    after(() -> queue.put("b"));
    call(() -> log.add(queue.take()));
    log.add(queue.take());
  }

  private void takeThatWaits() throws Exception {
    later(() -> queue.put("a"));
    call(() -> log.add(queue.take()));
  }

  private void drainTo() throws Exception {
    queue.put("a");
    after(() -> queue.put("b"));
    call(() -> queue.drainTo(log, 1 - log.size()));
    log.add(queue.take());
  }

  private void submitToIdleThread() throws Exception {
    executor.submit(() -> log.add("first")).get();
    call(() -> executor.submit(() -> log.add("second")));
  }

  private void execute() throws Exception {
    executor.execute(() -> log.add("first"));
    call(() -> executor.execute(() -> log.add("queued")));
    executor.close();
  }

  private void get() throws Exception {
    Future<String> future = executor.submit(() -> "result");
    call(() -> log.add(future.get()));
  }

  private void cancel() throws Exception {
    Future<?> future = executor.submit(this::takeUntilInterrupted);
    Deterministic.sleep(10_000, NANOSECONDS);
    boolean[] cancelled = {false};
    call(() -> cancelled[0] = future.cancel(true));
    executor.close();
    log.add(cancelled[0]);
  }

  private void invokeAll() throws Exception {
    Function<String, Callable<Boolean>> task = entry -> () -> log.add(entry);
    List<Callable<Boolean>> tasks = List.of(task.apply("a"), task.apply("b"));
    call(() -> executor.invokeAll(tasks));
  }

  private void shutdownNow() throws Exception {
    executor.submit(this::takeUntilInterrupted);
    executor.submit(() -> log.add("queued"));
    Deterministic.sleep(10_000, NANOSECONDS);
    int[] returned = {0};
    call(() -> returned[0] = executor.shutdownNow().size());
    executor.close();
    log.add(returned[0]);
  }
}
