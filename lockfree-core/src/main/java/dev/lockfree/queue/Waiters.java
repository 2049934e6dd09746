package dev.lockfree.queue;

import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The threads that are parked until some attempt can succeed. Waking one is lock-free. */
final class Waiters {
  // A waiter joins the list and then tries again; a waker changes the queue and then looks at the
  // list. All four steps are volatile, so at least one side sees the other.

  private final Queue<Thread> parked = new MichaelScottQueue<>();

  /** One try at the thing waited for. */
  interface Attempt<T> {
    /** Returns null if it failed. */
    @Nullable T run();
  }

  void wakeOne() {
    Thread waiter = parked.poll();
    if (waiter != null) {
      LockSupport.unpark(waiter);
    }
  }

  /** Repeats {@code attempt} until it succeeds, or returns null once {@code nanos} have passed. */
  <T> @Nullable T await(Attempt<T> attempt, boolean timed, long nanos) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    T result = attempt.run();
    long deadline = timed && result == null ? System.nanoTime() + nanos : 0;
    for (long left = nanos; result == null && (!timed || left > 0); ) {
      parked.add(Thread.currentThread());
      boolean woken;
      try {
        result = attempt.run();
        if (result == null) {
          park(timed, left);
        }
      } finally {
        woken = !parked.remove(Thread.currentThread());
      }
      boolean interrupted = result == null && Thread.interrupted();
      if (woken && (result != null || interrupted)) {
        wakeOne(); // The wake-up was for a change that this thread will not use.
      }
      if (interrupted) {
        throw new InterruptedException();
      }
      result = result == null ? attempt.run() : result;
      left = timed ? deadline - System.nanoTime() : 0;
    }
    return result;
  }

  private void park(boolean timed, long nanos) {
    if (timed) {
      LockSupport.parkNanos(this, nanos);
    } else {
      LockSupport.park(this);
    }
  }
}
