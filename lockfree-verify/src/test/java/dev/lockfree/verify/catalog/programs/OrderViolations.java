package dev.lockfree.verify.catalog.programs;

import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Order violations: one thing is meant to come before another, and nothing makes it. */
public final class OrderViolations {
  private OrderViolations() {}

  /** A new thread reads the field in which its parent has yet to store it. */
  public static class UseBeforeAssignment extends ThreadedProgram {
    volatile @Nullable Thread worker;

    void work() {
      check(worker == Thread.currentThread(), "the worker does not know itself");
    }

    @Override
    protected void main() {
      worker = start(this::work);
    }

    /** Stores it and then starts it. */
    public static class Fixed extends UseBeforeAssignment {
      @Override
      protected void main() {
        Thread thread = new Thread(this::work);
        worker = thread;
        thread.start();
      }
    }
  }

  /** A read is marked as pending after it is issued, which may undo its callback's mark. */
  public static class LatePendingFlag extends ThreadedProgram {
    volatile boolean pending;

    void issue() {
      start(() -> pending = false);
      pending = true;
    }

    @Override
    protected void main() {
      issue();
      while (pending) {
        Thread.onSpinWait();
      }
    }

    /** Marks it first. */
    public static class Fixed extends LatePendingFlag {
      @Override
      void issue() {
        pending = true;
        start(() -> pending = false);
      }
    }
  }

  /** A store is closed once its pool is shut down, though a task may still be using it. */
  public static class CloseBeforeLastUse extends ThreadedProgram {
    volatile boolean closed;

    void stop(ExecutorService pool) throws InterruptedException {
      pool.shutdown();
    }

    @Override
    protected void main() throws InterruptedException {
      ExecutorService pool = Executors.newFixedThreadPool(2);
      pool.execute(() -> check(!closed, "the store is closed"));
      stop(pool);
      closed = true;
    }

    /** Waits for the pool to end. */
    public static class Fixed extends CloseBeforeLastUse {
      @Override
      void stop(ExecutorService pool) throws InterruptedException {
        pool.shutdown();
        check(pool.awaitTermination(1, TimeUnit.MINUTES), "the pool did not end");
      }
    }
  }

  /** A client sleeps to let the server start. */
  public static class SleepForOrder extends ThreadedProgram {
    final CountDownLatch listening = new CountDownLatch(1);

    void awaitServer() throws InterruptedException {
      Thread.sleep(10);
    }

    @Override
    protected void main() throws InterruptedException {
      start(listening::countDown);
      awaitServer();
      check(listening.getCount() == 0, "the connection was refused");
    }

    /** Waits until it has. */
    public static class Fixed extends SleepForOrder {
      @Override
      void awaitServer() throws InterruptedException {
        listening.await();
      }
    }
  }

  /** The flag is tested outside the lock, so the notify may come before the wait. */
  public static class NotifyBeforeWait extends ThreadedProgram {
    volatile boolean loaded;

    synchronized void load() {
      loaded = true;
      notifyAll();
    }

    void awaitLoad() throws InterruptedException {
      while (!loaded) {
        synchronized (this) {
          wait();
        }
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::awaitLoad, this::load);
    }

    /** Tests it under the lock. */
    public static class Fixed extends NotifyBeforeWait {
      @Override
      synchronized void awaitLoad() throws InterruptedException {
        super.awaitLoad();
      }
    }
  }

  /** Workers count down before they have stored their results. */
  public static class SignalBeforeResult extends ThreadedProgram {
    final CountDownLatch done = new CountDownLatch(2);
    final int[] results = new int[2];

    void work(int part) {
      done.countDown();
      results[part] = part + 1;
    }

    @Override
    protected void main() throws InterruptedException {
      start(() -> work(0));
      start(() -> work(1));
      done.await();
      check(results[0] + results[1] == 3, "a result is missing");
    }

    /** Stores first. */
    public static class Fixed extends SignalBeforeResult {
      @Override
      void work(int part) {
        results[part] = part + 1;
        done.countDown();
      }
    }
  }

  /** The caller waits for a future, and not for the stage that depends on it. */
  public static class JoinOnWrongStage extends ThreadedProgram {
    volatile int saved;

    CompletableFuture<?> last(CompletableFuture<?> fetch, CompletableFuture<?> save) {
      return fetch;
    }

    @Override
    protected void main() {
      CompletableFuture<Integer> fetch = new CompletableFuture<>();
      CompletableFuture<Void> save = fetch.thenAccept(value -> saved = value);
      start(() -> fetch.complete(42));
      last(fetch, save).join();
      check(saved == 42, "the value is not saved yet");
    }

    /** Waits for the last stage. */
    public static class Fixed extends JoinOnWrongStage {
      @Override
      CompletableFuture<?> last(CompletableFuture<?> fetch, CompletableFuture<?> save) {
        return save;
      }
    }
  }

  /** A request is sent before it is registered, so a quick reply finds nobody to give it to. */
  public static class ReplyBeforeRegistration extends ThreadedProgram {
    final Map<Integer, CountDownLatch> callers = new ConcurrentHashMap<>();
    final BlockingQueue<Integer> wire = new LinkedBlockingQueue<>();

    void send(int id, CountDownLatch reply) {
      wire.add(id);
      callers.put(id, reply);
    }

    void answer() throws InterruptedException {
      CountDownLatch caller = callers.remove(wire.take());
      if (caller != null) {
        caller.countDown();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      start(this::answer);
      CountDownLatch reply = new CountDownLatch(1);
      send(1, reply);
      check(reply.await(30, TimeUnit.SECONDS), "the reply was lost");
    }

    /** Registers it first. */
    public static class Fixed extends ReplyBeforeRegistration {
      @Override
      void send(int id, CountDownLatch reply) {
        callers.put(id, reply);
        wire.add(id);
      }
    }
  }

  /** One barrier a round lets a quick worker overwrite what a slow one has yet to read. */
  public static class MissingBarrier extends ThreadedProgram {
    final CyclicBarrier barrier = new CyclicBarrier(2);
    final int[] cells = new int[2];

    void endRound() throws InterruptedException, BrokenBarrierException {}

    void work(int own) throws InterruptedException, BrokenBarrierException {
      for (int round = 1; round <= 2; round++) {
        cells[own] = round;
        barrier.await();
        check(cells[1 - own] == round, "the neighbour is a round ahead");
        endRound();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> work(0), () -> work(1));
    }

    /** Meets again after reading. */
    public static class Fixed extends MissingBarrier {
      @Override
      void endRound() throws InterruptedException, BrokenBarrierException {
        barrier.await();
      }
    }
  }
}
