package dev.lockfree.verify.explore.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Programs that are sound by how the JDK's waits really end. */
public final class SoundWaits extends Steps {
  public static void signalPassesOverAWaiterThatTimedOut() throws Exception {
    BrokenWaits.Meeting meeting = new BrokenWaits.Meeting();
    start(() -> check(!meeting.await(10) || meeting.ready, "it woke for nothing"));
    start(() -> meeting.await(Long.MAX_VALUE));
    meeting.lockOnceWaiting(2);
    new CountDownLatch(1).await(20, MILLISECONDS);
    meeting.changed.signal();
    meeting.signalAndUnlock();
  }

  public static void interruptDoesNotEndAnUninterruptibleWait() throws Exception {
    BrokenWaits.Meeting meeting = new BrokenWaits.Meeting();
    Thread waiter =
        start(
            () -> {
              meeting.lock.lock();
              meeting.waiting++;
              while (!meeting.ready) {
                meeting.changed.awaitUninterruptibly();
              }
              meeting.lock.unlock();
              check(Thread.interrupted(), "the interrupt was lost");
            });
    meeting.lockOnceWaiting(1);
    waiter.interrupt();
    meeting.signalAndUnlock();
  }

  public static void longestTimeoutsWait() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Semaphore permits = new Semaphore(0);
    lock.lock();
    start(
        () -> {
          check(lock.tryLock(Long.MAX_VALUE, NANOSECONDS), "the lock gave up");
          check(permits.tryAcquire(Long.MAX_VALUE, MILLISECONDS), "the semaphore gave up");
        });
    lock.unlock();
    permits.release();
  }

  public static void looksAgainBetweenTheLockAndThePark() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    AtomicBoolean go = new AtomicBoolean();
    lock.lock();
    Thread parker =
        start(
            () -> {
              lock.lock();
              while (!go.get()) {
                LockSupport.park();
              }
            });
    lock.unlock();
    go.set(true);
    LockSupport.unpark(parker);
  }

  /** Looks every 100 ms, and does not look again once the time is over. */
  static void poll(long millis, Callable<Boolean> done) throws Exception {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(millis);
    while (!done.call()) {
      Thread.sleep(100);
      check(System.nanoTime() < deadline, "not done in time");
    }
  }

  private static AtomicBoolean setLater() {
    AtomicBoolean done = new AtomicBoolean();
    start(() -> done.set(true));
    return done;
  }

  public static void pollerWithAShortDeadline() throws Exception {
    poll(150, setLater()::get);
  }

  public static void pollerThatLooksInAPool() throws Exception {
    AtomicBoolean done = setLater();
    ExecutorService pool = Executors.newSingleThreadExecutor();
    poll(1000, () -> pool.submit(done::get).get());
    pool.shutdown();
  }

  public static void pollerOfAWorkerThatSleeps() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    start(
        () -> {
          Thread.sleep(250);
          done.set(true);
        });
    poll(450, done::get);
  }

  public static void pollerThatSpins() {
    AtomicBoolean done = setLater();
    long deadline = System.currentTimeMillis() + 8;
    while (!done.get()) {
      check(System.currentTimeMillis() < deadline, "not done in time");
    }
  }

  public static void handlerTakesErrors() throws Exception {
    AtomicInteger handled = new AtomicInteger();
    for (Error error : List.of(new OutOfMemoryError("Java heap space"), new StackOverflowError())) {
      Thread thread =
          new Thread(
              () -> {
                throw error;
              });
      thread.setUncaughtExceptionHandler((dead, thrown) -> handled.incrementAndGet());
      thread.start();
      thread.join();
    }
    same(handled.get(), 2);
  }
}
