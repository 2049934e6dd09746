package dev.lockfree.deterministic;

import org.jspecify.annotations.Nullable;

/** Ties a primitive to one run at a time, since its logical times mean nothing in another. */
final class Membership {
  private final Runnable reset;
  private volatile @Nullable Run run;

  /** Takes what to do when the primitive is first used in a run. */
  Membership(Runnable reset) {
    this.reset = reset;
  }

  /** Returns the calling thread, having checked that it may use the primitive. */
  Worker enter(String operation) {
    Worker self = Worker.current(operation);
    if (run != self.run) {
      synchronized (this) {
        Run previous = run;
        if (previous != self.run) {
          if (previous != null && !previous.over) {
            throw new IllegalStateException(operation + ": another run is using this object");
          }
          reset.run();
          run = self.run;
        }
      }
    }
    return self;
  }
}
