package dev.lockfree.deterministic;

import static java.util.Objects.requireNonNull;

import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A reentrant lock that threads get in the same order on every run: that of their clocks when they
 * asked. It may be used by one run after another, but not by two at once.
 *
 * <p>Locking waits for the caller's turn, and unlocking does not. The lock records the logical time
 * of its release, and the next holder's clock jumps past that. So it makes no difference whether
 * that thread really had to wait, and critical sections of different locks overlap.
 *
 * <p>The methods that wait by wall-clock time throw {@link UnsupportedOperationException}.
 * Interrupts are kept but end no wait, except that of a {@link DeterministicExecutor}'s task in
 * {@link Condition#await()}.
 */
public final class DeterministicLock implements Lock {
  private final String name;
  private final Membership membership = new Membership(this::reset);
  private final Obstacle held = new Held();

  // Guarded by the run's lock.
  private final Queue<Worker> waiters = Queues.linked();
  private @Nullable Worker owner;
  private int holds;
  private long releasedAt;
  private @Nullable Worker favoured;
  private long boost;

  /** Makes a lock that is free. */
  public DeterministicLock() {
    this.name = "a lock";
  }

  /** Makes a lock that is free, with a name for reports of deadlock. */
  public DeterministicLock(String name) {
    this.name = "lock " + requireNonNull(name, "name");
  }

  private void reset() {
    waiters.clear();
    owner = null;
    releasedAt = -1;
    favoured = null;
  }

  /**
   * Favours one thread for the rest of this run (priority boosting). Every other thread's request
   * then counts as made {@code ticks} later, and its clock moves on by that much.
   *
   * @throws IllegalArgumentException if {@code ticks} is negative, or the thread is of another run
   */
  public void favour(DeterministicThread thread, long ticks) {
    Worker self = membership.enter("DeterministicLock.favour");
    if (ticks < 0 || thread.worker.run != self.run) {
      throw new IllegalArgumentException("favour takes a thread of this run, and 0 ticks or more");
    }
    self.inTurn(
        () -> {
          boost = ticks;
          favoured = thread.worker;
          return true;
        });
  }

  @Override
  public void lock() {
    acquire(membership.enter("DeterministicLock.lock"), true);
  }

  /** The same as {@link #lock}. */
  @Override
  public void lockInterruptibly() {
    lock();
  }

  /** Takes the lock if it is free at the caller's logical time. */
  @Override
  public boolean tryLock() {
    return acquire(membership.enter("DeterministicLock.tryLock"), false);
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) {
    throw DeterministicCondition.timed();
  }

  private boolean acquire(Worker self, boolean wait) {
    Scheduler scheduler = self.scheduler;
    scheduler.awaitTurn(self);
    // The favour is written only in turns, and only this thread can make itself the owner.
    if (favoured != null && favoured != self && boost > 0 && owner != self) {
      self.advance(boost);
      scheduler.awaitTurn(self);
    }
    return scheduler.locked(self, new Acquisition(this, self, wait));
  }

  private boolean takeOrBlock(Worker self, boolean wait) {
    Scheduler scheduler = self.scheduler;
    self.run.checkAlive();
    // In this turn, an owner is ahead of this thread and will release at a later time.
    if (owner == self || (owner == null && (wait || releasedAt < self.time()))) {
      holds = owner == self ? holds + 1 : 1;
      owner = self;
      scheduler.step(self, releasedAt);
      return true;
    } else if (!wait) {
      scheduler.step(self, 0);
      return false;
    }
    waiters.add(self);
    scheduler.block(self, held);
    return true;
  }

  @Override
  public void unlock() {
    if (Worker.current("DeterministicLock.unlock").run.hasFailed()) {
      return; // A thread that is being stopped may be in a finally block, without the lock.
    }
    Worker self = membership.enter("DeterministicLock.unlock");
    self.scheduler.locked(null, new Release(this, self));
  }

  private boolean release(Worker self) {
    if (requireOwner(self) == 1) {
      handOver(self);
    } else {
      holds--;
    }
    self.scheduler.step(self, 0);
    return true;
  }

  @Override
  public Condition newCondition() {
    return new DeterministicCondition(this, membership, name);
  }

  /** Returns how many times the caller holds the lock. This and the rest need the run's lock. */
  int requireOwner(Worker self) {
    if (owner != self) {
      throw new IllegalMonitorStateException(self.handle + " does not hold " + name);
    }
    return holds;
  }

  /** Gives up every hold, in favour of the first waiter. */
  void handOver(Worker self) {
    releasedAt = self.time();
    owner = waiters.poll();
    holds = 1;
    if (owner != null) {
      self.scheduler.release(owner, releasedAt);
    }
  }

  /** Queues a thread that is blocked already. */
  void enqueue(Worker waiter) {
    waiter.obstacle = held;
    waiter.interruptible = false;
    waiters.add(waiter);
  }

  /** Gives the owner back its holds. Nobody else reads them, so this needs no lock. */
  void restore(int count) {
    holds = count;
  }

  // These are no lambdas, since JDK 25 never links one again if it first ran out of stack.
  private record Acquisition(DeterministicLock lock, Worker self, boolean waits)
      implements BooleanSupplier {
    @Override
    public boolean getAsBoolean() {
      return lock.takeOrBlock(self, waits);
    }
  }

  private record Release(DeterministicLock lock, Worker self) implements BooleanSupplier {
    @Override
    public boolean getAsBoolean() {
      return !self.run.hasFailed() && lock.release(self);
    }
  }

  private final class Held implements Obstacle {
    @Override
    public @Nullable Worker holder() {
      return owner;
    }

    @Override
    public String describe() {
      Worker holder = requireNonNull(owner);
      return name + ", held by " + holder.handle + (holder.ended ? ", which has ended" : "");
    }
  }
}
