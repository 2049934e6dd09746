package dev.lockfree.deterministic;

import java.util.Comparator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the threads that a failed run has left behind from holding the JVM open.
 *
 * <p>They cannot be daemons, or the threads that a run's own code makes would be daemons too, and a
 * thread cannot become one once it has started. So this daemon ends the JVM when it would have
 * ended without them: once {@code main} and every other thread that is no daemon have. The status
 * is the launcher's, 1 if {@code main} threw and otherwise 0.
 */
final class ExitWatcher extends Thread implements Thread.UncaughtExceptionHandler {
  private static final long POLL_MILLIS = 50;

  /** How often in a row the heap is too full for a look before the end of {@code main} suffices. */
  private static final int LOOKS_WITHOUT_MEMORY = 20;

  /** The thread in which the launcher, after {@code main}, waits for the others. */
  private static final String LAUNCHER = "DestroyJavaVM";

  private final Run run;

  /** At first the run's caller, if that goes by the name, since a search needs memory. */
  private @Nullable Thread main = currentThread().getName().equals("main") ? currentThread() : null;

  private @Nullable UncaughtExceptionHandler mainHandler;
  private volatile int status;

  /** To be called by the run's caller. */
  ExitWatcher(Run run) {
    super(null, null, "deterministic-exit-watcher", 0, false);
    this.run = run;
    setDaemon(true);
  }

  /** Watches for as long as a thread of the run is left. */
  void watch() {
    try {
      main = main == null ? findMain() : main;
    } finally {
      if (main != null) {
        mainHandler = main.getUncaughtExceptionHandler();
        main.setUncaughtExceptionHandler(this);
      }
      start();
    }
  }

  /** Until the launcher waits, {@code main} is in the oldest thread that is no daemon. */
  private static @Nullable Thread findMain() {
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    return threads.stream().anyMatch(ExitWatcher::isLauncher)
        ? null
        : threads.stream()
            .filter(ExitWatcher::isAwaited)
            .min(Comparator.comparingLong(Thread::getId))
            .orElse(null);
  }

  @Override
  public void uncaughtException(Thread thread, Throwable thrown) {
    status = 1;
    if (mainHandler != null) {
      mainHandler.uncaughtException(thread, thrown);
    }
  }

  private static boolean isLauncher(Thread thread) {
    return thread.getName().equals(LAUNCHER);
  }

  private static boolean isAwaited(Thread thread) {
    return thread.isAlive()
        && !thread.isDaemon()
        && !isLauncher(thread)
        && !(thread instanceof Worker worker && worker.run.over);
  }

  @Override
  public void run() {
    int looksWithoutMemory = 0;
    // One look can miss both a thread that is ending and another that it has just started.
    for (int looksAlone = 0; looksAlone < 2 && looksWithoutMemory < LOOKS_WITHOUT_MEMORY; ) {
      try {
        Thread.sleep(POLL_MILLIS);
        if (run.haveAllEnded()) {
          if (main != null && main.getUncaughtExceptionHandler() == this) {
            main.setUncaughtExceptionHandler(mainHandler);
          }
          return;
        }
        looksAlone = isOnlyLauncherWaiting() ? looksAlone + 1 : 0;
        looksWithoutMemory = 0;
      } catch (OutOfMemoryError e) {
        looksWithoutMemory += main != null && !main.isAlive() ? 1 : 0;
      } catch (InterruptedException ignored) {
        // Nobody else can end the JVM.
      }
    }
    System.exit(status);
  }

  /** If the JVM has another thread to wait for, this waits for it too, and returns false. */
  private boolean isOnlyLauncherWaiting() throws InterruptedException {
    boolean launcherWaits = false;
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (isAwaited(thread)) {
        while (isAwaited(thread) && !run.haveAllEnded()) {
          thread.join(20 * POLL_MILLIS);
        }
        return false;
      }
      launcherWaits |= isLauncher(thread);
    }
    return launcherWaits;
  }
}
