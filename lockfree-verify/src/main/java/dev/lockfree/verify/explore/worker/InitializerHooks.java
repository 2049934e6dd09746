package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.heap.Heap;
import dev.lockfree.verify.explore.heap.Initialization;
import dev.lockfree.verify.explore.heap.InitializerLog;
import dev.lockfree.verify.explore.schedule.CallStacks;
import dev.lockfree.verify.explore.schedule.Termination;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.schedule.Watchdog;
import dev.lockfree.verify.explore.spin.Loops;
import dev.lockfree.verify.explore.sync.Environment;
import dev.lockfree.verify.hooks.ForeignCall;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.scenario.Assumption;
import org.jspecify.annotations.Nullable;

/** The hooks of a static initialiser that runs once for all executions. */
final class InitializerHooks extends UnscheduledHooks {
  private static final Site SOMEWHERE = Site.synthetic("initialiser");

  private final Synchronization sync;
  private final InitializerLog log;
  private final ThreadTable table;
  private final Heap heap;
  private final Termination termination;
  private final Watchdog watchdog;

  InitializerHooks(
      Synchronization sync,
      InitializerLog log,
      ThreadTable table,
      Heap heap,
      Termination termination,
      Watchdog watchdog) {
    super(sync.threads, sync.locals);
    this.sync = sync;
    this.log = log;
    this.table = table;
    this.heap = heap;
    this.termination = termination;
    this.watchdog = watchdog;
  }

  @Override
  Error cannotWait(Site site) {
    return sync.classes.repeatRunning(site);
  }

  @Override
  public void monitorEnter(Object monitor, Site site) {
    log.lockedInInitializer(monitor);
  }

  /** What it does to a lock must outlive the execution, so must be in the lock's real fields. */
  @Override
  public boolean isModelled(Object synchronizer) {
    return false;
  }

  @Override
  public @Nullable Object call(
      Object receiver, Object synchronizer, Object[] arguments, Site site) {
    throw new IllegalStateException("no synchronizer is modelled in an initialiser");
  }

  @Override
  public long nanoTime(Site site) {
    if (!site.isJdk) {
      assume(Assumption.Kind.CLOCK, site);
    }
    return sync.classes.readClock();
  }

  @Override
  public long random() {
    assume(Assumption.Kind.RANDOM, SOMEWHERE);
    return table.self().nextRandom();
  }

  @Override
  public int identityHash(Object object) {
    assume(Assumption.Kind.HASHES, SOMEWHERE);
    Integer given = sync.environment.givenHash(object);
    if (given != null) {
      return given;
    }
    log.keep(object);
    return heap.lastingHash(heap.state(object));
  }

  @Override
  public void assume(Site site) {
    assume(Environment.kindAt(site), site);
  }

  /** What the JDK's own initialisers fix, such as the number of processors, is noted where used. */
  private void assume(Assumption.Kind kind, Site site) {
    Initialization state = log.innermost();
    if (!state.hasAssumed(kind)
        && (state.initializer != null || !CallStacks.isInJdkInitializer())) {
      String trusted = kind == Assumption.Kind.TRUSTED_CLASS ? site.ownerName() : "";
      log.assume(new Assumptions.Met(kind, site, trusted, new Throwable()));
    }
  }

  @Override
  public boolean isInitializing() {
    return true;
  }

  @Override
  public Error unsupported(String what, Site site) {
    heap.spoil();
    return termination.refuse(what, site);
  }

  @Override
  public @Nullable LiveVariables arrive(@Nullable LiveVariables loop, Site site) {
    if (watchdog.hasExpired()) {
      heap.spoil();
      throw termination.fail(Loops.outOfTime(loop, site));
    }
    return null;
  }

  @Override
  public void after(ForeignCall call, @Nullable Object result) {
    if (result != null && !Transfer.isShared(result)) {
      for (Object operand : call.operands) {
        log.keep(operand == result ? null : operand); // The result may hold it.
      }
    }
  }
}
