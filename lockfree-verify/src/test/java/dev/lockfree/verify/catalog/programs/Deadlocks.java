package dev.lockfree.verify.catalog.programs;

import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Deadlocks: over one resource, over two, and over several. */
public final class Deadlocks {
  private Deadlocks() {}

  /** A model calls its view under its own lock, while the view asks the model under the view's. */
  public static class CallbackUnderLock extends ThreadedProgram {
    final Object view = new Object();
    int value;
    int shown;

    synchronized int value() {
      return value;
    }

    void repaint() {
      synchronized (view) {
        shown = value();
      }
    }

    void change() {
      synchronized (this) {
        value++;
        repaint();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::change, this::repaint);
      check(shown == 1, "the view is stale");
    }

    /** Calls it after letting go. */
    public static class Fixed extends CallbackUnderLock {
      @Override
      void change() {
        synchronized (this) {
          value++;
        }
        repaint();
      }
    }
  }

  /** Three threads each take their own lock and then their neighbour's. */
  public static class LockCycle extends ThreadedProgram {
    final Object[] shards = {new Object(), new Object(), new Object()};
    final AtomicInteger moves = new AtomicInteger();

    void rebalance(int from, int to) {
      synchronized (shards[from]) {
        synchronized (shards[to]) {
          moves.incrementAndGet();
        }
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> rebalance(0, 1), () -> rebalance(1, 2), () -> rebalance(2, 0));
      check(moves.get() == 3, "a move was lost");
    }

    /** Takes the lower first. */
    public static class Fixed extends LockCycle {
      @Override
      void rebalance(int from, int to) {
        super.rebalance(Math.min(from, to), Math.max(from, to));
      }
    }
  }

  /** A reader that finds the cache invalid asks for the write lock, and so waits for itself. */
  public static class ReadLockUpgrade extends ThreadedProgram {
    final ReadWriteLock lock = new ReentrantReadWriteLock();
    volatile boolean valid = true;

    void reload() {
      lock.writeLock().lock();
      try {
        valid = true;
      } finally {
        lock.writeLock().unlock();
      }
    }

    void read() {
      lock.readLock().lock();
      try {
        if (!valid) {
          reload();
        }
      } finally {
        lock.readLock().unlock();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::read, () -> valid = false);
    }

    /** Reloads without the read lock. */
    public static class Fixed extends ReadLockUpgrade {
      @Override
      void read() {
        if (!valid) {
          reload();
        }
      }
    }
  }

  /** An early return keeps a permit. */
  public static class LeakedPermit extends ThreadedProgram {
    final Semaphore connection = new Semaphore(1);
    volatile boolean cancelled;

    void query() throws InterruptedException {
      connection.acquire();
      if (cancelled) {
        return;
      }
      connection.release();
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::query, this::query, () -> cancelled = true);
    }

    /** Looks before it takes one. */
    public static class Fixed extends LeakedPermit {
      @Override
      void query() throws InterruptedException {
        if (!cancelled) {
          connection.acquire();
          connection.release();
        }
      }
    }
  }

  /** A service joins its worker while it holds the lock that the worker needs to finish. */
  public static class JoinUnderLock extends ThreadedProgram {
    int flushed;

    synchronized void flush() {
      flushed++;
    }

    void stop(Thread worker) throws InterruptedException {
      synchronized (this) {
        worker.join();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      stop(start(this::flush));
      check(flushed == 1, "nothing was flushed");
    }

    /** Joins without it. */
    public static class Fixed extends JoinUnderLock {
      @Override
      void stop(Thread worker) throws InterruptedException {
        worker.join();
      }
    }
  }

  /** A consumer waits on an inner lock and keeps the outer one, which the producer needs. */
  public static class NestedMonitor extends ThreadedProgram {
    final BlockingQueue<String> inbox = new ArrayBlockingQueue<>(1);

    synchronized void deliver() {
      inbox.add("mail");
    }

    String receive() throws InterruptedException {
      synchronized (this) {
        return inbox.take();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::deliver, () -> check(receive().equals("mail"), "the wrong mail"));
    }

    /** Waits without the outer lock. */
    public static class Fixed extends NestedMonitor {
      @Override
      String receive() throws InterruptedException {
        return inbox.take();
      }
    }
  }

  /** Producers and consumers wait on one monitor, and a notify wakes one of the wrong kind. */
  public static class NotifyWakesWrongWaiter extends ThreadedProgram {
    boolean full;

    void wake() {
      notify();
    }

    synchronized void turn(boolean to) throws InterruptedException {
      while (full == to) {
        wait();
      }
      full = to;
      wake();
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> turn(true), () -> turn(true), () -> turn(false), () -> turn(false));
    }

    /** Wakes all. */
    public static class Fixed extends NotifyWakesWrongWaiter {
      @Override
      void wake() {
        notifyAll();
      }
    }
  }

  /** Two jobs each take one of the two connections that both need. */
  public static class PartialAllocation extends ThreadedProgram {
    final Semaphore connections = new Semaphore(2);

    void takeTwo() throws InterruptedException {
      connections.acquire();
      connections.acquire();
    }

    @Override
    protected void main() throws InterruptedException {
      Task copy =
          () -> {
            takeTwo();
            connections.release(2);
          };
      inParallel(copy, copy);
    }

    /** Takes both at once. */
    public static class Fixed extends PartialAllocation {
      @Override
      void takeTwo() throws InterruptedException {
        connections.acquire(2);
      }
    }
  }

  /** A worker swallows the interrupt that is meant to stop it, and waits for more work. */
  public static class SwallowedInterrupt extends ThreadedProgram {
    final BlockingQueue<String> work = new LinkedBlockingQueue<>();

    void interrupted() {}

    void serve() {
      while (!Thread.currentThread().isInterrupted()) {
        try {
          work.take();
        } catch (InterruptedException e) {
          interrupted();
        }
      }
    }

    @Override
    protected void main() throws InterruptedException {
      Thread worker = start(this::serve);
      work.add("index");
      worker.interrupt();
      worker.join();
    }

    /** Sets the flag again. */
    public static class Fixed extends SwallowedInterrupt {
      @Override
      void interrupted() {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Two classes' initialisers each need the other, and two threads begin at opposite ends. */
  public static class InitializerCycle extends ThreadedProgram {
    private static final class Codecs {
      static final List<String> NAMES = List.of("json", Formats.fallback());

      static String fallback() {
        return "text";
      }
    }

    private static final class Formats {
      static final List<String> NAMES = List.of("csv", Codecs.fallback());

      static String fallback() {
        return "raw";
      }
    }

    static void useCodecs() {
      check(Codecs.NAMES.size() == 2, "a codec is missing");
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(
          InitializerCycle::useCodecs,
          () -> check(Formats.NAMES.size() == 2, "a format is missing"));
    }

    /** Initialises them before there are threads. */
    public static class Fixed extends InitializerCycle {
      @Override
      protected void main() throws InterruptedException {
        useCodecs();
        super.main();
      }
    }
  }
}
