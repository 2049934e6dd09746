package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Carrier;
import dev.lockfree.verify.instrument.Sandbox;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Sets up one exploration: a sandbox, an engine and a thread to run it on, which is watched from
 * outside. Sandboxes are used again, since loading and compiling their classes takes a while.
 */
final class Lab {
  /** How long past its limit an exploration may take to stop, before it is left to itself. */
  private static final long GRACE_MILLIS = 3000;

  private static final Map<ClassLoader, Deque<SoftReference<Heap>>> IDLE = new WeakHashMap<>();

  /** When the exploration must end, as {@link System#nanoTime}; it may move this itself. */
  private volatile long deadline;

  private volatile boolean expired;

  private Lab(Duration limit) {
    allow(limit);
  }

  /** Work on an engine. */
  interface Task<T> {
    T run(Engine engine, Lab lab);
  }

  /** Sets the limit anew, counting from now. */
  synchronized void allow(Duration limit) {
    deadline = System.nanoTime() + limit.toNanos();
    expired = false;
  }

  private synchronized boolean isOverdue() {
    long late = System.nanoTime() - deadline;
    expired = late > 0;
    return late > GRACE_MILLIS * 1_000_000;
  }

  /**
   * Runs a task on the classes that {@code loader} sees.
   *
   * @throws GaveUp if it does not stop in time, or the caller is interrupted
   */
  static <T> T run(ClassLoader loader, Duration limit, Task<T> task) {
    Heap heap = borrow(loader);
    Lab lab = new Lab(limit);
    Engine engine = new Engine(heap, () -> lab.expired);
    FutureTask<T> result =
        new FutureTask<>(
            () -> {
              try (engine) {
                return task.run(engine, lab);
              }
            });
    Thread driver = new Carrier(result, heap.sandbox, engine);
    driver.start();
    try {
      T value = lab.await(result);
      giveBack(loader, heap);
      return value;
    } catch (InterruptedException e) {
      lab.expired = true;
      Thread.currentThread().interrupt();
      throw new GaveUp("the thread was interrupted");
    } catch (ExecutionException e) {
      Throwable cause =
          e.getCause() instanceof IllegalStateException wrapper
                  && wrapper.getCause() instanceof OutOfMemoryError
              ? wrapper.getCause()
              : e.getCause();
      if (cause instanceof OutOfMemoryError) {
        throw new GaveUp("the heap is full");
      }
      throw cause instanceof RuntimeException known ? known : new IllegalStateException(cause);
    }
  }

  private <T> T await(FutureTask<T> result) throws InterruptedException, ExecutionException {
    while (true) {
      try {
        return result.get(20, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        if (isOverdue()) {
          throw new GaveUp("a call did not return from code that the explorer cannot see into");
        }
      }
    }
  }

  private static synchronized Heap borrow(ClassLoader loader) {
    Deque<SoftReference<Heap>> idle = IDLE.computeIfAbsent(loader, unused -> new ArrayDeque<>());
    while (!idle.isEmpty()) {
      Heap heap = idle.pop().get();
      if (heap != null) {
        return heap;
      }
    }
    return new Heap(new Sandbox(loader));
  }

  private static synchronized void giveBack(ClassLoader loader, Heap heap) {
    IDLE.computeIfAbsent(loader, unused -> new ArrayDeque<>()).push(new SoftReference<>(heap));
  }
}
