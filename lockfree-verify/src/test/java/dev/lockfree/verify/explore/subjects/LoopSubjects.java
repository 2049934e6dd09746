package dev.lockfree.verify.explore.subjects;

import static dev.lockfree.verify.explore.subjects.Expect.PASS;
import static dev.lockfree.verify.explore.subjects.Expect.SAMPLED;
import static dev.lockfree.verify.explore.subjects.Expect.SOUND;
import static dev.lockfree.verify.explore.subjects.Expect.WRONG;

import dev.lockfree.verify.Operation;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Loops that wait, loops that only look as if they did, and progress. */
public final class LoopSubjects {
  private LoopSubjects() {}

  @interface Count {}

  abstract static class SpinLocked {
    final AtomicBoolean held = new AtomicBoolean();
    int count;

    abstract void lock();

    @Operation
    public int next() {
      lock();
      int found = count++;
      if (found != leaksAt()) {
        held.set(false);
      }
      return found;
    }

    int leaksAt() {
      return -1;
    }
  }

  @Expect(SOUND)
  public static class YieldingLock extends SpinLocked {
    @Override
    void lock() {
      int spins = 0;
      while (!held.compareAndSet(false, true)) {
        if (++spins > 100) {
          Thread.yield();
        } else {
          Thread.onSpinWait();
        }
      }
    }
  }

  @Expect(value = "not lock-free, a call is obstructed", lockFree = true)
  public static class YieldingLockObstructs extends YieldingLock {}

  @Expect("livelock")
  public static class YieldingLockLeaks extends YieldingLock {
    @Override
    int leaksAt() {
      return 0;
    }
  }

  @Expect(value = "not lock-free, a call is obstructed", lockFree = true)
  public static class PausingLock extends SpinLocked {
    static void pause(@Count int failures) {
      for (int i = 0; i < 1 << Math.min(failures, 6); i++) {
        Thread.onSpinWait();
      }
      if (failures > 20) {
        LockSupport.parkNanos(1000L * failures);
      }
    }

    @Override
    void lock() {
      for (int failures = 0; held.getAndSet(true); ) {
        pause(++failures);
      }
    }
  }

  @Expect(value = "not lock-free, a call is obstructed", lockFree = true)
  public static class DoublingLock extends SpinLocked {
    @Override
    void lock() {
      for (long delay = 1; !held.compareAndSet(false, true); delay += delay / 2 + 1) {
        for (long i = 0; i < delay % 64; i++) {
          Thread.onSpinWait();
        }
      }
    }
  }

  @Expect(WRONG)
  public static class LockThatGivesUp extends SpinLocked {
    @Override
    void lock() {
      for (int spins = 0; !held.compareAndSet(false, true) && spins < 300; spins++) {
        Thread.yield();
      }
    }
  }

  @Expect(WRONG)
  public static class LockThatGivesUpInItsPause extends SpinLocked {
    static void pause(int failures) {
      if (failures > 50) {
        throw new IllegalStateException();
      }
      Thread.yield();
    }

    @Override
    void lock() {
      for (int failures = 0; held.getAndSet(true); ) {
        pause(++failures);
      }
    }
  }

  @Expect(WRONG)
  public static class LockThatCountsInAnObject extends SpinLocked {
    @Override
    void lock() {
      int[] left = {40};
      while (held.getAndSet(true) && left[0]-- > 0) {
        Thread.onSpinWait();
      }
    }
  }

  @Expect(WRONG)
  public static class LockThatCountsInForeignCode extends SpinLocked {
    @Override
    void lock() {
      Matcher tries = Pattern.compile("x").matcher("xxxxxxx");
      while (held.getAndSet(true) && tries.find()) {
        Thread.onSpinWait();
      }
    }
  }

  @Expect(WRONG)
  public static class LockWithDeadline extends SpinLocked {
    @Override
    void lock() {
      long end = System.nanoTime() + 5_000_000_000L;
      while (held.getAndSet(true) && System.nanoTime() < end) {
        Thread.onSpinWait();
      }
    }
  }

  @Expect(value = SOUND, lockFree = true)
  public static class RetriesWithPause {
    private final AtomicInteger count = new AtomicInteger();

    @Operation
    public int next() {
      for (int failures = 0; ; PausingLock.pause(++failures)) {
        int found = count.get();
        if (count.compareAndSet(found, found + 1)) {
          return found;
        }
      }
    }
  }

