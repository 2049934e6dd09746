package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.naming.NullMessages;
import dev.lockfree.verify.naming.StandIns;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls for locks and threads. A last {@code int} names the site. */
public final class ThreadHooks {
  /** The methods of {@code Thread} or {@code ThreadGroup} that a subclass overrides. */
  private static final ClassValue<Set<String>> OVERRIDDEN =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          Set<String> names = new HashSet<>();
          for (Class<?> each = type; Loader.owns(each); each = each.getSuperclass()) {
            for (Method method : each.getDeclaredMethods()) {
              boolean handles = method.getName().equals("uncaughtException");
              names.add(handles || method.getParameterCount() == 0 ? method.getName() : "");
            }
          }
          return names;
        }
      };

  private ThreadHooks() {}

  private static Machine.Threads threads() {
    return Carrier.machine().threads();
  }

  private static Machine.Parking parking() {
    return Carrier.machine().parking();
  }

  private static Machine.Locks locks() {
    return Carrier.machine().locks();
  }

  /** Reads the timeouts of {@code wait}, {@code sleep} and {@code join}. */
  private static long nanos(@Nullable Object time, @Nullable Object moreNanos) {
    if (time instanceof Duration duration) {
      return Math.max(1, TimeUnit.NANOSECONDS.convert(duration));
    }
    long nanos = time == null ? 0 : TimeUnit.MILLISECONDS.toNanos((Long) time);
    if (nanos < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    return Math.max(nanos, nanos + (moreNanos == null ? 0 : (Integer) moreNanos));
  }

  private static long orForever(long nanos) {
    return nanos == 0 ? Machine.FOREVER : nanos;
  }

  public static void monitorEnter(Object monitor, int id) {
    locks().monitorEnter(requireNonNull(monitor), Carrier.site(id));
  }

  public static void monitorExit(Object monitor, int id) {
    locks().monitorExit(monitor, Carrier.site(id));
  }

  public static boolean holdsLock(Object monitor) {
    return locks().holdsLock(requireNonNull(monitor));
  }

  public static void waitOn(
      Object monitor, @Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    Site site = Carrier.site(id);
    boolean timer = site.className.equals("java.util.TimerThread");
    if (timer) {
      becomeIdle();
    }
    locks().monitorWait(requireNonNull(monitor), orForever(nanos(time, moreNanos)), site);
    if (timer) {
      becomeBusy();
    }
  }

  public static void waitUnits(TimeUnit unit, Object monitor, long time, int id)
      throws InterruptedException {
    if (time > 0) {
      locks().monitorWait(requireNonNull(monitor), unit.toNanos(time), Carrier.site(id));
    }
  }

  public static void notifyOne(Object monitor, int id) {
    locks().monitorNotify(requireNonNull(monitor), false, Carrier.site(id));
  }

  public static void notifyEvery(Object monitor, int id) {
    locks().monitorNotify(requireNonNull(monitor), true, Carrier.site(id));
  }

  public static boolean isModelled(Object synchronizer) {
    return locks().isModelled(synchronizer);
  }

  public static @Nullable Object synchronizer(
      Object receiver, Object synchronizer, Object[] arguments, int id)
      throws InterruptedException {
    return locks().call(receiver, synchronizer, arguments, Carrier.site(id));
  }

  public static void park(boolean absolute, long time, int id) {
    long nanos =
        absolute
            ? Math.max(1, TimeUnit.MILLISECONDS.toNanos(time - SystemHooks.currentTimeMillis(id)))
            : orForever(time);
    parking().park(nanos, Carrier.site(id));
  }

  public static void unpark(Object thread, int id) {
    parking().unpark((Thread) thread, Carrier.site(id));
  }

  public static void sleep(@Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    parking().sleep(nanos(time, moreNanos), Carrier.site(id));
  }

  public static void sleepUnits(TimeUnit unit, long time, int id) throws InterruptedException {
    if (time > 0) {
      parking().sleep(unit.toNanos(time), Carrier.site(id));
    }
  }

  public static Thread currentThread() {
    return threads().current();
  }

  public static void created(Thread thread, boolean named, boolean inherits, int id) {
    threads().created(thread, named, inherits, null, Carrier.site(id));
  }

  /**
   * Whether a call must go to the subclass's method, which reaches the hook again by {@code super}.
   */
  private static boolean isOverridden(Object receiver, boolean virtual, String method) {
    return virtual
        && receiver instanceof Shadowed
        && OVERRIDDEN.get(receiver.getClass()).contains(method);
  }

  public static void start(Thread thread, boolean virtual, int id) {
    if (isOverridden(thread, virtual, "start")) {
      thread.start();
    } else {
      threads().start(requireNonNull(thread), Carrier.site(id));
    }
  }

  public static void interrupt(Thread thread, boolean virtual, int id) {
    if (isOverridden(thread, virtual, "interrupt")) {
      thread.interrupt();
    } else {
      parking().interrupt(requireNonNull(thread), Carrier.site(id));
    }
  }

  public static boolean isInterrupted(Thread thread, boolean virtual, int id) {
    return isOverridden(thread, virtual, "isInterrupted")
        ? thread.isInterrupted()
        : parking().isInterrupted(requireNonNull(thread), false, Carrier.site(id));
  }

  public static Thread.State getState(Thread thread, boolean virtual, int id) {
    return isOverridden(thread, virtual, "getState")
        ? thread.getState()
        : threads().state(requireNonNull(thread), Carrier.site(id));
  }

  @SuppressWarnings("deprecation") // Its replacement needs Java 19.
  public static long getId(Thread thread, boolean virtual) {
    return isOverridden(thread, virtual, "getId") ? thread.getId() : threadId(thread);
  }

  public static long threadId(Thread thread) {
    return threads().id(requireNonNull(thread));
  }

  public static boolean interrupted(int id) {
    return parking().isInterrupted(currentThread(), true, Carrier.site(id));
  }

  public static boolean isAlive(Thread thread, int id) {
    return threads().isAlive(requireNonNull(thread), Carrier.site(id));
  }

  /** Returns whether the thread has ended, if the caller gave a {@code Duration} and so asks. */
  public static boolean join(
      Thread thread, @Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    threads().join(requireNonNull(thread), orForever(nanos(time, moreNanos)), Carrier.site(id));
    return time instanceof Duration && !isAlive(thread, id);
  }

  public static void joinUnits(TimeUnit unit, Thread thread, long time, int id)
      throws InterruptedException {
    if (time > 0) {
      threads().join(requireNonNull(thread), unit.toNanos(time), Carrier.site(id));
    }
  }

  public static void checkNotAlive(Thread thread, int id) {
    if (isAlive(thread, id)) {
      throw new IllegalThreadStateException();
    }
  }

  /** A thread's name, priority, handler and loader are no shared variables: a race is unseen. */
  public static void setAttribute(@Nullable Thread thread, int id) {
    if (thread != null && threads().wasStarted(thread)) {
      SystemHooks.assume(id);
    }
  }

  public static void exit(int id) {
    throw threads().exit(Carrier.site(id));
  }

  /** The group of a new thread, or the parent of a new group. */
  public static ThreadGroup groupOrCurrent(@Nullable ThreadGroup given) {
    return given != null ? given : currentThread().getThreadGroup();
  }

  public static @Nullable ThreadGroup getThreadGroup(Thread thread, int id) {
    boolean ended = thread != currentThread() && threads().hasEnded(thread, Carrier.site(id));
    return ended ? null : thread.getThreadGroup();
  }

  /** The live platform threads of a group and of those below it. No group means the caller's. */
  private static List<Thread> members(@Nullable ThreadGroup given, boolean below, int id) {
    ThreadGroup group = groupOrCurrent(given);
    List<Thread> members = threads().alive(Carrier.site(id));
    members.removeIf(
        thread ->
            isVirtual(thread)
                || !(below
                    ? group.parentOf(thread.getThreadGroup())
                    : group == thread.getThreadGroup()));
    return members;
  }

  private static boolean isVirtual(Thread thread) {
    return thread.getClass().getName().equals("java.lang.VirtualThread");
  }

  /** A virtual thread would hash by its real id, which differs from run to run. */
  public static @Nullable Object hashKey(@Nullable Object object) {
    return object instanceof Thread thread && isVirtual(thread)
        ? (Object) threadId(thread)
        : object;
  }

  public static int activeCount(@Nullable ThreadGroup group, int id) {
    return members(group, true, id).size();
  }

  public static int enumerate(@Nullable ThreadGroup group, Thread[] into, boolean below, int id) {
    Thread[] members = members(group, below, id).toArray(new Thread[0]);
    int count = Math.min(members.length, into.length);
    System.arraycopy(members, 0, into, 0, count);
    return count;
  }

  public static void interruptGroup(ThreadGroup group, int id) {
    for (Thread thread : members(requireNonNull(group), true, id)) {
      interrupt(thread, true, id);
    }
  }

  /** The stacks are empty, as the Javadoc allows. */
  public static Map<Thread, StackTraceElement[]> getAllStackTraces(int id) {
    Map<Thread, StackTraceElement[]> stacks = new LinkedHashMap<>();
    for (Thread thread : threads().alive(Carrier.site(id))) {
      if (!isVirtual(thread)) {
        stacks.put(thread, new StackTraceElement[0]);
      }
    }
    return stacks;
  }

  public static StackTraceElement[] getStackTrace(Thread thread) {
    return (thread == currentThread() ? Thread.currentThread() : thread).getStackTrace();
  }

  /** Calls a handler. A group passes the exception to its parent, and the last to the default. */
  public static void uncaughtException(
      Thread.UncaughtExceptionHandler handler, Thread thread, Throwable raw, boolean virtual) {
    Throwable thrown = NullMessages.restore(raw);
    if (!(handler instanceof ThreadGroup group)
        || isOverridden(group, virtual, "uncaughtException")) {
      handler.uncaughtException(thread, thrown);
    } else if (group.getParent() != null) {
      uncaughtException(group.getParent(), thread, thrown, true);
    } else {
      Thread.UncaughtExceptionHandler last = defaultHandler();
      if (last == null) {
        throw threads().unhandled(thrown);
      }
      last.uncaughtException(thread, thrown);
    }
  }

  /** The handler that the code has given to {@code Thread.setDefaultUncaughtExceptionHandler}. */
  private static Thread.@Nullable UncaughtExceptionHandler defaultHandler() {
    try {
      return (Thread.UncaughtExceptionHandler)
          Carrier.loader()
              .load(StandIns.GLOBALS)
              .getMethod("getDefaultUncaughtExceptionHandler")
              .invoke(null);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof Error error ? error : new LinkageError(e.toString(), e);
    }
  }

  public static void ofPlatform(Object builder) {
    Builders.inherit(builder, currentThread());
  }

  public static void setInherits(Object builder, boolean inherits) {
    Builders.setInherits(builder, inherits);
  }

  /** {@code Thread.Builder.start} and {@code unstarted}. */
  public static Thread build(Object builder, Runnable task, boolean start, int id) {
    Thread thread = adopt(Builders.unstarted(builder, task), task, Builders.inherits(builder), id);
    if (start) {
      threads().start(thread, Carrier.site(id));
    }
    return thread;
  }

  public static ThreadFactory factory(Object builder, int id) {
    ThreadFactory real = Builders.factory(builder);
    boolean inherits = Builders.inherits(builder);
    return task -> adopt(real.newThread(task), task, inherits, id);
  }

  public static Thread startVirtualThread(Runnable task, int id)
      throws ReflectiveOperationException {
    return build(Thread.class.getMethod("ofVirtual").invoke(null), task, true, id);
  }

  private static Thread adopt(Thread thread, Runnable task, boolean inherits, int id) {
    boolean named = !thread.getName().startsWith("Thread-");
    threads().created(thread, named, inherits, task, Carrier.site(id));
    return thread;
  }

  public static void submitTask(@Nullable Object task, int id) {
    if (task != null) {
      threads().submitTask(task, Carrier.site(id));
    }
  }

  public static void beginTask(Object task, int id) {
    threads().beginTask(task, Carrier.site(id));
  }

  public static void becomeIdle() {
    threads().idle(true);
  }

  public static void becomeBusy() {
    threads().idle(false);
  }

  public static @Nullable Object getLocal(Object key) {
    return Carrier.machine().threadLocals().get(null, key);
  }

  public static void setLocal(Object key, @Nullable Object value) {
    Carrier.machine().threadLocals().set(null, key, value);
  }
}
