package dev.lockfree.verify.instrument;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.Mode;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code runs on. The machine performs each access itself, through the {@link Slot}.
 * Null, bounds and array-store checks, and a static field's class initialisation, come first.
 *
 * <p>Any method may switch threads. Any but {@link #monitorExit}, {@link #allocated} and those of
 * class initialisation may throw an {@link Error} to unwind an abandoned execution.
 */
public interface Machine {
  /** A new object or array; an instance of a rewritten class comes before its fields are set. */
  void allocated(Object object);

  /** A constructor of a class that declares final instance fields is about to return. */
  void freeze(Object object, Site site);

  /** Reads a variable. */
  @Nullable Object read(@Nullable Object target, Slot slot, int index, Mode mode, Site site);

  /** Writes a variable. */
  void write(
      @Nullable Object target, Slot slot, int index, @Nullable Object value, Mode mode, Site site);

  /** Compares and sets, and returns the value found. */
  @Nullable Object compareAndExchange(
      @Nullable Object target,
      Slot slot,
      int index,
      @Nullable Object expected,
      @Nullable Object value,
      Mode readMode,
      Mode writeMode,
      Site site);

  /** Compares and sets, or fails spuriously. */
  boolean weakCompareAndSet(
      @Nullable Object target,
      Slot slot,
      int index,
      @Nullable Object expected,
      @Nullable Object value,
      Mode readMode,
      Mode writeMode,
      Site site);

  /** Atomically applies a pure function (swap, add, bitwise), and returns the value found. */
  @Nullable Object getAndUpdate(
      @Nullable Object target,
      Slot slot,
      int index,
      UnaryOperator<@Nullable Object> function,
      Mode readMode,
      Mode writeMode,
      Site site);

  /** A fence. */
  void fence(Fence fence, Site site);

  /** Enters a monitor. No real monitor is taken. */
  void monitorEnter(Object monitor, Site site);

  /** Leaves a monitor. */
  void monitorExit(Object monitor, Site site);

  /** {@link Thread#holdsLock}. */
  boolean holdsLock(Object monitor);

  /** {@link Object#wait}, for ever if {@code nanos} is 0. Checks that the monitor is held. */
  void monitorWait(Object monitor, long nanos, Site site) throws InterruptedException;

  /** {@link Object#notify} or {@link Object#notifyAll}. Checks that the monitor is held. */
  void monitorNotify(Object monitor, boolean all, Site site);

  /** Parks, for ever if {@code nanos} is 0. */
  void park(@Nullable Object blocker, long nanos, Site site);

  /** Gives a thread its permit. */
  void unpark(Thread thread, Site site);

  /** {@link Thread#sleep}. */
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

  /** {@link Thread#interrupt}. */
  void interrupt(Thread thread, Site site);

  /** Returns a thread's interrupt status, and clears it if asked. */
  boolean isInterrupted(Thread thread, boolean clear, Site site);

  /** Returns the running thread's value for a key, compared by identity; null at first. */
  @Nullable Object threadLocal(Object key);

  /** Sets the running thread's value for a key. */
  void threadLocal(Object key, @Nullable Object value);

  /** Returns an identity hash that is the same on every execution. */
  int identityHash(Object object);

  /** Returns the next of the running thread's random numbers, the same on every execution. */
  long random();

  /** Reads the clock, from which wall-clock time is derived too. */
  long nanoTime(Site site);

  /**
   * Called each time control reaches the head of a loop, the first time too. If it returns true,
   * {@link #loopState} must follow.
   *
   * @param mark what {@code loopState} last returned for this loop in this activation, or null
   */
  boolean loopHead(@Nullable Object mark);

  /** Takes the loop's live local variables, primitives boxed, and returns its new mark. */
  Object loopState(@Nullable Object mark, @Nullable Object[] live, Site site);

  /** A static initialiser begins. Until it ends, its thread acts directly on real memory. */
  void enterClassInit();

  /** A static initialiser ends, normally or not. */
  void exitClassInit();

  /**
   * Code that is not rewritten is about to use the mutable state of an object, such as a {@code
   * StringBuilder}. That is sound only if such uses are ordered by happens-before.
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
