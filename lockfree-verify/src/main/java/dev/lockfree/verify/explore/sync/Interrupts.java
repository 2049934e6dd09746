package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;
import java.util.function.BooleanSupplier;

/** Each thread's interrupt status. */
public final class Interrupts {
  private final SyncVariables variables;
  private final ThreadTable threads;

  public Interrupts(SyncVariables variables, ThreadTable threads) {
    this.variables = variables;
    this.threads = threads;
  }

  void set(Thread thread, String verb, Site site) {
    variables.publish(thread, SyncSlot.INTERRUPT, true, verb, site);
  }

  boolean test(Thread thread, boolean clear, Site site) {
    return (clear
            ? variables.apply(
                thread, SyncSlot.INTERRUPT, SyncVariables.ACQUIRE, BasicTransition.CONSUME, site)
            : variables.read(thread, SyncSlot.INTERRUPT, site))
        != null;
  }

  /** Throws if the running thread has been interrupted, and clears its status. */
  void check(Site site) throws InterruptedException {
    if (test(threads.self().thread, true, site)) {
      throw new InterruptedException();
    }
  }

  /** The running thread's status, as it is whenever the result is asked. That takes no step. */
  BooleanSupplier status() {
    Thread self = threads.self().thread;
    return () -> variables.peek(self, SyncSlot.INTERRUPT) != null;
  }
}
