package dev.lockfree.verify.explore.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Programs that are broken by how the JDK's waits really end. A name ends with the kind of fault.
 */
public final class BrokenWaits extends Steps {
  /** A lock, its condition, and a flag that says whether the one waiter has come. */
  static final class Meeting {
    final ReentrantLock lock = new ReentrantLock();
    final Condition changed = lock.newCondition();
    int waiting;
    boolean ready;

    /** Returns with the lock held, once so many threads wait. */
    void lockOnceWaiting(int count) {
      for (lock.lock(); waiting < count; lock.lock()) {
        lock.unlock();
      }
    }

    /** Returns false if the time runs out. */
    boolean await(long millis) throws InterruptedException {
      lock.lock();
      try {
        waiting++;
        while (!ready) {
          if (!changed.await(millis, MILLISECONDS)) {
            return false;
          }
        }
        return true;
      } finally {
        lock.unlock();
      }
    }

    void signalAndUnlock() {
      ready = true;
      changed.signal();
      lock.unlock();
    }
  }

  public static void interruptBeforeTheSignalException() throws Exception {
    Meeting meeting = new Meeting();
    Thread waiter = start(() -> meeting.await(Long.MAX_VALUE));
    meeting.lockOnceWaiting(1);
    waiter.interrupt();
    meeting.signalAndUnlock();
  }

  public static void interruptBeforeTheNotifyException() throws Exception {
    Meeting meeting = new Meeting();
    Thread waiter =
        start(
            () -> {
              synchronized (meeting) {
                meeting.waiting++;
                while (!meeting.ready) {
                  meeting.wait();
                }
              }
            });
    while (true) {
      synchronized (meeting) {
        if (meeting.waiting > 0) {
          waiter.interrupt();
          meeting.ready = true;
          meeting.notify();
          return;
        }
      }
    }
  }

  public static void timeoutWhileTheLockIsHeldException() throws Exception {
    Meeting meeting = new Meeting();
    start(() -> check(meeting.await(10), "it timed out"));
    meeting.lockOnceWaiting(1);
    Thread.sleep(20);
    meeting.signalAndUnlock();
  }

  public static void zeroTimeoutException() throws Exception {
    Meeting meeting = new Meeting();
    start(() -> check(meeting.await(0), "it timed out"));
    meeting.lockOnceWaiting(1);
    meeting.signalAndUnlock();
  }

  private static void parksAfter(Task blocks, Task releases) throws Exception {
    AtomicBoolean go = new AtomicBoolean();
    Thread parker =
        start(
            () -> {
              while (!go.get()) {
                blocks.run();
                LockSupport.park();
              }
            });
    releases.run();
    go.set(true);
    LockSupport.unpark(parker);
    parker.join();
  }

  public static void lockUsesUpThePermitDeadlock() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    parksAfter(
        () -> {
          lock.lock();
          lock.unlock();
        },
        lock::unlock);
  }

  public static void latchUsesUpThePermitDeadlock() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    parksAfter(latch::await, latch::countDown);
  }

  public static void semaphoreUsesUpThePermitDeadlock() throws Exception {
    Semaphore permits = new Semaphore(0);
    parksAfter(permits::acquire, () -> permits.release(2));
  }

  public static void reliesOnOneTimedSleepException() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    start(() -> done.set(true));
    long start = System.nanoTime();
    Thread.sleep(100);
    check(done.get(), "not done after " + (System.nanoTime() - start));
  }

  public static void reliesOnSleepsInALoopThatLogsTheTimeException() throws Exception {
    AtomicInteger done = new AtomicInteger();
    long logged = 0;
    for (int round = 1; round <= 3; round++) {
      start(done::incrementAndGet);
      Thread.sleep(50);
      logged += System.nanoTime();
    }
    check(done.get() == 3, "not done at " + logged);
  }

  /** The sweeper reads the clock between sleeps as a poller does, but has no deadline. */
  public static void sweeperEvictsBetweenCheckAndUseException() {
    long born = System.nanoTime();
    AtomicReference<String> entry = new AtomicReference<>("value");
    daemon(
        () -> {
          while (true) {
            Thread.sleep(10);
            if (System.nanoTime() - born > 25_000_000) {
              entry.set(null);
            }
          }
        });
    if (entry.get() != null) {
      check(entry.get() != null, "evicted");
    }
  }

  public static void pollerOfWhatNeverComesException() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    start(done::get);
    SoundWaits.poll(1000, done::get);
  }

  public static void pollerSeesTheFlagBeforeTheDataException() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger data = new AtomicInteger();
    start(
        () -> {
          done.set(true);
          data.set(1);
        });
    SoundWaits.poll(1000, done::get);
    same(data.get(), 1);
  }

  public static void simulatedOutOfMemoryException() {
    throw new OutOfMemoryError("Java heap space");
  }

  public static void endlessRecursionException() {
    start(() -> {});
    recurse(new AtomicInteger());
  }

  static int recurse(AtomicInteger depth) {
    return depth.incrementAndGet() + recurse(depth);
  }
}
