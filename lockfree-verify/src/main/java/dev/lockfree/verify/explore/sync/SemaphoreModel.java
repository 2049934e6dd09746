package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.hooks.Slots;
import org.jspecify.annotations.Nullable;

/** The nonfair {@code Semaphore}, as a count that any waiter may take from. */
final class SemaphoreModel {
  private static final String GOAL = "a permit of";

  /** Takes permits once there are enough. */
  private record Take(long permits) implements Transition {
    @Override
    public boolean allows(@Nullable Object state) {
      return BasicTransition.count(state) >= permits;
    }

    @Override
    public Object apply(@Nullable Object state) {
      return BasicTransition.count(state) - permits;
    }

    @Override
    public String verb() {
      return "acquire";
    }
  }

  private final Acquisition acquisition;
  private final Slots slots;
  private final Assumptions assumptions;

  SemaphoreModel(Acquisition acquisition, Slots slots, Assumptions assumptions) {
    this.acquisition = acquisition;
    this.slots = slots;
    this.assumptions = assumptions;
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
      case "release" -> acquisition.change(call, SyncVariables.RELEASE, add(permits, "release"));
      case "reducePermits" ->
          acquisition.change(call, SyncVariables.RELAXED, add(-permits, "reduce"));
      case "drainPermits" ->
          acquisition.change(call, SyncVariables.ACQUIRE, BasicTransition.set(0L, "drainPermits"));
      case "availablePermits" -> acquisition.read(call);
      default -> SynchronizerCall.UNMODELLED;
    };
  }

  private static Transition add(long permits, String verb) {
    return new BasicTransition(BasicTransition.Kind.ADD, permits, verb);
  }

  private boolean acquire(SynchronizerCall call, long permits, boolean interruptible)
      throws InterruptedException {
    if (permits != 1) { // In the JDK's queue it would hold up those behind it that need fewer.
      assumptions.trust(call.site().className, call.site());
    }
    return acquisition.acquire(call, new Take(permits), GOAL, interruptible);
  }
}
