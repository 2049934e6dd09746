package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets exactly one real thread run at a time. A strand that has not started takes whichever thread
 * is free, usually the one that has the baton, so most executions need few handovers.
 */
final class Baton implements AutoCloseable {
  private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 20 : 0;
  private static final int YIELDS = 100;

  /** A yield that takes this long gave the processor to another program. Parking is then better. */
  private static final long SLOW_YIELD_NANOS = 400_000;

  private static final int WAITS_WITHOUT_YIELDING = 10;

  /** What the baton needs of an execution. */
  interface Runner {
    /** Runs a strand to its end, and returns the strand to run next, or null if there is none. */
    @Nullable Strand run(Strand strand);
  }

  /** A real thread. */
  static final class Seat {
    private @Nullable Thread thread;
    private volatile boolean turn;
    private volatile boolean parked;
    private @Nullable Strand assigned;
    private int wary;
  }

  private final Function<Runnable, Thread> threads;
  private final Runner runner;
  private final Seat driver = new Seat();
  private final List<Seat> all = new ArrayList<>();
  private final Deque<Seat> free = new ArrayDeque<>();
  private volatile boolean closed;

  Baton(Function<Runnable, Thread> threads, Runner runner) {
    this.threads = threads;
    this.runner = runner;
  }

  /** Runs an execution from its first strand, and returns when no strand is left. */
  void drive(Strand first) {
    driver.thread = Thread.currentThread();
    first.seat = driver;
    driver.assigned = first;
    serve(driver);
    free.remove(driver);
  }

  private void serve(Seat seat) {
    while (seat.assigned != null) {
      Strand strand = seat.assigned;
      seat.assigned = null;

      Strand next = runner.run(strand);
      free.push(seat);
      Seat target = next == null ? driver : seatOf(next);
      if (target != seat) {
        wake(target);
        await(seat);
      }
    }
  }

  /** Hands over from a running strand to another, and returns when the baton is back. */
  void pass(Strand from, Strand to) {
    wake(seatOf(to));
    await(requireNonNull(from.seat));
  }

  private Seat seatOf(Strand strand) {
    if (strand.seat != null) {
      return strand.seat;
    }
    Seat seat = free.isEmpty() ? newSeat() : free.pop();
    seat.assigned = strand;
    strand.seat = seat;
    return seat;
  }

  private Seat newSeat() {
    Seat seat = new Seat();
    seat.thread =
        threads.apply(
            () -> {
              await(seat);
              serve(seat);
            });
    all.add(seat);
    seat.thread.start();
    return seat;
  }

  private static void wake(Seat seat) {
    seat.turn = true;
    if (seat.parked) {
      LockSupport.unpark(seat.thread);
    }
  }

  private void await(Seat seat) {
    for (int i = 0; i < SPINS && !seat.turn; i++) {
      Thread.onSpinWait();
    }
    seat.wary = Math.max(0, seat.wary - 1);
    for (int i = 0; i < YIELDS && !seat.turn && seat.wary == 0; i++) {
      long before = System.nanoTime();
      Thread.yield();
      seat.wary = System.nanoTime() - before > SLOW_YIELD_NANOS ? WAITS_WITHOUT_YIELDING : 0;
    }
    if (!seat.turn) {
      seat.parked = true;
      while (!seat.turn && !closed) {
        LockSupport.park(this);
      }
      seat.parked = false;
    }
    seat.turn = false;
  }

  /** Ends the other threads. No execution may be running. */
  @Override
  public void close() {
    closed = true;
    all.forEach(seat -> LockSupport.unpark(seat.thread));
  }
}
