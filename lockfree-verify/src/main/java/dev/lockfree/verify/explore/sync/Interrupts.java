package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Site;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Each thread's interrupt status. */
public final class Interrupts {
  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Fallback fallback;

  /** The threads that the code has seen to be interrupted, from another thread. */
  private final List<Thread> seen = new ArrayList<>(0);

  /** The ids of the threads that have made a wait in which the JDK's code hides the status. */
  private final BitSet hiding = new BitSet(0);

  public Interrupts(SyncVariables variables, ThreadTable threads, Fallback fallback) {
    this.fallback = fallback;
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

  /** The code asks for a thread's status. */
  boolean ask(Thread thread, boolean clear, Site site) {
    boolean interrupted = test(thread, clear, site);
    if (interrupted && !site.isJdk && thread != threads.self().thread) {
      seen.add(thread);
      if (hiding.stream().anyMatch(id -> threads.all().get(id).identity().thread == thread)) {
        fallback.modelIsInexact();
      }
    }
    return interrupted;
  }

  /**
   * The running thread may park in one of the JDK's locks, where an interrupt does not end the
   * wait. The JDK clears the status until the wait is over, which only another thread could notice.
   */
  void mayBeHidden() {
    hiding.set(threads.current().id);
    if (!seen.isEmpty() && seen.stream().anyMatch(other -> other == threads.self().thread)) {
      fallback.modelIsInexact();
    }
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