  @Expect(value = "not lock-free, a cycle with no progress", lockFree = true)
  public static class PoliteForEver {
    private final AtomicInteger inside = new AtomicInteger();

    @Operation
    public void pass() {
      for (int tries = 0; ; PausingLock.pause(++tries)) {
        int mine = (int) Thread.currentThread().getId();
        inside.set(mine);
        if (inside.get() == mine) {
          return;
        }
      }
    }
  }

  @Expect(WRONG)
  public static class BusyConstructor {
    private final Deque<Integer> work = new ArrayDeque<>();
    private int count;

    public BusyConstructor() {
      while (work.size() < 600) {
        work.add(1);
      }
      while (work.poll() != null) {
        Thread.onSpinWait();
      }
    }

    @Operation
    public int next() {
      return count++;
    }
  }

  /** Its later reads take no steps, and a write may come between those. */
  @Expect(SAMPLED)
  public static class LongPollBesideAWriter extends LongPoll {
    @Operation
    public void raise() {
      level = 1;
    }
  }

  @Expect(SOUND)
  public static class LongPoll {
    volatile int level;

    @Operation
    public int poll() {
      for (int i = 0; i < 6000 && level >= 0; i++) {
        Thread.onSpinWait();
      }
      return 0;
    }
  }

  @Expect(SOUND)
  public static class BulkWork {
    private final AtomicInteger count = new AtomicInteger();

    @Operation
    public int next() {
      long[] page = new long[1 << 17];
      Arrays.fill(page, 3);
      long[] copy = Arrays.copyOf(page, page.length).clone();
      return Arrays.hashCode(copy) + count.getAndIncrement();
    }
  }

  @Expect(WRONG)
  public static class SharedBulkWork {
    private final int[] page = new int[2];

    @Operation
    public int stamp(int value) {
      Arrays.fill(page, value);
      return Arrays.hashCode(page);
    }
  }

  @Expect(WRONG)
  public static class BulkWorkAfterPublishing {
    private volatile int[] page = {7, 7};

    @Operation
    public int renew() {
      int first = page[1];
      int[] fresh = new int[2];
      page = fresh;
      Arrays.fill(fresh, 7);
      return first;
    }
  }

  @Expect(WRONG)
  public static class AwaitsWithIf {
    private final Lock lock = new ReentrantLock();
    private final Condition filled = lock.newCondition();
    private int items;

    @Operation
    public void put() {
      lock.lock();
      try {
        items++;
        filled.signal();
      } finally {
        lock.unlock();
      }
    }

    @Operation
    public int take() {
      lock.lock();
      try {
        if (items == 0) {
          filled.awaitUninterruptibly();
        }
        return --items;
      } finally {
        lock.unlock();
      }
    }
  }

  @Expect(PASS)
  public static class WaitsWithWhile {
    private int items;

    @Operation
    public synchronized void put() {
      items++;
      notifyAll();
    }

    @Operation
    public synchronized int take() throws InterruptedException {
      while (items == 0) {
        wait();
      }
      return --items;
    }
  }

  @Expect("deadlock")
  public static class LeaksOnThrow {
    private final Lock lock = new ReentrantLock();
    private int left = 1;

    @Operation
    public int take() {
      lock.lock();
      int share = 10 / left;
      left = 0;
      lock.unlock();
      return share;
    }
  }

  @Expect(WRONG)
  public static class CachesByThread {
    private final AtomicInteger shared = new AtomicInteger();
    private final ThreadLocal<Integer> own = ThreadLocal.withInitial(shared::get);

    @Operation
    public synchronized int next() {
      own.set(own.get() + 1);
      shared.set(own.get());
      return own.get();
    }
  }

  @Expect("error")
  public static class AlwaysThrows {
    private final List<Integer> fixed = List.of();

    @Operation
    public boolean add(int value) {
      return fixed.add(value);
    }
  }

  @Expect(WRONG)
  public static class SameInstant {
    private final Set<Instant> seen = ConcurrentHashMap.newKeySet();
    private volatile Instant last = Instant.EPOCH;

    @Operation
    public boolean isUnique() {
      Instant now = Instant.now();
      Instant mine = now.isAfter(last) ? now : last.plusNanos(1);
      last = mine;
      return seen.add(mine);
    }
  }
}
