package dev.lockfree.agent;

import dev.lockfree.deterministic.Deterministic;

/** What rewritten classes call. It is public for them alone. */
public final class Stores {
  private static final ThreadLocal<Count> COUNT = ThreadLocal.withInitial(Count::new);

  // Set before the application starts.
  private static int chunk;
  private static int increment;

  private static final class Count {
    int stores;
    int initializing;
  }

  private Stores() {}

  static void configure(int chunkSize, int ticksForEachStore) {
    chunk = chunkSize;
    increment = ticksForEachStore;
  }

  /** Counts a store, and ticks at the end of a chunk. */
  public static void count() {
    if (Deterministic.isRunning()) {
      Count count = COUNT.get();
      // Which thread initialises a class, and when the clock is paused, must leave no trace.
      if (count.initializing == 0 && !Deterministic.isPaused() && ++count.stores == chunk) {
        count.stores = 0;
        Deterministic.tick((long) chunk * increment);
      }
    }
  }

  /** Notes that a static initialiser begins (1) or ends (-1). */
  public static void initializing(int change) {
    COUNT.get().initializing += change;
  }
}
