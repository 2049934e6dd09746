package dev.lockfree.verify.explore;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A thread as the code under test sees it. One strand at a time acts as it. */
final class Identity {
  final Thread thread;
  final int number;

  /** The identity that started it, if the code under test did. */
  @Nullable Identity parent;

  /** Whether it is in {@code wait}, and a {@code notify} has picked it. */
  boolean notified;

  @Nullable Object waitingOn;

  private @Nullable Map<Object, @Nullable Object> locals;
  private long draws;

  Identity(Thread thread, int number) {
    this.thread = thread;
    this.number = number;
  }

  @Nullable Object local(Object key) {
    return locals == null ? null : locals.get(key);
  }

  void local(Object key, @Nullable Object value) {
    locals = locals == null ? new IdentityHashMap<>(4) : locals;
    locals.put(key, value);
  }

  long random() {
    return new SplittableRandom(((long) number << 32) + draws++).nextLong();
  }

  @Override
  public String toString() {
    return number == 0 ? "the main thread" : "thread " + number;
  }
}
