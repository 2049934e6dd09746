package dev.lockfree.queue;

import dev.lockfree.internal.Backoff;
import dev.lockfree.internal.Handles;
import dev.lockfree.internal.Interruption;
import dev.lockfree.internal.StackRoom;
import dev.lockfree.queue.LinkedQueue.Node;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait, in order of arrival, until some attempt can succeed. Joining, leaving and
 * waking are lock-free, and take amortised constant time.
 *
 * @param <E> the type of the queue's elements
 */
abstract class Waiters<E> {
  // Only the first waiter is ever woken. It keeps its place until it succeeds or gives up, and then
  // wakes the next if there is something left. So a burst of changes costs their author one unpark.
  //
  // A waiter says that it will park, or leaves, and then looks at the queue. A waker changes the
  // queue and then looks at the waiters. All these steps are volatile, so one side sees the other.
  //
  // A waker's change cannot be taken back, so waking must not fail. It allocates nothing, its code
  // is linked in advance, and the waker makes sure of the stack for it before the change.

  /** Long enough for a parked partner to wake up and answer. */
  private static final int SPIN_NANOS = 50_000;

  private static final int YIELD_AFTER_NANOS = 2_000;

  /** After spins that failed, so many waits at most go without one. */
  private static final int MAX_SKIPS = 255;

  private static final int MIN_SWEEP = 16;
  private static final VarHandle PARKED =
      Handles.field(MethodHandles.lookup(), Waiter.class, "parked", boolean.class);
  private static final VarHandle SKIPS = counter("skips");
  private static final VarHandle PENALTY = counter("penalty");
  private static final VarHandle UNTIL_SWEEP = counter("untilSweep");
  private static final VarHandle WAITING = counter("waiting");

  static {
    Handles.initialize(LockSupport.class, TimeUnit.class, StackRoom.class, Interruption.class);
    Waiter nobody = new Waiter(null);
    nobody.parked = true;
    wake(nobody);
  }

  private static final class Waiter {
    final @Nullable Thread thread;
    volatile boolean parked;

    Waiter(@Nullable Thread thread) {
      this.thread = thread;
    }
  }

  private final MichaelScottQueue<Waiter> line = new MichaelScottQueue<>();

  /** At least the length of the line. While it is 0, a waker reads nothing else. */
  private volatile int waiting;

  /** These two decide only on spinning, so opaque accesses will do. */
  @SuppressWarnings("unused")
  private int skips, penalty;

  /** How many more waiters may leave before the list is cleared of their nodes. */
  @SuppressWarnings("unused")
  private volatile int untilSweep = MIN_SWEEP;

  private static VarHandle counter(String name) {
    return Handles.field(MethodHandles.lookup(), Waiters.class, name, int.class);
  }

  /** Tries once to add {@code element}, or to remove one, and returns it, or else null. */
  abstract @Nullable E attempt(@Nullable E element);

  /** Returns false only if an attempt must fail until another call on the queue has ended. */
  abstract boolean isWorthTrying();

  /** Throws, before a change, if the stack would not do for the wake-up after it. */
  final void prepareToWake() {
    if (firstIfParked() != null) {
      StackRoom.require();
    }
  }

  final void wakeFirst() {
    Waiter first = firstIfParked();
    if (first != null) {
      wake(first);
    }
  }

  private @Nullable Waiter firstIfParked() {
    Waiter first = waiting == 0 ? null : line.peek();
    return first != null && first.parked ? first : null;
  }

  private static void wake(Waiter waiter) {
    if (PARKED.compareAndSet(waiter, true, false)) {
      try {
        LockSupport.unpark(waiter.thread);
      } catch (VirtualMachineError e) {
        waiter.parked = true; // Or else nobody would ever wake it, or those behind it.
        throw e;
      }
    }
  }

  /** Repeats the attempt until it succeeds, or returns null once {@code nanos} have passed. */
  final @Nullable E await(@Nullable E element, boolean timed, long nanos)
      throws InterruptedException {
    Interruption.throwIfPending();
    E result = attempt(element);
    if (result != null || (timed && nanos <= 0)) {
      return result;
    }
    long deadline = timed ? System.nanoTime() + nanos : 0;
    result = spin(element, timed ? Math.min(nanos, SPIN_NANOS) : SPIN_NANOS);
    return result != null ? result : waitInLine(element, timed, deadline);
  }

  /** Saves a park and an unpark if the other side is running. Failure makes it ever rarer. */
  private @Nullable E spin(@Nullable E element, long nanos) {
    if (!Backoff.spin(1) || !line.isEmpty()) {
      return null;
    }
    int skipped = (int) SKIPS.getOpaque(this);
    if (skipped > 0) {
      SKIPS.setOpaque(this, skipped - 1);
      return null;
    }
    E result = null;
    long start = System.nanoTime();
    long elapsed = 0;
    try {
      for (; result == null && elapsed < nanos; elapsed = System.nanoTime() - start) {
        if (elapsed < YIELD_AFTER_NANOS) {
          Thread.onSpinWait();
        } else {
          Thread.yield(); // The other side may be waiting for this processor.
        }
        result = attempt(element);
      }
      adjustSkips(result != null && elapsed < SPIN_NANOS);
    } catch (VirtualMachineError e) {
      if (result == null) {
        throw e;
      }
    }
    return result;
  }

  private void adjustSkips(boolean paid) {
    int before = (int) PENALTY.getOpaque(this);
    int after = paid ? before / 4 : Math.min(2 * before + 1, MAX_SKIPS);
    if (after != before) {
      PENALTY.setOpaque(this, after);
    }
    if (!paid) {
      SKIPS.setOpaque(this, before);
    }
  }

  private @Nullable E waitInLine(@Nullable E element, boolean timed, long deadline)
      throws InterruptedException {
    StackRoom.require(); // For waking the next in line.
    Waiter waiter = new Waiter(Thread.currentThread());
    Node<Waiter> place = new Node<>(waiter);
    int unused = (int) WAITING.getAndAdd(this, 1);
    try {
      line.link(place);
      return parkUntilDone(waiter, element, timed, deadline);
    } finally {
      place.item = null; // Not in a call, which could overflow the stack and so block the line.
      try {
        leave();
      } catch (VirtualMachineError ignored) {
        // What comes after the wake-up only saves time and memory.
      }
    }
  }

  private @Nullable E parkUntilDone(
      Waiter waiter, @Nullable E element, boolean timed, long deadline)
      throws InterruptedException {
    while (true) {
      waiter.parked = true;
      E result = attempt(element);
      long left = timed && result == null ? deadline - System.nanoTime() : 0;
      if (result != null || (timed && left <= 0)) {
        return result;
      }
      if (timed) {
        LockSupport.parkNanos(this, left);
      } else {
        LockSupport.park(this);
      }
      Interruption.throwIfPending();
      result = attempt(element); // Still marked as awake, so nobody unparks it again.
      if (result != null) {
        return result;
      }
    }
  }

  /** Passes the turn on to the next in line, and tidies up. */
  private void leave() {
    boolean last = line.isEmpty();
    if (!last && mayBeWorthTrying()) {
      wakeFirst();
    }
    int unused = (int) WAITING.getAndAdd(this, -1);
    if (!last && (int) UNTIL_SWEEP.getAndAdd(this, -1) <= 1) {
      untilSweep = MIN_SWEEP + line.size(); // Counting unlinks the empty nodes.
    }
  }

  private boolean mayBeWorthTrying() {
    try {
      return isWorthTrying();
    } catch (VirtualMachineError e) {
      return true;
    }
  }
}
