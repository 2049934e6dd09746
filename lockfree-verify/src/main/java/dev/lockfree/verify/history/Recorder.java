package dev.lockfree.verify.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records the calls that any number of threads make, as a history.
 *
 * <p>A call takes a number from one atomic counter before it starts and another after it ends, so
 * its recorded interval contains its real one: calls that overlapped are never recorded in order.
 * The counter is also a fence, which can hide a missing one in the code under test.
 *
 * <p>Threads are numbered from 0 in the order of their first call.
 */
public final class Recorder {
  private final AtomicInteger clock = new AtomicInteger();
  private final AtomicInteger threads = new AtomicInteger();
  private final Queue<OpenCall> calls = new ConcurrentLinkedQueue<>();

  @SuppressWarnings("ThreadLocalUsage") // Each recorder numbers its own threads.
  private final ThreadLocal<Integer> thread = ThreadLocal.withInitial(threads::getAndIncrement);

  /** Creates a recorder with no calls. */
  public Recorder() {}

  /**
   * Runs {@code body} as one call and returns its result. If it throws, the exception reaches the
   * caller and the call stays pending, since it may or may not have taken effect.
   */
  public <T extends @Nullable Object> T call(Invocation invocation, Supplier<T> body) {
    OpenCall call = invoke(null, invocation);
    T result = body.get();
    call.complete(result);
    return result;
  }

  /** Like {@link #call}, for an operation that returns nothing. Its result is null. */
  public void run(Invocation invocation, Runnable body) {
    OpenCall call = invoke(null, invocation);
    body.run();
    call.complete(null);
  }

  /**
   * Records that the current thread is about to make a call.
   *
   * @param key the object called, or null if there is only one
   */
  public OpenCall invoke(@Nullable Object key, Invocation invocation) {
    OpenCall call = new OpenCall(thread.get(), key, invocation);
    // Listed before it is numbered, so that a snapshot holds every call that began before it.
    calls.add(call);
    call.invoked = tick();
    return call;
  }

  /** Returns the history up to now. Calls that are still running are pending in it. */
  public History history() {
    int now = tick();
    List<OpenCall> begun = new ArrayList<>();
    for (OpenCall call : calls) {
      // A call that has no number yet has not begun, so nothing can have seen its effect.
      if (call.invoked < now && !call.cancelled) {
        begun.add(call);
      }
    }
    begun.sort(Comparator.comparingInt(call -> call.invoked));
    List<Call> snapshot = new ArrayList<>(begun.size());
    for (OpenCall call : begun) {
      // A later return may have seen calls that this snapshot leaves out.
      int returned = call.returned;
      snapshot.add(
          new Call(
              snapshot.size(),
              call.caller,
              call.key,
              call.invocation,
              call.result,
              call.invoked,
              returned < now ? returned : Call.NEVER,
              0,
              0));
    }
    return History.of(snapshot);
  }

  private int tick() {
    int position = clock.getAndIncrement();
    if (position < 0 || position == Call.NEVER) {
      throw new IllegalStateException("a history holds at most 2^31 - 1 events");
    }
    return position;
  }

  /** A call that has begun. It is pending until it is completed or cancelled, by any thread. */
  public final class OpenCall {
    private final int caller;
    private final @Nullable Object key;
    private final Invocation invocation;
    private volatile int invoked = Call.NEVER;
    private volatile int returned = Call.NEVER;
    private volatile boolean cancelled;
    private @Nullable Object result; // Published by the write of returned.

    private OpenCall(int caller, @Nullable Object key, Invocation invocation) {
      this.caller = caller;
      this.key = key;
      this.invocation = invocation;
    }

    /** Records that the call has returned {@code value}. */
    public void complete(@Nullable Object value) {
      requireOpen();
      result = value;
      returned = tick();
    }

    /** Records that the call certainly had no effect, which leaves it out of the history. */
    public void cancel() {
      requireOpen();
      cancelled = true;
    }

    private void requireOpen() {
      if (cancelled || returned != Call.NEVER) {
        throw new IllegalStateException(invocation + " has already ended");
      }
    }
  }
}
