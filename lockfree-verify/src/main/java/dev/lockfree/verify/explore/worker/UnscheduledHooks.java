package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.heap.Actions;
import dev.lockfree.verify.explore.heap.ObjectState;
import dev.lockfree.verify.explore.sync.ThreadLocals;
import dev.lockfree.verify.explore.sync.Threads;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.ForeignCall;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The hooks of code that runs outside the execution, as one instant. It takes no step and holds
 * every monitor, and nobody can wake or interrupt it.
 */
abstract class UnscheduledHooks
    implements Actions,
        Machine.Threads,
        Machine.Parking,
        Machine.ThreadLocals,
        Machine.Locks,
        Machine.Environment,
        Machine.Loops,
        Machine.Foreign {
  private final Threads threads;
  private final ThreadLocals locals;

  UnscheduledHooks(Threads threads, ThreadLocals locals) {
    this.threads = threads;
    this.locals = locals;
  }

  /** The code would wait, or start a thread. */
  abstract Error cannotWait(Site site);

  /** Called first by each hook that would have been a step. */
  void beforeAction() {}

  final Machine machine(Machine.Memory memory, Machine.Classes classes) {
    return new Machine(memory, this, this, this, this, this, this, classes, this);
  }

  // Actions.

  @Override
  public final @Nullable Object transition(
      ObjectState target,
      SyncSlot slot,
      Access access,
      Transition transition,
      @Nullable Wait wait,
      Site site) {
    beforeAction();
    if (wait != null && !transition.allows(slot.get(target, 0))) {
      throw cannotWait(site);
    }
    return Actions.applyAtOnce(target, slot, transition);
  }

  @Override
  public final @Nullable Event mark(Step.Type type, Site site, @Nullable Object operand) {
    beforeAction();
    return null;
  }

  @Override
  public final boolean sleep(long nanos, Wait wait, Site site) {
    return false;
  }

  @Override
  public final void beforeStart(Site site) {
    throw cannotWait(site);
  }

  // Threads.

  @Override
  public final Thread current() {
    return threads.current();
  }

  @Override
  public final void created(
      Thread thread, boolean named, boolean inherits, @Nullable Runnable task, Site site) {
    threads.inheritAttributes(thread, inherits, task);
  }

  @Override
  public final void start(Thread thread, Site site) {
    throw cannotWait(site);
  }

  @Override
  public final void join(Thread thread, long nanos, Site site) {
    if (isAlive(thread, site)) {
      throw cannotWait(site);
    }
  }

  @Override
  public final boolean isAlive(Thread thread, Site site) {
    return threads.isAlive(thread, site);
  }

  @Override
  public final Thread.State state(Thread thread, Site site) {
    return threads.life(thread, site);
  }

  @Override
  public final long id(Thread thread) {
    return threads.id(thread);
  }

  @Override
  public final void idle(boolean idle) {}

  @Override
  public final List<Thread> alive(Site site) {
    return threads.alive(site);
  }

  @Override
  public final boolean hasEnded(Thread thread, Site site) {
    return threads.hasEnded(thread, site);
  }

  @Override
  public final boolean wasStarted(Thread thread) {
    return threads.wasStarted(thread);
  }

  @Override
  public final void submitTask(Object task, Site site) {}

  @Override
  public final void beginTask(Object task, Site site) {}

  @Override
  public final Error unhandled(Throwable thrown) {
    return threads.unhandled(thrown);
  }

  @Override
  public final Error exit(Site site) {
    return unsupported("calls System.exit", site);
  }

  // Parking.

  @Override
  public final void interrupt(Thread thread, Site site) {}

  @Override
  public final boolean isInterrupted(Thread thread, boolean clear, Site site) {
    beforeAction();
    return false;
  }

  @Override
  public final void park(long nanos, Site site) {
    beforeAction();
    if (nanos == Machine.FOREVER) {
      throw cannotWait(site);
    }
  }

  @Override
  public final void unpark(Thread thread, Site site) {}

  @Override
  public final void sleep(long nanos, Site site) {
    beforeAction();
  }

  // Thread-local values.

  @Override
  public final @Nullable Object get(@Nullable Thread thread, Object key) {
    return locals.get(thread, key);
  }

  @Override
  public final void set(@Nullable Thread thread, Object key, @Nullable Object value) {
    locals.setOwn(thread, key, value);
  }

  // Monitors.

  @Override
  public void monitorEnter(Object monitor, Site site) {
    beforeAction();
  }

  @Override
  public final void monitorExit(Object monitor, Site site) {}

  @Override
  public final boolean holdsLock(Object monitor) {
    return true;
  }

  @Override
  public final void monitorWait(Object monitor, long nanos, Site site) {
    throw cannotWait(site);
  }

  @Override
  public final void monitorNotify(Object monitor, boolean all, Site site) {}

  // The rest.

  @Override
  public final void print(byte[] bytes, int offset, int length) {}

  @Override
  public final void collected(LiveVariables loop) {}

  @Override
  public final void before(ForeignCall call) {
    beforeAction();
  }

  @Override
  public final void field(Object target, boolean writes, Site site) {
    beforeAction();
  }

  @Override
  public void after(ForeignCall call, @Nullable Object result) {}
}
