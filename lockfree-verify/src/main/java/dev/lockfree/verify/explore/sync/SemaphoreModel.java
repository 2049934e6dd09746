package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Slots;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The nonfair {@code Semaphore}, as a count that any waiter may take from. In the JDK only the
 * first in the queue may, so it holds up those behind it that need fewer permits. The JDK's code is
 * therefore stepped through if threads wait for different numbers.
 */
final class SemaphoreModel {
  private static final String GOAL = "a permit of";

  /** Within this bound, a count less what a waiter needs cannot wrap around. */
  private static final long MODERATE = 1 << 30;

  /** The calls that may wait for one semaphore: the first, and how later ones differ from it. */
  private static final class Demand {
    final ThreadIdentity thread;
    final long permits;
    boolean otherThread;
    boolean otherPermits;

    Demand(ThreadIdentity thread, long permits) {
      this.thread = thread;
      this.permits = permits;
    }
  }

  /** Takes permits once there are enough. As in the JDK, the difference may wrap around. */
  private record Take(long permits) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      return (int) (BasicTransition.count(state) - permits) >= 0;
    }

    @Override
    public Object apply(@Nullable Object state) {
      return (long) (int) (BasicTransition.count(state) - permits);
    }

    @Override
    public String verb() {
      return "acquire";
    }
  }

  /** Adds permits, or takes them away, unless the count would not fit an {@code int}. */
  private record Add(long permits, String verb) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      long sum = BasicTransition.count(state) + permits;
      return sum == (int) sum;
    }

    @Override
    public Object apply(@Nullable Object state) {
      return BasicTransition.count(state) + permits;
    }
  }

  private final Acquisition acquisition;
  private final Slots slots;
  private final ThreadTable threads;
  private final Fallback fallback;
  private final Map<Object, Demand> demands = new IdentityHashMap<>(0);

  SemaphoreModel(Acquisition acquisition, Slots slots, ThreadTable threads, Fallback fallback) {
    this.acquisition = acquisition;
    this.slots = slots;
    this.threads = threads;
    this.fallback = fallback;
  }

  @Nullable Object call(SynchronizerCall call) throws InterruptedException {
    Object[] arguments = call.arguments();
    long permits = arguments.length > 0 && arguments[0] instanceof Integer given ? given : 1;
    if (permits < 0) {
      throw new IllegalArgumentException();
    }
    acquisition.initializeCount(call, slots);
    return switch (call.method()) {
      case "acquire" -> acquire(call, permits, true);
      case "acquireUninterruptibly" -> acquire(call, permits, false);
      case "tryAcquire" ->
          call.isTimed()
              ? acquire(call, permits, true)
              : acquisition.attempt(call, new Take(permits));
      case "release" -> release(call, permits);
      case "reducePermits" -> reduce(call, permits);
      case "drainPermits" ->
          acquisition.change(call, SyncVariables.ACQUIRE, BasicTransition.set(0L, "drainPermits"));
      case "availablePermits" -> acquisition.read(call);
      default -> SynchronizerCall.UNMODELLED;
    };
  }

  private @Nullable Object release(SynchronizerCall call, long permits) {
    Transition add = new Add(permits, "release");
    if (!add.allows(acquisition.change(call, SyncVariables.RELEASE, add))) {
      throw new Error("Maximum permit count exceeded");
    }
    return null;
  }

  private @Nullable Object reduce(SynchronizerCall call, long permits) {
    Object found = acquisition.change(call, SyncVariables.RELAXED, new Add(-permits, "reduce"));
    if (BasicTransition.count(found) - permits < -MODERATE) {
      fallback.modelIsInexact();
    }
    return null;
  }

  private boolean acquire(SynchronizerCall call, long permits, boolean interruptible)
      throws InterruptedException {
    if (call.nanos() != 0 && !isQueueIrrelevant(call.synchronizer(), permits)) {
      fallback.modelIsInexact();
    }
    return acquisition.acquire(call, new Take(permits), GOAL, interruptible);
  }

  /** Only a release wakes a waiter, yet a drain or a wrap-around may give it enough. */
  private boolean isQueueIrrelevant(Object semaphore, long permits) {
    Demand demand = demands.get(semaphore);
    if (demand == null) {
      demand = new Demand(threads.self(), permits);
      demands.put(semaphore, demand);
    }
    demand.otherThread |= demand.thread != threads.self();
    demand.otherPermits |= demand.permits != permits;
    return permits > 0 && permits <= MODERATE && !(demand.otherThread && demand.otherPermits);
  }
}
