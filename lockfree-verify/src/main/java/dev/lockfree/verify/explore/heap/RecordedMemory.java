package dev.lockfree.verify.explore.heap;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Assumptions;
import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.explore.schedule.Activity;
import dev.lockfree.verify.explore.schedule.ControlledThread;
import dev.lockfree.verify.explore.schedule.Detail;
import dev.lockfree.verify.explore.schedule.Precision;
import dev.lockfree.verify.explore.schedule.Scheduler;
import dev.lockfree.verify.explore.schedule.Steps;
import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.explore.visibility.WeakMemory;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.hooks.Slots;
import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.memory.Mode;
import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** Memory while several threads run: an access that another could notice is a step. */
public final class RecordedMemory implements Machine.Memory {
  private static final Access DEPENDENT_READ =
      new Access(Access.Kind.GET, Mode.ACQUIRE, Mode.PLAIN);

  /** The parts that take a step. */
  public record Stepping(
      Settings settings, ThreadTable threads, Steps steps, Scheduler scheduler) {}

  private final Settings settings;
  private final ThreadTable threads;
  private final Steps steps;
  private final Scheduler scheduler;
  private final Heap heap;
  private final EscapeAnalysis escape;
  private final WriteObservers observers;
  private final @Nullable WeakMemory weak;
  private final Precision precision;
  private final Assumptions assumptions;
  private final SkippedReads skipped;

  public RecordedMemory(
      Stepping stepping,
      Heap heap,
      EscapeAnalysis escape,
      WriteObservers observers,
      @Nullable WeakMemory weak,
      Precision precision,
      Assumptions assumptions) {
    this.settings = stepping.settings;
    this.threads = stepping.threads;
    this.steps = stepping.steps;
    this.scheduler = stepping.scheduler;
    this.heap = heap;
    this.escape = escape;
    this.observers = observers;
    this.weak = weak;
    this.precision = precision;
    this.assumptions = assumptions;
    this.skipped = new SkippedReads(settings, assumptions);
  }

  /** To be called when the execution is over. */
  public void conclude() {
    skipped.conclude();
  }

  @Override
  public boolean watchesReads() {
    return true;
  }

  @Override
  public @Nullable Object read(
      @Nullable Object target, int index, @Nullable Object real, Site site) {
    Slot slot = site.slot(target);
    boolean outdated = heap.endForeignView();
    Event event = step(target, slot, index, reading(slot, site), null, null, site);
    return event != null ? event.found : outdated ? slot.get(target, index) : real;
  }

  @Override
  public long read(@Nullable Object target, int index, long real, Site site) {
    Slot slot = site.slot(target);
    boolean outdated = heap.endForeignView();
    Event event = step(target, slot, index, slot.reading(), null, null, site);
    if (event == null && !outdated) {
      return real;
    }
    return Slot.toBits(requireNonNull(event != null ? whole(event) : slot.get(target, index)));
  }

  /**
   * The JDK's concurrent classes promise happens-before, but some rely for it on a load through a
   * reference following the load of that reference. Java's model does not know of that, so is told.
   */
  private Access reading(Slot slot, Site site) {
    Access access = slot.reading();
    if (access != Access.READ
        || !site.isConcurrentJdk
        || slot.isFinal()
        || !(settings.memory() == MemoryModel.JAVA || (settings.raceFree() && weak == null))) {
      return access;
    }
    assumptions.trust(site.className, site);
    return DEPENDENT_READ;
  }

  /** Java may read a plain {@code long} or {@code double} in halves, from two writes (JLS 17.7). */
  private @Nullable Object whole(Event low) {
    if (weak == null || !low.at().slot.isWide() || !weak.mayTear(low)) {
      return low.found;
    }
    return low.withHighHalfOf(scheduler.take(low.step));
  }

  @Override
  public @Nullable Object write(
      @Nullable Object target, int index, @Nullable Object value, Site site) {
    return isUnwatched(target, site) ? value : write(target, site.slot(target), index, value, site);
  }

  @Override
  public long write(@Nullable Object target, int index, long bits, Site site) {
    if (isUnwatched(target, site)) {
      return bits;
    }
    Slot slot = site.slot(target);
    return Slot.toBits(requireNonNull(write(target, slot, index, slot.fromBits(bits), site)));
  }

  /** Whether a write concerns nobody, which is by far the most common case. */
  private boolean isUnwatched(@Nullable Object target, Site site) {
    ControlledThread self = threads.current();
    return !self.journal.isOpen()
        && heap.state(target).owner == self
        && !escape.recordsPrivate(target, true, site);
  }

  /** Returns the variable's latest value, which is another if this write lands before that. */
  private @Nullable Object write(
      @Nullable Object target, Slot slot, int index, @Nullable Object value, Site site) {
    heap.endForeignView();
    Event event = step(target, slot, index, slot.writing(), null, value, site);
    if (event == null) {
      heap.writeDirectly(threads.current(), target, slot, index, value);
    }
    return event == null || event.writesLatest() ? value : slot.get(target, index);
  }

