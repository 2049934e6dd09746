package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Handles;
import java.lang.reflect.UndeclaredThrowableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One run: its threads and how they start, end and fail. The scheduler's lock guards its state. */
final class Run {
  /** How long the caller waits, at most, before it does what a thread had no stack left to do. */
  private static final long POLL_MILLIS = 250;

  static {
    // A class whose initialiser overflows the stack cannot be used again.
    Handles.initialize(LockSupport.class, Outcome.class, Spinning.class, TaskFuture.Stage.class);
    Interrupts.isCalledByJdk(); // Initialises the JDK's classes for walking a stack.
  }

  /** Under a model checker, spinning and looking for blocked threads only multiply schedules. */
  private final boolean realTime;

  final Scheduler scheduler;
  final HiddenFailures hiddenFailures = new HiddenFailures();

  /** In order of id: the threads that had not ended when the latest was started, and that one. */
  private final ArrayList<Worker> threads = new ArrayList<>();

  private final CountDownLatch allEnded = new CountDownLatch(1);
  private int unfinished;
  private int spawned;
  private boolean allWoken;

  /**
   * Why the run has failed. A handler of an {@link Error} sets it directly, because a call could
   * overflow the stack again. The parked threads are then woken by the next thread to end, or by
   * the run's caller.
   */
  volatile @Nullable Throwable failure;

  volatile boolean over;

  /** Unwinds a thread once its run has failed. */
  static final class Stopped extends Error {
    Stopped() {
      super("another thread of this deterministic run has failed", null, false, false);
    }
  }

  Run() {
    this(hasRealClock());
  }

  Run(boolean realTime) {
    this.realTime = realTime;
    this.scheduler = new Scheduler(this, realTime);
  }

  /** A simulated clock stands still, or moves in great steps. */
  private static boolean hasRealClock() {
    long before = System.nanoTime();
    for (int i = 0; i < 32; i++) {
      long now = System.nanoTime();
      if (now != before && now - before < 100_000) {
        return true;
      }
      before = now;
    }
    return false;
  }

  /** Takes the threads outside the run that are known not to end any wait in it. */
  void execute(Runnable body, Duration patience, Set<Thread> unrelated) {
    Watchdog watchdog = new Watchdog(this, patience, unrelated);
    try {
      scheduler.locked(() -> start(0, body, false) != null);
      awaitThreads(watchdog);
    } catch (Error e) {
      if (failure == null) {
        failure = e;
      }
      throw e;
    } finally {
      over = true;
    }
    Throwable thrown = failure;
    if (thrown instanceof DeadlockException deadlock && deadlock.getStackTrace().length == 0) {
      deadlock.fillInStackTrace();
      HiddenFailures.attachInFlight(deadlock, threads);
    }
    if (thrown instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw new UndeclaredThrowableException(thrown);
    }
  }

