package dev.lockfree.verify.cli;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;

/**
 * Tells that the heap is full before the JVM does, which first collects all of it dozens of times,
 * for less room each time.
 */
final class HeapWatch {
  /** Only these collect the whole heap in one pause, so that what they leave is live. */
  private static final List<String> FULL_COLLECTORS =
      List.of("MarkSweepCompact", "PS MarkSweep", "G1 Old Generation");

  /** The share at which the JVM's own overhead limit gives up, in collectors that have one. */
  private static final double FULL = 0.98;

  /** The serial collector leaves some garbage in place in three of four collections. */
  private static final int IN_A_ROW = 4;

  private long collections;
  private int futile;

  /** Looks at the heap. It is meant to be called a few times a second. */
  boolean isFull() {
    long heap = Runtime.getRuntime().maxMemory();
    if (inUse() < heap / 2) {
      futile = 0;
      return false; // The management classes take a while to load.
    }
    try {
      return isFull(fullCollections(), (double) leftByCollection() / heap);
    } catch (LinkageError e) {
      return false; // The heap ran out while they were loading, or this JVM lacks them.
    }
  }

  /** Takes the number of full collections so far, and the share of the heap that the last left. */
  boolean isFull(long total, double live) {
    futile = live < FULL ? 0 : total > collections ? futile + 1 : futile;
    collections = total;
    return futile >= IN_A_ROW;
  }

  /** Returns the bytes in the heap, garbage included. */
  static long inUse() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  /** Collects the heap and returns the bytes that are left, or -1 if the JVM would not do that. */
  static long live() {
    long before = fullCollections();
    System.gc();
    return fullCollections() > before ? leftByCollection() : -1;
  }

  private static long fullCollections() {
    long count = 0;
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      count += FULL_COLLECTORS.contains(collector.getName()) ? collector.getCollectionCount() : 0;
    }
    return count;
  }

  /** Returns the bytes that were in use after the last collection. */
  private static long leftByCollection() {
    long used = 0;
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      MemoryUsage after = pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage() : null;
      used += after == null ? 0 : after.getUsed();
    }
    return used;
  }

  /** What to do about a heap that is too small. It takes the calls' bytes, or 0 if unknown. */
  static String remedy(long calls) {
    long bytes = Math.max(3 * calls, 2 * Runtime.getRuntime().maxMemory());
    long gigabytes = (bytes + (1L << 30) - 1) >> 30;
    return "give Java more, as in JAVA_OPTS=-Xmx" + gigabytes + "g";
  }
}