  @Override
  public @Nullable Object access(
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site) {
    heap.endForeignView();
    Event event = step(target, slot, index, access, expected, operand, site);
    if (event != null) {
      return access.result(
          access.kind() == Access.Kind.GET ? whole(event) : event.found, event.writes);
    }
    Object found = slot.get(target, index);
    boolean writes = access.writes(slot, found, expected);
    if (writes) {
      heap.writeDirectly(threads.current(), target, slot, index, access.apply(found, operand));
    }
    return access.result(found, writes);
  }

  /** Takes the step for an access, or returns null if the caller is to act on real memory. */
  private @Nullable Event step(
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site) {
    boolean onlyReads = access.kind() == Access.Kind.GET;
    ObjectState state = heap.state(target);
    boolean isPrivate = escape.isPrivate(state);
    if (isPrivate && !escape.recordsPrivate(target, !onlyReads, site)) {
      return null;
    }
    Location location = heap.located(state, slot, index);
    if (onlyReads && !isPrivate && needsNoStep(target, slot, location)) {
      return null;
    } else if (location == null) {
      location = heap.locate(state, target, slot, index, observers.conflictsOf(slot));
    }
    Step step = steps.access(location, access, expected, operand, site);
    if (isPrivate && !onlyReads) {
      heap.journal(threads.current(), target, slot, index);
    }
    Event event = isPrivate ? scheduler.takeSilently(step) : scheduler.take(step);
    heap.commit(event);
    if (event.writes && !isPrivate) {
      if (!slot.isPrimitive() && event.written != null) {
        heap.share(event.written);
        if (weak != null) {
          heap.published(event.written, state);
        }
      }
      observers.wrote(target, slot, index);
    }
    return event;
  }

  /** Whether a read is of a final field that is set, or yet another in a long loop. */
  private boolean needsNoStep(@Nullable Object target, Slot slot, @Nullable Location location) {
    ControlledThread self = threads.current();
    Event latest = location == null ? null : location.latestOf(self.id);
    if (slot.isFinal() && (location == null || (latest != null && latest.writes))) {
      Object value = slot.get(target, 0);
      if (weak != null && value != null && !slot.isPrimitive()) {
        weak.followedFinal(self.id, target == null ? Heap.GLOBAL : target, value);
      }
      return !slot.isDefault(value) && !precision.has(Detail.NO_SHORTCUTS);
    }
    if (latest != null
        && self.activity.idleRounds() > Activity.RECORDED_ROUNDS
        && slot.same(latest.seen(), latest.at().value())) {
      self.activity.accessed();
      skipped.add(latest, self.activity.idleLoop());
      return true;
    }
    return false;
  }

  @Override
  public boolean ignores(Object array, boolean writes) {
    ControlledThread self = threads.current();
    if (heap.state(array).owner != self || escape.recordsPrivate(array, true, Steps.NOWHERE)) {
      return false;
    } else if (writes) {
      heap.journal(self, array, null, 0);
    }
    return true;
  }

  @Override
  public void allocated(Object object) {
    // A foreign superclass may hand the object to anybody.
    boolean confined =
        !precision.has(Detail.NO_ESCAPE_ANALYSIS)
            && (!(object instanceof Shadowed)
                || (!(object instanceof Thread) && heap.fieldsOf(object) != null));
    heap.born(object, confined ? threads.current() : null);
    if (!confined && object instanceof Shadowed) {
      heap.shareContents(object);
    }
  }

  @Override
  public void filled(Object object, Site site) {
    allocated(object);
    if (!escape.recordsPrivate(object, true, site)) {
      return;
    } else if (object.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        writeAgain(object, Slots.ofArray(object), i, site);
      }
      return;
    }
    Slot[] fields = heap.fieldsOf(object);
    for (int i = 0; fields != null && i < fields.length; i++) {
      if (!fields[i].isFinal()) {
        writeAgain(object, fields[i], 0, site);
      }
    }
  }

  /** Records the write that gave a new object's variable its value. */
  private void writeAgain(Object object, Slot slot, int index, Site site) {
    Object value = slot.get(object, index);
    if (!slot.isDefault(value)) {
      slot.set(object, index, slot.defaultValue());
      access(object, slot, index, Access.WRITE, null, value, site);
    }
  }

  @Override
  public void freeze(Object object, Site site) {
    if (weak == null) {
      return;
    } else if (settings.memory() == MemoryModel.ARM) {
      fence(Fence.STORE_STORE, site);
    }
    if (!heap.state(object).hasEscapedEarly) {
      weak.freeze(threads.current().id, object);
    }
  }

  @Override
  public void captured(Object holder, Object value, Site site) {
    heap.share(value);
    if (weak != null) {
      freeze(holder, site);
      weak.holds(holder, value);
    }
  }

  @Override
  public void fence(Fence fence, Site site) {
    scheduler.takeSilently(steps.marker(Step.Type.FENCE, site, fence));
  }
}
