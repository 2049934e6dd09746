package dev.lockfree.verify.instrument;

import dev.lockfree.verify.memory.Fence;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code runs on. The machine performs each access itself, through the {@link Slot},
 * after the checks for null, bounds and types.
 *
 * <p>Any method may switch threads. Any but {@link #monitorExit} and those of class initialisation
 * may throw an {@link Error} to unwind an execution that is over.
 */
public interface Machine {
  /** Makes an access, and returns what the method of {@code VarHandle} would. */
  @Nullable Object access(
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site);

  /** A constructor of a class that declares final instance fields is about to return. */
  void freeze(Object object, Site site);

  void fence(Fence fence, Site site);

  /** Enters a monitor. No real monitor is taken. */
  void monitorEnter(Object monitor, Site site);

  void monitorExit(Object monitor, Site site);

  boolean holdsLock(Object monitor);

  /** {@link Object#wait}, for ever if {@code nanos} is 0. */
  void monitorWait(Object monitor, long nanos, Site site) throws InterruptedException;

  void monitorNotify(Object monitor, boolean all, Site site);

  /** Parks, for ever if {@code nanos} is 0. */
  void park(long nanos, Site site);

  void unpark(Thread thread, Site site);

  void sleep(long nanos, Site site) throws InterruptedException;

  /** Returns the object that stands for the running thread. It is never really started. */
  Thread currentThread();

  /** Returns a thread's id, the same on every execution. */
  long threadId(Thread thread);

  /** Starts a thread under the machine's control: it will call {@link Thread#run}. */
  void start(Thread thread, Site site);

  /** Waits for a thread to end, for ever if {@code nanos} is 0. */
  void join(Thread thread, long nanos, Site site) throws InterruptedException;

  /** Returns {@code NEW}, {@code RUNNABLE} or {@code TERMINATED}. */
  Thread.State state(Thread thread, Site site);

  void interrupt(Thread thread, Site site);

  /** Returns a thread's interrupt status, and clears it if asked. */
  boolean isInterrupted(Thread thread, boolean clear, Site site);

  /** Returns the running thread's value for a key, compared by identity; null at first. */
  @Nullable Object threadLocal(Object key);

  void threadLocal(Object key, @Nullable Object value);

  /** Returns an identity hash that is the same on every execution. */
  int identityHash(Object object);

  /** Returns the next of the running thread's random numbers, the same on every execution. */
  long random();

  /** Reads the clock, from which wall-clock time is derived too. */
  long nanoTime(Site site);

  /**
   * Control has reached the head of a loop, perhaps for the first time.
   *
   * @param mark what this returned last for this loop in this activation, or null
   * @param live the local variables that may still be read, primitives boxed
   */
  @Nullable Object loopHead(@Nullable Object mark, @Nullable Object[] live, Site site);

  /** A static initialiser begins. Until it ends, its thread acts directly on real memory. */
  void enterClassInit();

  /** A static initialiser ends, normally or not. */
  void exitClassInit(@Nullable Throwable thrown);

  /**
   * Foreign code is about to use the mutable state of an object, such as a {@code StringBuilder}.
   * That is sound only if such uses are ordered by happens-before.
   *
   * @param mutates false if the use is known to leave the object unchanged
   */
  void foreignUse(Object object, boolean mutates, Site site);

  /**
   * The code does something that cannot be controlled. The run ends as an error even if the code
   * catches what the caller then throws.
   *
   * @param what completes "it ...", as in "calls System.exit"
   * @return the error to throw
   */
  Error unsupported(String what, Site site);
}