  /** It needs no memory, since the run may have filled the heap and may yet recover. */
  private void awaitThreads(Watchdog watchdog) {
    long pollMillis = realTime ? Math.min(POLL_MILLIS, watchdog.periodMillis()) : Long.MAX_VALUE;
    boolean interrupted = false;
    for (boolean done = false; !done; ) {
      try {
        done = awaitEnd(pollMillis);
      } catch (InterruptedException | OutOfMemoryError e) { // The one in place of the other.
        interrupted = true;
      }
      if (!done && realTime) {
        catchUp();
        done = watchdog.givesUp();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether all threads have ended. */
  private boolean awaitEnd(long millis) throws InterruptedException {
    try {
      if (!allEnded.await(millis, TimeUnit.MILLISECONDS)) {
        return false;
      }
    } catch (OutOfMemoryError e) { // Waiting on a latch takes memory, and sleeping does not.
      Thread.sleep(Math.min(millis, POLL_MILLIS));
      if (!haveAllEnded()) {
        return false;
      }
    }
    for (int i = 0; i < threads.size(); i++) {
      threads.get(i).join();
    }
    return true;
  }

  private void catchUp() {
    try {
      scheduler.passTurn();
    } catch (Error e) {
      fail(e);
    }
    stopIfFailed();
  }

  boolean haveAllEnded() {
    return allEnded.getCount() == 0;
  }

  /** Returns the threads that have not ended. */
  List<Worker> living() {
    synchronized (scheduler.monitor) {
      List<Worker> living = new ArrayList<>(threads);
      living.removeIf(worker -> worker.ended);
      return living;
    }
  }

  /**
   * Returns an {@link OutOfMemoryError} that a thread has ended with, if any. It needs no memory.
   */
  @Nullable Throwable outOfMemory() {
    synchronized (scheduler.monitor) {
      for (int i = 0; i < threads.size(); i++) {
        if (threads.get(i).thrown instanceof OutOfMemoryError error) {
          return error;
        }
      }
      return failure instanceof OutOfMemoryError error ? error : null;
    }
  }

  /** Interrupts every thread. It needs no memory. */
  void interruptAll() {
    synchronized (scheduler.monitor) {
      for (int i = 0; i < threads.size(); i++) {
        threads.get(i).interrupts.raise();
      }
    }
  }

  Worker spawn(Worker self, Runnable body) {
    Worker[] child = new Worker[1];
    self.inTurn(
        () -> {
          child[0] = start(self.time() + 1, body, false);
          return true;
        });
    return child[0];
  }

  /**
   * Starts a thread, in its parent's turn and at a later time. Until the parent moves on, the
   * thread can have no turn. If the JVM cannot make or start it, the run goes on.
   */
  Worker start(long time, Runnable body, boolean pooled) {
    Worker worker = null;
    try {
      threads.removeIf(other -> other.ended);
      worker = new Worker(this, spawned, time, body, pooled);
      threads.add(worker);
      worker.start();
    } catch (Error e) {
      if (worker != null) {
        worker.ended = true;
      }
      scheduler.harmless = e;
      throw e;
    }
    unfinished++;
    spawned++;
    scheduler.turns.activate(worker);
    return worker;
  }

  /** Needs no turn: whoever comes first, the joiner goes on just after the later of both clocks. */
  void join(Worker self, Worker other) {
    scheduler.locked(
        self,
        () -> {
          checkAlive();
          if (other.ended) {
            scheduler.step(self, other.time());
          } else {
            other.joiners.add(self);
            scheduler.block(self, other);
          }
          return true;
        });
  }

  void end(Worker self, @Nullable Throwable thrown) {
    boolean left = false;
    try {
      if (thrown == null) {
        left = scheduler.locked(() -> !hasFailed() && leave(self));
      } else {
        self.thrown = thrown;
        if (!hasFailed()) {
          scheduler.awaitTurn(self); // Makes the choice among several failures deterministic.
        }
        fail(thrown);
      }
    } catch (Error e) {
      fail(thrown == null ? e : thrown); // If that is Stopped, an earlier failure is reported.
    }
    if (!left) {
      synchronized (scheduler.monitor) {
        markEnded(self);
        stopIfFailed();
      }
    }
  }

  private boolean leave(Worker self) {
    for (Worker joiner : self.joiners) {
      scheduler.release(joiner, self.time());
    }
    scheduler.turns.deactivate(self);
    markEnded(self);
    return true;
  }

  /** Needs the lock, and no memory. */
  private void markEnded(Worker worker) {
    if (!worker.ended) {
      worker.ended = true;
      if (--unfinished == 0) {
        allEnded.countDown();
      }
    }
  }

  /** No thread can move. That is the end if all only wait for work, and otherwise a deadlock. */
  void comeToRest() {
    List<Worker> living = living();
    List<Worker> stuck = new ArrayList<>(living);
    stuck.removeIf(worker -> requireNonNull(worker.obstacle).isIdleness());
    if (!stuck.isEmpty()) {
      hiddenFailures.attachUnread(deadlock(Deadlocks.among(stuck)));
      return;
    }
    for (Worker worker : living) {
      scheduler.interrupt(worker, 0);
    }
  }

  DeadlockException deadlock(String message) {
    DeadlockException deadlock = new DeadlockException(message);
    // Which thread notices is a matter of timing, so the stack will be that of the run's caller.
    deadlock.setStackTrace(new StackTraceElement[0]);
    fail(deadlock);
    return deadlock;
  }

  /** Fails the run, unless it has failed before. It needs no memory. */
  void fail(Throwable thrown) {
    synchronized (scheduler.monitor) {
      if (failure == null) {
        failure = thrown;
      }
      stopIfFailed();
    }
  }

  private void stopIfFailed() {
    if (hasFailed()) {
      synchronized (scheduler.monitor) {
        for (int i = 0; !allWoken && i < threads.size(); i++) {
          LockSupport.unpark(threads.get(i));
        }
        allWoken = true;
      }
    }
  }

  boolean hasFailed() {
    return failure != null;
  }

  void checkAlive() {
    if (failure != null) {
      throw new Stopped();
    }
  }
}
