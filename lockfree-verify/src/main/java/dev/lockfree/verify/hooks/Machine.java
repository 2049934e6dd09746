package dev.lockfree.verify.hooks;

import dev.lockfree.verify.memory.Fence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code runs on. Any method may switch threads, or throw an {@link Error} to unwind
 * an execution that is over. A timeout is in nanoseconds, and {@link #FOREVER} is none.
 */
public record Machine(
    Memory memory,
    Threads threads,
    Parking parking,
    ThreadLocals threadLocals,
    Locks locks,
    Environment environment,
    Loops loops,
    Classes classes,
    Foreign foreign) {
  public static final long FOREVER = Long.MAX_VALUE;

  /** Variables. A target is null for a static field. */
  public interface Memory {
    /** Whether {@link #read} need be called at all just now. */
    boolean watchesReads();

    /**
     * Reads a reference, and returns the value that the code is to use.
     *
     * @param real what real memory held just before this call
     */
    @Nullable Object read(@Nullable Object target, int index, @Nullable Object real, Site site);

    /** The same for a primitive, as its {@linkplain Slot#toBits bits}. */
    long read(@Nullable Object target, int index, long real, Site site);

    /**
     * Writes a reference, and returns what the code is then to store in real memory: that value, or
     * the latest in coherence order if this write lands before it.
     */
    @Nullable Object write(@Nullable Object target, int index, @Nullable Object value, Site site);

    /** The same for a primitive, as its {@linkplain Slot#toBits bits}. */
    long write(@Nullable Object target, int index, long bits, Site site);

    /** Makes an access, and returns what the method of {@code VarHandle} would. */
    @Nullable Object access(
        @Nullable Object target,
        Slot slot,
        int index,
        Access access,
        @Nullable Object expected,
        @Nullable Object operand,
        Site site);

    /** Whether a long array's elements may be read, or written too, with no announcement. */
    boolean ignores(Object array, boolean writes);

    /** An object or an array has just been made, and holds only what its maker put there. */
    void allocated(Object object);

    /** An object has just been made and filled by the JVM or by foreign code. */
    void filled(Object object, Site site);

    /** A constructor of a class that declares final instance fields is about to return. */
    void freeze(Object object, Site site);

    /** A new object whose fields cannot be seen, such as a lambda, holds a value in a final one. */
    void captured(Object holder, Object value, Site site);

    void fence(Fence fence, Site site);
  }

  /** Threads. No {@code Thread} that rewritten code sees is ever really started. */
  public interface Threads {
    Thread current();

    /**
     * A thread has been constructed.
     *
     * @param named whether it was given a name
     * @param inherits whether it takes its maker's inheritable thread-local values
     * @param task what it runs, if its {@code run} method does not do that
     */
    void created(
        Thread thread, boolean named, boolean inherits, @Nullable Runnable task, Site site);

    void start(Thread thread, Site site);

    void join(Thread thread, long nanos, Site site) throws InterruptedException;

    boolean isAlive(Thread thread, Site site);

    Thread.State state(Thread thread, Site site);

    long id(Thread thread);

    /** The running thread is a pool's, and begins or ends waiting for a task. */
    void idle(boolean idle);

    /** The threads that have been started and have not ended. */
    List<Thread> alive(Site site);

    boolean hasEnded(Thread thread, Site site);

    /** Takes no step, so the answer must not reach the code. */
    boolean wasStarted(Thread thread);

    /** What the running thread has done so far happens before whoever begins this task does. */
    void submitTask(Object task, Site site);

    void beginTask(Object task, Site site);

    /** No handler takes what the running thread threw. The caller throws the result. */
    Error unhandled(Throwable thrown);

    /** The code would end the JVM. The caller throws the result. */
    Error exit(Site site);
  }

  /** Parking, sleeping and interrupts. */
  public interface Parking {
    void interrupt(Thread thread, Site site);

    boolean isInterrupted(Thread thread, boolean clear, Site site);

    void park(long nanos, Site site);

    void unpark(Thread thread, Site site);

    void sleep(long nanos, Site site) throws InterruptedException;
  }

  /** The values that threads hold for themselves. */
  public interface ThreadLocals {
    /**
     * Returns a thread's value for a key, compared by identity. No thread means the running one.
     */
    @Nullable Object get(@Nullable Thread thread, Object key);

    void set(@Nullable Thread thread, Object key, @Nullable Object value);
  }

  /** Monitors, and the JDK's locks, conditions, semaphores and latches. */
  public interface Locks {
    void monitorEnter(Object monitor, Site site);

    /** Never throws, since the handler of a synchronized block covers itself. */
    void monitorExit(Object monitor, Site site);

    boolean holdsLock(Object monitor);

    void monitorWait(Object monitor, long nanos, Site site) throws InterruptedException;

    void monitorNotify(Object monitor, boolean all, Site site);

    /** Whether {@link #call} is to stand for the methods that rest on this queued synchronizer. */
    boolean isModelled(Object synchronizer);

    /** Does what the site's method documents, and returns its result. */
    @Nullable Object call(Object receiver, Object synchronizer, Object[] arguments, Site site)
        throws InterruptedException;
  }

  /** What would differ from run to run, or cannot be controlled. */
  public interface Environment {
    /** Reads the clock, from which wall-clock time is derived too. */
    long nanoTime(Site site);

    long random();

    int identityHash(Object object);

    /** The code is about to use something that the machine fixes. The site's callee names it. */
    void assume(Site site);

    /** Takes bytes written to standard output or standard error. */
    void print(byte[] bytes, int offset, int length);

    /** Whether a static initialiser is running, once and for all executions. */
    boolean isInitializing();

    /**
     * The code does something that cannot be controlled. The run ends as an error even if the code
     * catches what the caller then throws.
     *
     * @param what completes "it ...", as in "calls System.exit"
     */
    Error unsupported(String what, Site site);
  }

  /** The heads of loops. */
  public interface Loops {
    /**
     * Control has reached the head of a loop, perhaps for the first time.
     *
     * @param loop what this returned last for this loop in this activation of its method
     */
    @Nullable LiveVariables arrive(@Nullable LiveVariables loop, Site site);

    /** The loop asked for its live variables, and now has them. */
    void collected(LiveVariables loop);
  }

  /** Class initialisation (JLS 12.4). */
  public interface Classes {
    /** The code is about to use a class whose initialiser the machine runs. */
    void use(ClassInitializer initializer, Site site);

    /** The JVM begins a static initialiser: that of an interface, or of a copy of a JDK class. */
    void enter();

    /** Such an initialiser ends, normally or not. */
    void exit();
  }

  /** Calls of code that is not rewritten. */
  public interface Foreign {
    /** The call is about to be made. */
    void before(ForeignCall call);

    /** Rewritten code is about to read or write a field that a foreign class declares. */
    void field(Object target, boolean writes, Site site);

    /** It has ended. The result of a constructor is the new object. */
    void after(ForeignCall call, @Nullable Object result);
  }
}
