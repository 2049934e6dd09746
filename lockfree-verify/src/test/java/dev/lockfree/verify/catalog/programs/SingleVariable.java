package dev.lockfree.verify.catalog.programs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/** Atomicity violations on one variable: another thread comes between two accesses to it. */
public final class SingleVariable {
  private SingleVariable() {}

  /** A status query tests a session's activity and then reads it, and it is cleared in between. */
  public static class CheckThenUse extends ThreadedProgram {
    volatile @Nullable String activity = "sorting";

    String status() {
      return activity != null ? requireNonNull(activity) : "idle";
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> check(!status().isEmpty(), "no status"), () -> activity = null);
    }

    /** Reads it once. */
    public static class Fixed extends CheckThenUse {
      @Override
      String status() {
        String seen = activity;
        return seen != null ? seen : "idle";
      }
    }
  }

  /** Each call on the concurrent map is atomic, but a get and a put together are not. */
  public static class LostUpdate extends ThreadedProgram {
    final Map<String, Integer> views = new ConcurrentHashMap<>();

    void count(String page) {
      views.put(page, views.getOrDefault(page, 0) + 1);
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> count("home"), () -> count("home"));
      check(views.equals(Map.of("home", 2)), "a view was lost");
    }

    /** Makes it one call. */
    public static class Fixed extends LostUpdate {
      @Override
      void count(String page) {
        views.merge(page, 1, Integer::sum);
      }
    }
  }

  /** Two owners each drop a reference and then look at the count, and both may see zero. */
  public static class DoubleRelease extends ThreadedProgram {
    final AtomicInteger references = new AtomicInteger(2);
    final AtomicInteger frees = new AtomicInteger();

    boolean release() {
      references.decrementAndGet();
      return references.get() == 0;
    }

    @Override
    protected void main() throws InterruptedException {
      Task owner = () -> frees.addAndGet(release() ? 1 : 0);
      inParallel(owner, owner);
      check(frees.get() == 1, "the buffer was freed twice");
    }

    /** Uses the count that the decrement gave. */
    public static class Fixed extends DoubleRelease {
      @Override
      boolean release() {
        return references.decrementAndGet() == 0;
      }
    }
  }

  /** A lazy getter does not look again under its lock, and opens a second connection. */
  public static class DoubleInitialization extends ThreadedProgram {
    volatile @Nullable Object connection;
    int opened;

    synchronized void connect() {
      opened++;
      connection = new Object();
    }

    @Override
    protected void main() throws InterruptedException {
      Task client =
          () -> {
            if (connection == null) {
              connect();
            }
          };
      inParallel(client, client);
      check(opened == 1, "two connections were opened");
    }

    /** Looks again. */
    public static class Fixed extends DoubleInitialization {
      @Override
      synchronized void connect() {
        if (connection == null) {
          super.connect();
        }
      }
    }
  }

  /** Rotation closes the log for a moment, and a writer that sees it closed drops its record. */
  public static class VisibleIntermediateState extends ThreadedProgram {
    volatile boolean open = true;
    final List<String> records = new ArrayList<>();

    synchronized void rotate() {
      open = false;
      records.add("rotated");
      open = true;
    }

    void log(String record) {
      if (open) {
        synchronized (this) {
          records.add(record);
        }
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::rotate, () -> log("insert"));
      check(records.contains("insert"), "a record was dropped");
    }

    /** Looks under the lock. */
    public static class Fixed extends VisibleIntermediateState {
      @Override
      synchronized void log(String record) {
        super.log(record);
      }
    }
  }

  /** The balance is checked under the lock and changed under it, but it is let go in between. */
  public static class SplitCriticalSection extends ThreadedProgram {
    private int balance = 100;

    synchronized int balance() {
      return balance;
    }

    synchronized void debit(int amount) {
      balance -= amount;
    }

    void withdraw(int amount) {
      if (balance() >= amount) {
        debit(amount);
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(() -> withdraw(70), () -> withdraw(60));
      check(balance() >= 0, "the account is overdrawn");
    }

    /** Holds it throughout. */
    public static class Fixed extends SplitCriticalSection {
      @Override
      synchronized void withdraw(int amount) {
        super.withdraw(amount);
      }
    }
  }

  /** A counter is changed under the read lock, which several threads hold at once. */
  public static class WriteUnderReadLock extends ThreadedProgram {
    final ReadWriteLock locks = new ReentrantReadWriteLock();
    int hits;

    Lock guard() {
      return locks.readLock();
    }

    void hit() {
      Lock lock = guard();
      lock.lock();
      try {
        hits++;
      } finally {
        lock.unlock();
      }
    }

    @Override
    protected void main() throws InterruptedException {
      inParallel(this::hit, this::hit, this::hit);
      check(hits == 3, "a hit was lost");
    }

    /** Takes the write lock. */
    public static class Fixed extends WriteUnderReadLock {
      @Override
      Lock guard() {
        return locks.writeLock();
      }
    }
  }

  /** A listener subscribes while an event is being sent to the synchronized list of them. */
  public static class ChangeDuringIteration extends ThreadedProgram {
    List<Runnable> newList() {
      return Collections.synchronizedList(new ArrayList<>());
    }

    @Override
    protected void main() throws InterruptedException {
      AtomicInteger calls = new AtomicInteger();
      List<Runnable> listeners = newList();
      listeners.add(calls::incrementAndGet);
      inParallel(
          () -> {
            for (Runnable listener : listeners) {
              listener.run();
            }
          },
          () -> listeners.add(calls::incrementAndGet));
      check(calls.get() > 0, "the first listener was not called");
    }

    /** Iterates over a snapshot. */
    public static class Fixed extends ChangeDuringIteration {
      @Override
      List<Runnable> newList() {
        return new CopyOnWriteArrayList<>();
      }
    }
  }

  /** A service submits only if its pool is open, but the pool closes in between. */
  public static class SubmitDuringShutdown extends ThreadedProgram {
    final AtomicInteger sent = new AtomicInteger();

    boolean send(ExecutorService pool) {
      if (pool.isShutdown()) {
        return false;
      }
      pool.execute(sent::incrementAndGet);
      return true;
    }

    @Override
    protected void main() throws InterruptedException {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      Thread closer = start(pool::shutdown);
      boolean accepted = send(pool);
      closer.join();
      check(pool.awaitTermination(1, TimeUnit.MINUTES), "the pool did not end");
      check(sent.get() == (accepted ? 1 : 0), "an accepted message was not sent");
    }

    /** Takes a rejection for an answer. */
    public static class Fixed extends SubmitDuringShutdown {
      @Override
      boolean send(ExecutorService pool) {
        try {
          return super.send(pool);
        } catch (RejectedExecutionException e) {
          return false;
        }
      }
    }
  }
}
