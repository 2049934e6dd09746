package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Carrier;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.instrument.Sandbox;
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
final class Carriers implements AutoCloseable {
  /** On one processor a yield mostly runs the JIT compiler, so a waiting thread parks at once. */
  private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 20 : 0;

  private static final int YIELDS = 5 * SPINS;

  /** A yield that takes this long gave the processor to another program. Parking is then better. */
  private static final long SLOW_YIELD_NANOS = 400_000;

  private static final int WAITS_WITHOUT_YIELDING = 10;

  /** With more real threads than this, those that yield would mostly run each other. */
  private static final int MAX_YIELDING_THREADS = 4;

  /** One real thread. */
  private static final class Slot {
    private @Nullable Thread thread;
    private volatile boolean turn;
    private volatile boolean parked;
    private @Nullable ControlledThread assigned;
    private int wary;
  }

  private final Sandbox sandbox;
  private final Machine machine;
  private final Slot driver = new Slot();
  private final List<Slot> all = new ArrayList<>();
  private final Deque<Slot> free = new ArrayDeque<>();
  private @Nullable Slot[] byThread = new Slot[8];
  private @Nullable Execution execution;
  private volatile boolean closed;

  Carriers(Sandbox sandbox, Machine machine) {
    this.sandbox = sandbox;
    this.machine = machine;
  }

  Thread newCarrier(Runnable body) {
    return new Carrier(body, sandbox, machine);
  }

  /** Runs an execution from its first thread, and returns when no thread is left. */
  void drive(Execution next) {
    execution = next;
    Arrays.fill(byThread, null);
    driver.thread = Thread.currentThread();
    byThread[0] = driver;
    driver.assigned = next.current();
    serve(driver);
    free.remove(driver);
  }

  private void serve(Slot slot) {
    while (slot.assigned != null) {
      ControlledThread thread = slot.assigned;
      slot.assigned = null;
      ControlledThread next = requireNonNull(execution).run(thread);
      free.push(slot);
      Slot target = next == null ? driver : slotOf(next);
      if (target != slot) {
        wake(target);
        await(slot);
      }
    }
  }

  /** Lets another thread run, and returns when it is this one's turn again. */
  void handOver(ControlledThread from, ControlledThread to) {
    Slot own = slotOf(from);
    wake(slotOf(to));
    await(own);
  }

  private Slot slotOf(ControlledThread thread) {
    byThread = thread.id < byThread.length ? byThread : Arrays.copyOf(byThread, 2 * thread.id);
    Slot slot = byThread[thread.id];
    if (slot == null) {
      slot = free.isEmpty() ? newSlot() : free.pop();
      slot.assigned = thread;
      byThread[thread.id] = slot;
    }
    return slot;
  }

  private Slot newSlot() {
    Slot slot = new Slot();
    slot.thread =
        newCarrier(
            () -> {
              await(slot);
              serve(slot);
            });
    all.add(slot);
    slot.thread.start();
    return slot;
  }

  private static void wake(Slot slot) {
    slot.turn = true;
    if (slot.parked) {
      LockSupport.unpark(slot.thread);
    }
  }

  private void await(Slot slot) {
    for (int i = 0; i < SPINS && !slot.turn; i++) {
      Thread.onSpinWait();
    }
    slot.wary = all.size() > MAX_YIELDING_THREADS ? 1 : Math.max(0, slot.wary - 1);
    for (int i = 0; i < YIELDS && !slot.turn && slot.wary == 0; i++) {
      long before = System.nanoTime();
      Thread.yield();
      slot.wary = System.nanoTime() - before > SLOW_YIELD_NANOS ? WAITS_WITHOUT_YIELDING : 0;
    }
    if (!slot.turn) {
      slot.parked = true;
      while (!slot.turn && !closed) {
        LockSupport.park(this);
      }
      slot.parked = false;
    }
    slot.turn = false;
  }

  /** Ends the other threads. No execution may be running. */
  @Override
  public void close() {
    closed = true;
    for (Slot slot : all) {
      LockSupport.unpark(slot.thread);
    }
  }
}
