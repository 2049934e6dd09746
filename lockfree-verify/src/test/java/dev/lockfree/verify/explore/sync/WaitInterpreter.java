package dev.lockfree.verify.explore.sync;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Ordinary Java that carries out a program over the JDK's ways to wait, such as {@code "lock.lock
 * lock.await:0 | thread.interrupt:0"}. A bar parts the threads, and each operation is an object, a
 * method and perhaps a number. It works on strings, so that its own state takes few steps.
 */
public final class WaitInterpreter implements Runnable {
  /** Ends the results of a thread that is not stuck. */
  static final String END = ".";

  private static final class OpenSemaphore extends Semaphore {
    private static final long serialVersionUID = 1;

    OpenSemaphore() {
      super(0);
    }

    void reduce(int permits) {
      reducePermits(permits);
    }
  }

  private final String[] programs;
  private final String[] results;
  private final Runnable beforeEach;
  private final Thread[] threads;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition ofLock = lock.newCondition();
  private final ReentrantReadWriteLock readWrite = new ReentrantReadWriteLock();
  private final Condition ofWrite = readWrite.writeLock().newCondition();
  private final OpenSemaphore semaphore = new OpenSemaphore();
  private final CountDownLatch latch = new CountDownLatch(2);
  private final Object monitor = new Object();
  private volatile int turn;

  /** Each thread keeps what its calls have returned or thrown in its element of {@code results}. */
  public WaitInterpreter(String[] programs, String[] results, Runnable beforeEach) {
    this.programs = programs;
    this.results = results;
    this.beforeEach = beforeEach;
    this.threads = new Thread[programs.length];
  }

  /** The calling thread is number 0, and starts the others at its {@code start} or else first. */
  @Override
  public void run() {
    threads[0] = Thread.currentThread();
    for (int i = 1; i < threads.length; i++) {
      int self = i;
      threads[i] = new Thread(() -> play(self));
    }
    if (!programs[0].contains("thread.start")) {
      startOthers();
    }
    play(0);
  }

  Thread thread(int number) {
    return threads[number];
  }

  private void startOthers() {
    for (int i = 1; i < threads.length; i++) {
      threads[i].start();
    }
  }

  private void play(int self) {
    play(self, programs[self] + " ");
    results[self] += (Thread.currentThread().isInterrupted() ? "interrupted" : "") + END;
  }

  /** Returns what is left when it comes to the end of a synchronized block. */
  private String play(int self, String program) {
    String rest = program;
    while (!rest.isEmpty()) {
      String operation = rest.substring(0, rest.indexOf(' '));
      rest = rest.substring(operation.length() + 1);
      if (beforeEach != null) {
        beforeEach.run();
      }
      if (operation.equals("}")) {
        break;
      } else if (operation.equals("{")) {
        synchronized (monitor) {
          rest = play(self, rest);
        }
      } else {
        String result = resultOf(operation);
        results[self] += result + " ";
      }
    }
    return rest;
  }

  private String resultOf(String operation) {
    int dot = operation.indexOf('.');
    int colon = operation.indexOf(':');
    String method =
        colon < 0 ? operation.substring(dot + 1) : operation.substring(dot + 1, colon + 1);
    long number = colon < 0 ? 0 : Long.parseLong(operation.substring(colon + 1));
    try {
      return switch (operation.substring(0, dot)) {
        case "lock" -> onLock(lock, ofLock, method, number);
        case "write" -> onLock(readWrite.writeLock(), ofWrite, method, number);
        case "read" -> onLock(readWrite.readLock(), ofWrite, method, number);
        case "semaphore" -> onSemaphore(method, number);
        case "latch" -> onLatch(method, number);
        case "monitor" -> onMonitor(method, number);
        case "thread" -> onThread(method, number);
        default -> ask(method);
      };
    } catch (InterruptedException e) {
      return "InterruptedException";
    } catch (IllegalMonitorStateException e) {
      return "IllegalMonitorStateException";
    } catch (IllegalArgumentException e) {
      return "IllegalArgumentException";
    } catch (Error e) {
      if (e.getClass() != Error.class) {
        throw e;
      }
      return e.getMessage();
    }
  }

