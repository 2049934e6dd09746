package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Site;

/** Every object's monitor (JLS 17.1 and 17.2). */
public final class Monitor {
  private final Mutex mutex;
  private final WaitSets waitSets;
  private final Termination termination;

  public Monitor(WaitParts parts, WaitSets waitSets, Termination termination) {
    this.mutex = new Mutex(SyncSlot.MONITOR, parts);
    this.waitSets = waitSets;
    this.termination = termination;
  }

  public void enter(Object object, Site site) {
    if (object instanceof Thread) {
      termination.require(Detail.THREAD_MONITORS);
    }
    mutex.acquire(object, 1, site);
  }

  /** Never throws, since the handler of a synchronized block covers itself. */
  public void exit(Object object, Site site) {
    try {
      if (isHeld(object)) {
        mutex.release(object, 1, site);
      }
    } catch (Abort ignored) {
      // The next hook throws it again.
    }
  }

  boolean isHeld(Object object) {
    return mutex.holds(object) > 0;
  }

  void await(Object object, long nanos, Site site) throws InterruptedException {
    waitSets.await(object, mutex, object, nanos, true, site);
  }

  void signal(Object object, boolean all, Site site) {
    waitSets.signal(object, mutex, object, all, site);
  }
}
