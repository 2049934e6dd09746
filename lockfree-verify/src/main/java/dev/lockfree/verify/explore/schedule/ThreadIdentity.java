package dev.lockfree.verify.explore.schedule;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A thread as the code under test sees it. One {@link ControlledThread} at a time acts as it.
 * Identities are compared as objects.
 */
public final class ThreadIdentity {
  public final Thread thread;

  /** What {@code getId} gives. For one of a scenario's own threads, one more than its number. */
  public final long id;

  /** What it runs, if that is not its {@code run} method. */
  public final @Nullable Runnable task;

  private long draws;

  public ThreadIdentity(Thread thread, long id, @Nullable Runnable task) {
    this.thread = thread;
    this.id = id;
    this.task = task;
  }

  /** For one of a scenario's own threads, its number there. The main thread's is 0. */
  public int number() {
    return (int) id - 1;
  }

  /** The next of this thread's random numbers, which are the same in every execution. */
  public long nextRandom() {
    return new SplittableRandom((id << 32) + draws++).nextLong();
  }
}
