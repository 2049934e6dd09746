package dev.lockfree.verify.explore.schedule;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Carrier;
import dev.lockfree.verify.hooks.Loader;
import dev.lockfree.verify.hooks.Machine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The real threads, of which exactly one runs at a time. A controlled thread that has not started
 * takes whichever is free, usually the one that is running, so most executions need few handovers.
 */
public final class Carriers implements AutoCloseable {
  /** What the carriers do for one execution. */
  public interface Work {
    /** Runs a thread to its end. Returns the next one to run, or to unwind. */
    @Nullable ControlledThread run(ControlledThread thread);
  }

  /** On one processor a yield mostly runs the JIT compiler, so a waiting thread parks at once. */
  private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 20 : 0;

  private static final int YIELDS = 5 * SPINS;

  /** A yield that takes this long gave the processor to another program. Parking is then better. */
  private static final long SLOW_YIELD_NANOS = 400_000;

  private static final int WAITS_WITHOUT_YIELDING = 10;

  /** With more real threads than this, those that yield would mostly run each other. */
  private static final int MAX_YIELDING_THREADS = 4;

  /** One real thread. */
  private static final class RealThread {
    private @Nullable Thread thread;
    private volatile boolean turn;
    private volatile boolean parked;
    private @Nullable ControlledThread assigned;
    private int wary;
  }

  private final Loader sandbox;

  private final RealThread driver = new RealThread();
  private final List<RealThread> all = new ArrayList<>();
  private final Deque<RealThread> free = new ArrayDeque<>();
  private @Nullable RealThread[] byThread = new RealThread[8];
  private @Nullable Work work;
  private @Nullable Machine machine;
  private volatile boolean closed;

  public Carriers(Loader sandbox) {
    this.sandbox = sandbox;
  }

  public Thread newCarrier(Runnable body) {
    return new Carrier(body, sandbox);
  }

  /** Gives the running carrier another machine, and each of the others when its turn comes. */
  void use(Machine next) {
    machine = next;
    Carrier.use(next);
  }

  /** Runs an execution from its first thread, and returns when no thread is left. */
  public void drive(Work next, ControlledThread first) {
    work = next;
    Arrays.fill(byThread, null);
    driver.thread = Thread.currentThread();
    byThread[0] = driver;
    driver.assigned = first;
    serve(driver);
    free.remove(driver);
  }

  private void serve(RealThread carrier) {
    while (carrier.assigned != null) {
      ControlledThread thread = carrier.assigned;
      carrier.assigned = null;
      ControlledThread next = requireNonNull(work).run(thread);
      free.push(carrier);
      RealThread target = next == null ? driver : carrierOf(next);
      if (target != carrier) {
        wake(target);
        await(carrier);
      }
    }
  }

  /** Lets another thread run, and returns when it is this one's turn again. */
  void handOver(ControlledThread from, ControlledThread to) {
    RealThread own = carrierOf(from);
    wake(carrierOf(to));
    await(own);
  }

  private RealThread carrierOf(ControlledThread thread) {
    byThread = thread.id < byThread.length ? byThread : Arrays.copyOf(byThread, 2 * thread.id);
    RealThread carrier = byThread[thread.id];
    if (carrier == null) {
      carrier = free.isEmpty() ? newRealThread() : free.pop();
      carrier.assigned = thread;
      byThread[thread.id] = carrier;
    }
    return carrier;
  }

  private RealThread newRealThread() {
    RealThread carrier = new RealThread();
    carrier.thread =
        newCarrier(
            () -> {
              await(carrier);
              serve(carrier);
            });
    all.add(carrier);
    carrier.thread.start();
    return carrier;
  }

  private static void wake(RealThread carrier) {
    carrier.turn = true;
    if (carrier.parked) {
      LockSupport.unpark(carrier.thread);
    }
  }

  private void await(RealThread carrier) {
    for (int i = 0; i < SPINS && !carrier.turn; i++) {
      Thread.onSpinWait();
    }
    carrier.wary = all.size() > MAX_YIELDING_THREADS ? 1 : Math.max(0, carrier.wary - 1);
    for (int i = 0; i < YIELDS && !carrier.turn && carrier.wary == 0; i++) {
      long before = System.nanoTime();
      Thread.yield();
      carrier.wary = System.nanoTime() - before > SLOW_YIELD_NANOS ? WAITS_WITHOUT_YIELDING : 0;
    }
    if (!carrier.turn) {
      carrier.parked = true;
      while (!carrier.turn && !closed) {
        LockSupport.park(this);
      }
      carrier.parked = false;
    }
    carrier.turn = false;
    Carrier.use(requireNonNull(machine));
  }

  /** Ends the other threads. No execution may be running. */
  @Override
  public void close() {
    closed = true;
    for (RealThread carrier : all) {
      LockSupport.unpark(carrier.thread);
    }
  }
}
