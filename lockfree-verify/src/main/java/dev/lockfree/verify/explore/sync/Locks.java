package dev.lockfree.verify.explore.sync;

import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.naming.Names;
import org.jspecify.annotations.Nullable;

/** The hooks for monitors and for the JDK's synchronizers: passes each call to its primitive. */
public final class Locks implements Machine.Locks {
  /** Fair ones are stepped through, since their queues decide who goes next. */
  private static final ClassValue<Boolean> MODELLED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = Names.original(type.getName());
          return Names.isJdk(name)
              && (name.endsWith("$NonfairSync") || name.endsWith(".CountDownLatch$Sync"));
        }
      };

  /** The models, which many subjects never need. */
  private record Models(ReentrantLockModel lock, SemaphoreModel semaphore, Latch latch) {}

  private final Settings settings;
  private final Monitor monitor;
  private final WaitParts parts;
  private final WaitSets waitSets;
  private final VirtualClock clock;
  private final Slots slots;
  private final Precision precision;
  private final Fallback fallback;
  private @Nullable Models models;

  public Locks(
      Settings settings,
      Monitor monitor,
      WaitParts parts,
      WaitSets waitSets,
      VirtualClock clock,
      Slots slots,
      Precision precision,
      Fallback fallback) {
    this.settings = settings;
    this.monitor = monitor;
    this.parts = parts;
    this.waitSets = waitSets;
    this.clock = clock;
    this.slots = slots;
    this.precision = precision;
    this.fallback = fallback;
  }

  @Override
  public void monitorEnter(Object object, Site site) {
    monitor.enter(object, site);
  }

  @Override
  public void monitorExit(Object object, Site site) {
    monitor.exit(object, site);
  }

  @Override
  public boolean holdsLock(Object object) {
    return monitor.isHeld(object);
  }

  @Override
  public void monitorWait(Object object, long nanos, Site site) throws InterruptedException {
    monitor.await(object, nanos, site);
  }

  @Override
  public void monitorNotify(Object object, boolean all, Site site) {
    monitor.signal(object, all, site);
  }

  @Override
  public boolean isModelled(Object synchronizer) {
    return MODELLED.get(synchronizer.getClass()) && !precision.has(Detail.LOCK_INTERNALS);
  }

  @Override
  public @Nullable Object call(Object receiver, Object synchronizer, Object[] arguments, Site site)
      throws InterruptedException {
    SynchronizerCall call = new SynchronizerCall(receiver, synchronizer, arguments, site);
    String type = site.className;
    Object result;
    if (type.endsWith("ConditionObject")) {
      result = models().lock.callCondition(call);
    } else if (type.endsWith("Lock")) {
      result = models().lock.callLock(call);
    } else {
      result = type.endsWith("Latch") ? models().latch.call(call) : models().semaphore.call(call);
    }
    if (result == SynchronizerCall.UNMODELLED) {
      throw stepThroughInstead();
    }
    return result;
  }

  /** Starts the search again on the JDK's own code. */
  public Abort stepThroughInstead() {
    return fallback.restart();
  }

  private Models models() {
    if (models == null) {
      Acquisition acquisition = new Acquisition(parts);
      models =
          new Models(
              new ReentrantLockModel(
                  settings, parts, acquisition, waitSets, clock, new QueuedWriters(fallback)),
              new SemaphoreModel(acquisition, slots, parts.threads(), fallback),
              new Latch(acquisition, slots));
    }
    return models;
  }
}
