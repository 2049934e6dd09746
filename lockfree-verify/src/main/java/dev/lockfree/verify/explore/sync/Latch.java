package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.hooks.Slots;
import org.jspecify.annotations.Nullable;

/** {@code CountDownLatch}, as a count. */
final class Latch {
  private enum Change implements Transition {
    COUNT_DOWN,
    PASS;

    @Override
    public boolean allows(@Nullable Object state) {
      return this == COUNT_DOWN || BasicTransition.count(state) == 0;
    }

    @Override
    public @Nullable Object apply(@Nullable Object state) {
      return this == COUNT_DOWN ? (Object) Math.max(0, BasicTransition.count(state) - 1) : state;
    }

    @Override
    public String verb() {
      return this == COUNT_DOWN ? "countDown" : "pass";
    }
  }

  private final Acquisition acquisition;
  private final Slots slots;

  Latch(Acquisition acquisition, Slots slots) {
    this.acquisition = acquisition;
    this.slots = slots;
  }

  @Nullable Object call(SynchronizerCall call) throws InterruptedException {
    acquisition.initializeCount(call, slots);
    return switch (call.method()) {
      case "countDown" -> acquisition.change(call, SyncVariables.RELEASE, Change.COUNT_DOWN);
      case "await" -> acquisition.acquire(call, Change.PASS, "", true);
      case "getCount" -> acquisition.read(call);
      default -> SynchronizerCall.UNMODELLED;
    };
  }
}
