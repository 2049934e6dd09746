package dev.lockfree.deterministic;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the JVM tells of threads if it has {@code java.management}, which is optional. */
final class ThreadMonitoring {
  private ThreadMonitoring() {}

  private static boolean isAvailable() {
    return ModuleLayer.boot()
        .findModule("java.management")
        .filter(ThreadMonitoring.class.getModule()::canRead)
        .isPresent();
  }

  /** Returns whether a thread is known to wait for a monitor or a lock that one of these holds. */
  static boolean awaitsLockOf(Thread waiter, List<? extends Thread> owners) {
    if (!isAvailable()) {
      return false;
    }
    ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(waiter.getId());
    return info != null && owners.stream().anyMatch(o -> o.getId() == info.getLockOwnerId());
  }

  /** Returns how often each thread has begun to wait, where that is known. */
  static Map<Thread, Long> countWaits(List<Thread> threads) {
    Map<Thread, Long> counts = new HashMap<>();
    if (isAvailable()) {
      for (Thread thread : threads) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        if (info != null) {
          counts.put(thread, info.getWaitedCount() + info.getBlockedCount());
        }
      }
    }
    return counts;
  }
}
