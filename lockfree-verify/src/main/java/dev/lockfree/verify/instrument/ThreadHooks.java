package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls for monitors and threads. Each last parameter names the site. */
public final class ThreadHooks {
  private ThreadHooks() {}

  /** Reads the timeouts of {@code wait}, {@code sleep} and {@code join}. */
  private static long nanos(@Nullable Object time, @Nullable Object moreNanos) {
    if (time instanceof Duration duration) {
      return Math.max(1, TimeUnit.NANOSECONDS.convert(duration));
    }
    long nanos = time == null ? 0 : TimeUnit.MILLISECONDS.toNanos((Long) time);
    if (nanos < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    return Math.max(nanos, moreNanos == null ? 0 : (Integer) moreNanos);
  }

  public static void monitorEnter(Object monitor, int id) {
    Carrier.machine().monitorEnter(requireNonNull(monitor), Site.get(id));
  }

  public static void monitorExit(Object monitor, int id) {
    Carrier.machine().monitorExit(monitor, Site.get(id));
  }

  public static boolean holdsLock(Object monitor, int id) {
    return Carrier.machine().holdsLock(requireNonNull(monitor));
  }

  public static void waitOn(
      Object monitor, @Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    Carrier.machine().monitorWait(requireNonNull(monitor), nanos(time, moreNanos), Site.get(id));
  }

  public static void waitUnits(TimeUnit unit, Object monitor, long time, int id)
      throws InterruptedException {
    if (time > 0) {
      Carrier.machine().monitorWait(requireNonNull(monitor), unit.toNanos(time), Site.get(id));
    }
  }

  public static void notifyOne(Object monitor, int id) {
    Carrier.machine().monitorNotify(requireNonNull(monitor), false, Site.get(id));
  }

  public static void notifyEvery(Object monitor, int id) {
    Carrier.machine().monitorNotify(requireNonNull(monitor), true, Site.get(id));
  }

  public static void park(boolean absolute, long time, int id) {
    long nanos =
        absolute
            ? Math.max(1, TimeUnit.MILLISECONDS.toNanos(time - SystemHooks.currentTimeMillis(id)))
            : time;
    Carrier.machine().park(nanos, Site.get(id));
  }

  public static void unpark(Object thread, int id) {
    Carrier.machine().unpark((Thread) thread, Site.get(id));
  }

  public static void sleep(@Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    Carrier.machine().sleep(nanos(time, moreNanos), Site.get(id));
  }

  public static void sleepUnits(TimeUnit unit, long time, int id) throws InterruptedException {
    if (time > 0) {
      Carrier.machine().sleep(unit.toNanos(time), Site.get(id));
    }
  }

  public static Thread currentThread(int id) {
    return Carrier.machine().currentThread();
  }

  public static long threadId(Thread thread, int id) {
    return Carrier.machine().threadId(requireNonNull(thread));
  }

  public static void start(Thread thread, int id) {
    Carrier.machine().start(requireNonNull(thread), Site.get(id));
  }

  public static void join(Thread thread, @Nullable Object time, @Nullable Object moreNanos, int id)
      throws InterruptedException {
    Carrier.machine().join(requireNonNull(thread), nanos(time, moreNanos), Site.get(id));
  }

  public static void joinUnits(TimeUnit unit, Thread thread, long time, int id)
      throws InterruptedException {
    if (time > 0) {
      Carrier.machine().join(requireNonNull(thread), unit.toNanos(time), Site.get(id));
    }
  }

  public static Thread.State getState(Thread thread, int id) {
    return Carrier.machine().state(requireNonNull(thread), Site.get(id));
  }

  public static boolean isAlive(Thread thread, int id) {
    return getState(thread, id) == Thread.State.RUNNABLE;
  }

  public static void interrupt(Thread thread, int id) {
    Carrier.machine().interrupt(requireNonNull(thread), Site.get(id));
  }

  public static boolean isInterrupted(Thread thread, int id) {
    return Carrier.machine().isInterrupted(requireNonNull(thread), false, Site.get(id));
  }

  public static boolean interrupted(int id) {
    return Carrier.machine().isInterrupted(currentThread(id), true, Site.get(id));
  }
}
