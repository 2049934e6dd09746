package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.concurrent.TimeUnit;

/**
 * A call of a method of one of the JDK's locks, conditions, semaphores or latches.
 *
 * @param synchronizer the queued synchronizer behind the receiver, which stands for its state
 */
record SynchronizerCall(Object receiver, Object synchronizer, Object[] arguments, Site site) {
  /** What a model returns for a method that it lacks. The JDK's code is then stepped through. */
  static final Object UNMODELLED = new Object();

  String method() {
    return site.method;
  }

  /** Whether its last arguments are a timeout and its unit. */
  boolean isTimed() {
    return arguments.length > 1 && arguments[arguments.length - 2] instanceof Long;
  }

  /** Its timeout, which is never negative, or {@link Machine#FOREVER}. */
  long nanos() {
    int last = arguments.length - 1;
    return isTimed()
        ? Math.max(0, ((TimeUnit) arguments[last]).toNanos((Long) arguments[last - 1]))
        : Machine.FOREVER;
  }
}
