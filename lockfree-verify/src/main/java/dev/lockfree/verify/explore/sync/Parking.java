package dev.lockfree.verify.explore.sync;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.SyncSlot;
import dev.lockfree.verify.explore.event.Transition;
import dev.lockfree.verify.explore.event.Wait;
import dev.lockfree.verify.explore.schedule.ThreadIdentity;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code LockSupport}, and the hooks for what else ends or begins a thread's own wait. */
public final class Parking implements Machine.Parking {
  /** Takes the permit. Where a lock's own code parks, its blocker says who holds that lock. */
  private final class Park implements Transition {
    private final ThreadIdentity parker = threads.self();

    @Override
    public boolean allows(@Nullable Object state) {
      return state != null;
    }

    @Override
    public @Nullable Object apply(@Nullable Object state) {
      return null;
    }

    @Override
    public String verb() {
      return "park";
    }

    @Override
    public List<Thread> holders(@Nullable Object state) {
      Object blocker = locals.of(parker, requireNonNull(slots.find(Thread.class, "parkBlocker")));
      Slot field = blocker == null ? null : slots.find(blocker.getClass(), "exclusiveOwnerThread");
      return field != null && field.get(blocker, 0) instanceof Thread owner
          ? List.of(owner)
          : List.of();
    }
  }

  private final SyncVariables variables;
  private final ThreadTable threads;
  private final Waits waits;
  private final Permits permits;
  private final Interrupts interrupts;
  private final WaitSets waitSets;
  private final Sleeps sleeps;
  private final ThreadLocals locals;
  private final Slots slots;

  public Parking(WaitParts parts, WaitSets waitSets, ThreadLocals locals, Slots slots) {
    this.variables = parts.variables();
    this.threads = parts.threads();
    this.waits = parts.waits();
    this.permits = parts.permits();
    this.interrupts = parts.interrupts();
    this.sleeps = parts.sleeps();
    this.waitSets = waitSets;
    this.locals = locals;
    this.slots = slots;
  }

  @Override
  public void park(long nanos, Site site) {
    Thread self = threads.self().thread;
    if (nanos < 0 || interrupts.test(self, false, site)) {
      variables.apply(self, SyncSlot.PERMIT, SyncVariables.ACQUIRE, new Park(), site);
    } else if (!waits.wakesSpuriously(site)) {
      Wait wait = waits.of("an unpark", null, false, nanos);
      if (waits.await(self, SyncSlot.PERMIT, SyncVariables.ACQUIRE, new Park(), wait, site)
          != null) {
        permits.taken();
      }
    }
  }

  @Override
  public void unpark(Thread thread, Site site) {
    permits.unpark(thread, site);
  }

  @Override
  public void interrupt(Thread thread, Site site) {
    interrupts.set(thread, "interrupt", site);
    waitSets.interrupt(thread, site);
    permits.interrupt(thread, site);
  }

  @Override
  public boolean isInterrupted(Thread thread, boolean clear, Site site) {
    return interrupts.ask(thread, clear, site);
  }

  @Override
  public void sleep(long nanos, Site site) throws InterruptedException {
    sleeps.sleep(nanos, site);
  }
}
