package dev.lockfree.verify.explore.sync;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * In the JDK, a writer at the head of a lock's queue keeps new readers out. The model queues only a
 * writer that waits for readers: any other might as well have come later, or have the lock already.
 * This notices the two cases in which a reader could tell.
 */
final class QueuedWriters {
  private final Fallback fallback;
  private final Set<Object> read = Collections.newSetFromMap(new IdentityHashMap<>(0));
  private final Set<Object> awaited = Collections.newSetFromMap(new IdentityHashMap<>(0));

  QueuedWriters(Fallback fallback) {
    this.fallback = fallback;
  }

  /** A reader asks for a lock, and does not go ahead of its queue. */
  void reads(Object lock) {
    if (read.add(lock) && awaited.contains(lock)) {
      fallback.modelIsInexact();
    }
  }

  /** A thread waits on a lock's condition. A signal will queue it, so it cannot come later. */
  void awaits(Object lock) {
    if (awaited.add(lock) && read.contains(lock)) {
      fallback.modelIsInexact();
    }
  }

  /** A timed reader may fail for a writer that is still queued, and then find the lock free. */
  void readerGaveUp() {
    fallback.modelIsInexact();
  }
}