  private static String onLock(Lock target, Condition condition, String method, long nanos)
      throws InterruptedException {
    switch (method) {
      case "lock" -> target.lock();
      case "lockInterruptibly" -> target.lockInterruptibly();
      case "unlock" -> target.unlock();
      case "await" -> condition.await();
      case "awaitUninterruptibly" -> condition.awaitUninterruptibly();
      case "signal" -> condition.signal();
      case "signalAll" -> condition.signalAll();
      default -> {
        return switch (method) {
          case "tryLock" -> "" + target.tryLock();
          case "tryLock:" -> "" + target.tryLock(nanos, NANOSECONDS);
          case "await:" -> "" + condition.await(nanos, NANOSECONDS);
          case "awaitNanos:" -> describe(condition.awaitNanos(nanos), nanos);
          default -> throw new UnsupportedOperationException(method);
        };
      }
    }
    return "ok";
  }

  /** How much of a short time is left depends on the speed of the threads, and not on the lock. */
  private static String describe(long left, long given) {
    return left > given ? "more" : given > 0 && given < Long.MAX_VALUE ? "ok" : "" + (left > 0);
  }

  private String onSemaphore(String method, long number) throws InterruptedException {
    switch (method) {
      case "acquire:" -> semaphore.acquire((int) number);
      case "acquireUninterruptibly:" -> semaphore.acquireUninterruptibly((int) number);
      case "release:" -> semaphore.release((int) number);
      case "reduce:" -> semaphore.reduce((int) number);
      default -> {
        return switch (method) {
          case "tryAcquire:" -> "" + semaphore.tryAcquire((int) number);
          case "tryOneFor:" -> "" + semaphore.tryAcquire(number, NANOSECONDS);
          case "tryTwoFor:" -> "" + semaphore.tryAcquire(2, number, NANOSECONDS);
          case "drain" -> "" + semaphore.drainPermits();
          case "available" -> "" + semaphore.availablePermits();
          default -> throw new UnsupportedOperationException(method);
        };
      }
    }
    return "ok";
  }

  private String onLatch(String method, long nanos) throws InterruptedException {
    switch (method) {
      case "countDown" -> latch.countDown();
      case "await" -> latch.await();
      default -> {
        return method.equals("await:")
            ? "" + latch.await(nanos, NANOSECONDS)
            : "" + latch.getCount();
      }
    }
    return "ok";
  }

  private String onMonitor(String method, long millis) throws InterruptedException {
    switch (method) {
      case "wait:" -> monitor.wait(millis);
      case "notify" -> monitor.notify();
      case "notifyAll" -> monitor.notifyAll();
      default -> throw new UnsupportedOperationException(method);
    }
    return "ok";
  }

  private String onThread(String method, long number) throws InterruptedException {
    switch (method) {
      case "start" -> startOthers();
      case "park" -> LockSupport.park();
      case "park:" -> LockSupport.parkNanos(number);
      case "unpark:" -> LockSupport.unpark(threads[(int) number]);
      case "interrupt:" -> threads[(int) number].interrupt();
      case "pause:" -> new CountDownLatch(1).await(number, NANOSECONDS);
      case "sleep:" -> Thread.sleep(number);
      case "join:" -> threads[(int) number].join();
      case "joinBriefly:" -> threads[(int) number].join(1);
      default -> {
        return switch (method) {
          case "interrupted" -> "" + Thread.interrupted();
          case "isInterrupted:" -> "" + threads[(int) number].isInterrupted();
          case "isAlive:" -> "" + threads[(int) number].isAlive();
          case "isWaiting:" -> "" + (threads[(int) number].getState() == Thread.State.WAITING);
          default -> throw new UnsupportedOperationException(method);
        };
      }
    }
    return "ok";
  }

  private String ask(String question) {
    return switch (question) {
      case "isLocked" -> "" + lock.isLocked();
      case "holds" -> lock.getHoldCount() + "/" + lock.isHeldByCurrentThread();
      case "isWriteLocked" -> "" + readWrite.isWriteLocked();
      case "readers" -> "" + readWrite.getReadLockCount();
      case "ownHolds" -> readWrite.getReadHoldCount() + "/" + readWrite.getWriteHoldCount();
      case "turn" -> "" + turn++;
      default -> throw new UnsupportedOperationException(question);
    };
  }
}
