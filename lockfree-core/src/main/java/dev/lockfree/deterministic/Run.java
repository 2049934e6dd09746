package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One run: its threads and how they start, block, end and fail. Its monitor guards all state. */
final class Run {

  final Turns turns = new Turns(this);

  /** The threads that have not ended, in order of id. */
  private final List<Worker> living = new ArrayList<>();

  /** The threads that the caller of {@link #execute} may still have to wait for. */
  private final Deque<Worker> unjoined = new ArrayDeque<>();

  private int spawned;
  private volatile @Nullable Throwable failure;
  volatile boolean over;

  /** Unwinds a thread once its run has failed. */
  private static final class Stopped extends Error {
    Stopped() {
      super("another thread of this deterministic run has failed", null, false, false);
    }
  }

  void execute(Runnable body) {
    Worker worker;
    synchronized (this) {
      start(0, body);
      worker = nextUnjoined();
    }
    boolean interrupted = false;
    for (; worker != null; worker = nextUnjoined()) {
      while (true) {
        try {
          worker.join();
          break;
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    over = true;
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    Throwable thrown = failure;
    if (thrown instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw new UndeclaredThrowableException(thrown);
    }
  }

  private synchronized @Nullable Worker nextUnjoined() {
    return unjoined.poll();
  }

  Worker spawn(Worker self, Runnable body) {
    turns.await(self);
    synchronized (this) {
      Worker child = start(self.time() + 1, body);
      step(self, 0);
      return child;
    }
  }

  private Worker start(long time, Runnable body) {
    Worker worker = new Worker(this, spawned++, time, body);
    worker
        .start(); // First, as it may fail. Active threads are all before it, or do not see it yet.
    unjoined.removeIf(other -> other.ended);
    unjoined.add(worker);
    living.add(worker);
    turns.activate(worker);
    return worker;
  }

  /** Needs no turn: whoever comes first, the joiner goes on just after the later of both clocks. */
  void join(Worker self, Worker other) {
    synchronized (this) {
      checkAlive();
      if (other.ended) {
        step(self, other.time());
        return;
      }
      other.joiners.add(self);
      block(self, other);
    }
    awaitRelease(self);
  }

  void end(Worker self, @Nullable Throwable thrown) {
    if (thrown != null && !(thrown instanceof Stopped)) {
      try {
        turns.await(self); // Makes the choice among several failures deterministic.
        fail(thrown);
      } catch (Stopped ignored) {
        // An earlier failure is reported instead.
      }
    }
    synchronized (this) {
      self.ended = true;
      living.remove(self);
      for (Worker joiner : self.joiners) {
        release(joiner, self.time());
      }
      turns.deactivate(self);
      detectDeadlock(self);
    }
  }

  private synchronized void fail(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
      for (Worker worker : living) {
        LockSupport.unpark(worker);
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

  /** Ends a synchronisation call, just after the later of the caller's clock and {@code time}. */
  void step(Worker self, long time) {
    self.time(Math.max(self.time(), time) + 1);
    turns.wake();
  }

  /** Takes a thread out of the turns. It must then leave the monitor and {@link #awaitRelease}. */
  void block(Worker self, Obstacle obstacle) {
    self.obstacle = obstacle;
    turns.deactivate(self);
    detectDeadlock(self);
  }

  /** Lets a blocked thread go on, just after the later of its clock and {@code time}. */
  void release(Worker worker, long time) {
    if (failure == null) {
      worker.time(Math.max(worker.time(), time) + 1);
      turns.activate(worker);
      worker.obstacle = null;
      LockSupport.unpark(worker);
    }
  }

  void awaitRelease(Worker self) {
    turns.spinWhile(() -> self.obstacle != null);
    boolean interrupted = false;
    while (self.obstacle != null && failure == null) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      self.interrupt();
    }
    checkAlive();
  }

  /** Fails the run if {@code latest} has closed a cycle, or was the last thread that could move. */
  private void detectDeadlock(Worker latest) {
    List<Worker> chain = new ArrayList<>();
    Worker next = latest;
    while (next != null && !chain.contains(next)) {
      chain.add(next);
      Obstacle obstacle = next.obstacle;
      next = obstacle == null ? null : obstacle.holder();
    }
    if (failure != null || (next == null && (!turns.isIdle() || living.isEmpty()))) {
      return;
    }
    List<Worker> stuck = next == null ? living : chain;
    if (next != null) {
      Worker least = Collections.min(chain, Comparator.comparingInt(worker -> worker.number));
      Collections.rotate(chain, -chain.indexOf(least));
    }
    StringJoiner text = new StringJoiner("; ", "deadlock: ", "");
    for (Worker worker : stuck) {
      text.add(worker.handle + " waits for " + requireNonNull(worker.obstacle).describe());
    }
    fail(new DeadlockException(text.toString()));
  }
}
