package dev.lockfree.verify.explore.worker;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.schedule.Carriers;
import dev.lockfree.verify.explore.schedule.GaveUp;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.sync.ScenarioThreadObjects;
import dev.lockfree.verify.instrument.Sandbox;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;

/**
 * Runs a task with a worker, on a thread of its own. Sandboxes are used again, since loading and
 * compiling their classes takes a while.
 */
public final class WorkerLauncher {
  /** A sandbox, with the objects that its static initialisers have made. */
  private record Loaded(Sandbox sandbox, boolean assertions, Heap heap) {}

  private static final Map<ClassLoader, List<SoftReference<Loaded>>> IDLE = new WeakHashMap<>();

  private WorkerLauncher() {}

  /**
   * Runs a task on the classes that {@code loader} sees.
   *
   * @param assertions whether their {@code assert} statements are on, whatever the JVM's flags say
   * @throws GaveUp if it does not stop in time, or the caller is interrupted
   */
  public static <T> T run(
      ClassLoader loader, boolean assertions, Duration limit, Function<Worker, T> task) {
    Loaded loaded = borrow(loader, assertions);
    Watchdog watchdog = new Watchdog(limit);
    Carriers carriers = new Carriers(loaded.sandbox);
    Worker worker =
        new Worker(
            new Workspace(
                loaded.sandbox,
                loaded.heap,
                carriers,
                new ScenarioThreadObjects(loaded.sandbox),
                watchdog,
                new Precision(),
                new Assumptions()));
    FutureTask<T> result =
        new FutureTask<>(
            () -> {
              try (carriers) {
                return task.apply(worker);
              }
            });
    carriers.newCarrier(result).start();
    try {
      T value = watchdog.await(result);
      giveBack(loader, loaded);
      return value;
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      if (cause instanceof OutOfMemoryError
          || (cause != null && cause.getCause() instanceof OutOfMemoryError)) {
        throw new GaveUp("the heap is full");
      }
      throw cause instanceof RuntimeException known ? known : new IllegalStateException(cause);
    }
  }

  private static synchronized Loaded borrow(ClassLoader loader, boolean assertions) {
    IDLE.putIfAbsent(loader, new ArrayList<>());
    List<SoftReference<Loaded>> idle = requireNonNull(IDLE.get(loader));
    for (int i = idle.size() - 1; i >= 0; i--) {
      Loaded loaded = idle.get(i).get();
      if (loaded == null || loaded.assertions == assertions) {
        idle.remove(i);
        if (loaded != null) {
          return loaded;
        }
      }
    }
    Sandbox sandbox = new Sandbox(loader, assertions);
    return new Loaded(sandbox, assertions, new Heap(sandbox.slots()));
  }

  private static synchronized void giveBack(ClassLoader loader, Loaded loaded) {
    if (loaded.heap.isReusable()) {
      requireNonNull(IDLE.get(loader)).add(new SoftReference<>(loaded));
    }
  }
}
