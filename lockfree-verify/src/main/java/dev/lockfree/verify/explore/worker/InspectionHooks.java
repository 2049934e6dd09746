package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.spin.Loops;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Site;
import org.jspecify.annotations.Nullable;

/** The hooks of code that only looks: invariants, and what takes a snapshot of a result. */
final class InspectionHooks extends UnscheduledHooks {
  private static final long MAX_ROUNDS = 10_000_000;

  private final Synchronization sync;
  private final ThreadTable table;
  private final Termination termination;
  private final Watchdog watchdog;
  private long rounds;

  InspectionHooks(
      Synchronization sync, ThreadTable table, Termination termination, Watchdog watchdog) {
    super(sync.threads, sync.locals);
    this.sync = sync;
    this.table = table;
    this.termination = termination;
    this.watchdog = watchdog;
  }

  /** Another piece of code is about to look. */
  void begin() {
    rounds = 0;
  }

  @Override
  Error cannotWait(Site site) {
    return unsupported("waits or starts a thread in an invariant or a result's equals", site);
  }

  @Override
  public boolean isModelled(Object synchronizer) {
    return sync.locks.isModelled(synchronizer);
  }

  @Override
  public @Nullable Object call(Object receiver, Object synchronizer, Object[] arguments, Site site)
      throws InterruptedException {
    return switch (site.method) {
      case "lock", "lockInterruptibly", "tryLock", "unlock", "signal", "signalAll" -> true;
      // An invariant that looks at a lock must be checked after each change, which needs real
      // fields.
      case "isLocked", "isWriteLocked", "getReadLockCount", "availablePermits", "getCount" ->
          throw sync.locks.stepThroughInstead();
      default -> {
        if (site.method.startsWith("await") && site.className.endsWith("ConditionObject")) {
          throw cannotWait(site);
        }
        yield sync.locks.call(receiver, synchronizer, arguments, site);
      }
    };
  }

  @Override
  public long nanoTime(Site site) {
    return sync.clock.peek();
  }

  @Override
  public long random() {
    return table.self().nextRandom();
  }

  @Override
  public int identityHash(Object object) {
    return sync.environment.hash(object);
  }

  @Override
  public void assume(Site site) {
    sync.environment.assume(site);
  }

  @Override
  public boolean isInitializing() {
    return false;
  }

  @Override
  public Error unsupported(String what, Site site) {
    return termination.refuse(what, site);
  }

  @Override
  public @Nullable LiveVariables arrive(@Nullable LiveVariables loop, Site site) {
    if (watchdog.hasExpired()) {
      throw termination.fail(Loops.outOfTime(loop, site));
    } else if (++rounds > MAX_ROUNDS) {
      throw unsupported("has an invariant or a result that loops for ever", site);
    }
    return null;
  }
}
