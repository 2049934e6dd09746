package dev.lockfree.verify.explore.runtime;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Event;
import dev.lockfree.verify.explore.event.Location;
import dev.lockfree.verify.explore.event.Step;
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
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns accesses to fields and elements into steps, where another thread could notice them. */
final class Accesses implements Machine.Memory {
  /** The first writes of a longer private array are not recorded, even for a weak model. */
  private static final int MAX_SILENT_ELEMENTS = 1024;

  private static final Access DEPENDENT_READ =
      new Access(Access.Kind.GET, Mode.ACQUIRE, Mode.PLAIN);

  private final Engine engine;

  Accesses(Engine engine) {
    this.engine = engine;
  }

  @Override
  public boolean watchesReads() {
    Execution run = engine.execution();
    return run.mode() != Execution.Mode.ALONE || run.current().progress.isJournaling();
  }

  @Override
  public @Nullable Object read(
      @Nullable Object target, int index, @Nullable Object real, Site site) {
    Slot slot = site.slot(target);
    boolean displaced = engine.heap.isDisplaced();
    Event event = step(target, slot, index, reading(slot, site), null, null, site);
    return event != null ? event.found : displaced ? slot.get(target, index) : real;
  }

  @Override
  public long read(@Nullable Object target, int index, long real, Site site) {
    Slot slot = site.slot(target);
    boolean displaced = engine.heap.isDisplaced();
    Event event = step(target, slot, index, reading(slot, site), null, null, site);
    if (event == null && !displaced) {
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
    if (access != Access.READ || !site.isConcurrentJdk || slot.isPrimitive() || slot.isFinal()) {
      return access;
    }
    Settings settings = engine.execution().settings;
    return settings.memory() == MemoryModel.JAVA || (settings.raceFree() && !settings.isWeak())
        ? DEPENDENT_READ
        : access;
  }

  /** Java may read a plain {@code long} or {@code double} in halves, from two writes (JLS 17.7). */
  private @Nullable Object whole(Event low) {
    Execution run = engine.execution();
    Location at = low.at();
    if (run.weak == null || !at.slot.isWide() || !run.weak.mayTear(low)) {
      return low.found;
    }
    Event high = run.take(low.step, null);
    long mask = 0xFFFFFFFFL;
    return at.slot.fromBits(
        (Slot.toBits(requireNonNull(high.found)) & ~mask)
            | (Slot.toBits(requireNonNull(low.found)) & mask));
  }

  @Override
  public @Nullable Object write(
      @Nullable Object target, int index, @Nullable Object value, Site site) {
    return isUnwatched(target) ? value : announced(target, site.slot(target), index, value, site);
  }

  @Override
  public long write(@Nullable Object target, int index, long bits, Site site) {
    if (isUnwatched(target)) {
      return bits;
    }
    Slot slot = site.slot(target);
    return Slot.toBits(requireNonNull(announced(target, slot, index, slot.fromBits(bits), site)));
  }

  /** Whether a write concerns nobody, which is by far the most common case. */
  private boolean isUnwatched(@Nullable Object target) {
    Execution run = engine.execution();
    if (run.current().progress.isJournaling()) {
      return false;
    } else if (run.mode() == Execution.Mode.ALONE) {
      return !engine.observer.isWatching() && !engine.heap.isPersistent(target);
    } else if (run.mode() != Execution.Mode.RECORDING || recordsPrivate(run, target, true)) {
      return false;
    }
    return engine.heap.shadow(target).owner == run.current();
  }

  @Override
  public boolean ignores(Object array, boolean writes) {
    Execution run = engine.execution();
    Progress progress = run.current().progress;
    if (run.isRecording()) {
      if (engine.heap.shadow(array).owner != run.current() || recordsPrivate(run, array, true)) {
        return false;
      }
    } else if (run.isSuspended()
        || engine.observer.isWatching()
        || engine.heap.isPersistent(array)) {
      return false;
    } else {
      progress.looked();
    }
    if (writes) {
      progress.journal(engine.heap, array, null, 0);
    }
    return true;
  }

  /** Returns what the code is to store, just after this. */
  private @Nullable Object announced(
      @Nullable Object target, Slot slot, int index, @Nullable Object value, Site site) {
    Event event = step(target, slot, index, slot.writing(), null, value, site);
    if (event == null) {
      writeDirectly(target, slot, index, value);
    } else if (event.choice >= 2) {
      return slot.get(target, index); // It lands before the latest write.
    }
    return value;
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
    Event event = step(target, slot, index, access, expected, operand, site);
    if (event != null) {
      return access.result(
          access.kind() == Access.Kind.GET ? whole(event) : event.found, event.writes);
    }
    Object found = slot.get(target, index);
    boolean writes = access.writes(slot, found, expected);
    if (writes) {
      writeDirectly(target, slot, index, access.apply(found, operand));
    }
    return access.result(found, writes);
  }

  private void writeDirectly(
      @Nullable Object target, Slot slot, int index, @Nullable Object value) {
    Execution run = engine.execution();
    if (run.mode() == Execution.Mode.INITIALIZING) {
      engine.initializers.write(target, slot, index, value);
    } else {
      if (engine.heap.isPersistent(target)) {
        engine.heap.undoLog().add(target, slot, index);
      }
      if (run.mode() != Execution.Mode.OBSERVING) {
        run.current().progress.journal(engine.heap, target, slot, index);
      }
    }
    slot.set(target, index, value);
    if (run.mode() == Execution.Mode.ALONE) {
      wrote(target, slot, index);
    }
  }

  private void wrote(@Nullable Object target, Slot slot, int index) {
    engine.initializers.overwritten(target, slot, index);
    engine.observer.wrote(slot);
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
    Execution run = engine.execution();
    boolean onlyReads = access.kind() == Access.Kind.GET;
    if (!run.isRecording()) {
      switch (run.mode()) {
        case INITIALIZING -> engine.initializers.read(target, slot, index, access);
        case OBSERVING -> engine.observer.read(slot);
        default -> run.current().progress.looked();
      }
      return null;
    }
    Heap heap = engine.heap;
    heap.restore();
    Shadow shadow = heap.shadow(target);
    boolean isPrivate = isPrivate(shadow);
    if (isPrivate && !recordsPrivate(run, target, !onlyReads)) {
      return null;
    }
    Location location = heap.located(shadow, slot, index);
    if (onlyReads && !isPrivate && isSettled(shadow, target, slot, location)) {
      return null;
    }
    location =
        location != null
            ? location
            : heap.locate(shadow, target, slot, index, engine.observer.conflictsOf(slot));
    Step step = run.steps.access(location, access, expected, operand, null, false, site);
    if (isPrivate) {
      if (!onlyReads) {
        run.current().progress.journal(heap, target, slot, index);
      }
      return run.takeSilently(step);
    }
    Event event = run.take(step, null);
    if (event.writes) {
      heap.share(slot.isPrimitive() ? null : event.written);
      wrote(target, slot, index);
    }
    return event;
  }

  /** Whether only the running thread can reach an object. Escape analysis checks itself here. */
  boolean isPrivate(Shadow shadow) {
    if (shadow.owner != null && shadow.owner != engine.execution().current()) {
      engine.require(Refinement.NO_ESCAPE_ANALYSIS);
    }
    return shadow.owner != null;
  }

  /** A thread that finds the object through a race could miss such a write, or race with it. */
  static boolean recordsPrivate(Execution run, @Nullable Object target, boolean writes) {
    if (!run.settings.raceFree() && !(writes && run.weak != null)) {
      return false;
    } else if (isLongArray(target)) {
      run.markIncomplete();
      return false;
    }
    return true;
  }

  private static boolean isLongArray(@Nullable Object target) {
    return target != null
        && target.getClass().isArray()
        && Array.getLength(target) > MAX_SILENT_ELEMENTS;
  }

  /** Whether a read needs no step: of a final field that is set, or yet again in a long loop. */
  private boolean isSettled(
      Shadow shadow, @Nullable Object target, Slot slot, @Nullable Location location) {
    Execution run = engine.execution();
    ControlledThread self = run.current();
    Event latest = location == null ? null : location.latestOf(self.id);
    if (slot.isFinal() && (location == null || (latest != null && latest.writes))) {
      Object value = slot.get(target, 0);
      if (run.weak != null && value != null && !slot.isPrimitive()) {
        run.weak.followed(self.id, shadow, slot, value);
      }
      return !slot.isDefault(value) && !engine.has(Refinement.NO_SHORTCUTS);
    }
    if (latest != null
        && self.progress.isHurried()
        && slot.same(latest.seen(), latest.at().value())) {
      self.progress.looked();
      run.markIncomplete();
      return true;
    }
    return false;
  }

  @Override
  public void allocated(Object object) {
    Execution run = engine.execution();
    if (run.mode() == Execution.Mode.RECORDING) {
      // A foreign superclass may hand the object to anybody.
      boolean confined =
          !engine.has(Refinement.NO_ESCAPE_ANALYSIS)
              && (!(object instanceof Shadowed shadowed) || canTrack(shadowed));
      engine.heap.born(object, confined ? run.current() : null);
      if (!confined && object instanceof Shadowed) {
        List<Object> contents = new ArrayList<>();
        engine.heap.addContents(object, contents);
        contents.forEach(engine.heap::share);
      }
    } else if (run.mode() == Execution.Mode.INITIALIZING && object instanceof Shadowed) {
      engine.initializers.keep(object);
    } else if (run.mode() == Execution.Mode.ALONE
        && (run.current().progress.isJournaling() || isLongArray(object))) {
      // The heap is quick to find an object again, but not to find that it does not know one.
      engine.heap.born(object, null);
    }
  }

  private boolean canTrack(Shadowed object) {
    return !(object instanceof Thread)
        && engine.heap.sandbox.slots().instanceFields(object.getClass()) != null;
  }

  @Override
  public void filled(Object object, Site site) {
    allocated(object);
    Execution run = engine.execution();
    if (!run.isRecording() || !recordsPrivate(run, object, true)) {
      return;
    } else if (object.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(object); i++) {
        writeAgain(object, Slots.ofArray(object), i, site);
      }
      return;
    }
    Slot[] fields = engine.heap.sandbox.slots().instanceFields(object.getClass());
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
    Execution run = engine.execution();
    if (run.weak != null && run.isRecording()) {
      Shadow shadow = engine.heap.shadow(object);
      if (run.settings.memory() == MemoryModel.ARM) {
        run.takeSilently(run.steps.marker(Step.Type.FENCE, site, Fence.STORE_STORE));
      }
      run.weak.freeze(run.current().id, shadow);
    }
  }

  @Override
  public void captured(Object holder, Object value, Site site) {
    Execution run = engine.execution();
    if (run.mode() == Execution.Mode.INITIALIZING) {
      engine.initializers.keep(value);
    } else if (run.isRecording()) {
      engine.heap.share(value);
      if (run.weak != null) {
        freeze(holder, site);
        run.weak.holds(engine.heap.shadow(holder), value);
      }
    }
  }

  @Override
  public void fence(Fence fence, Site site) {
    Execution run = engine.execution();
    if (run.isRecording()) {
      run.takeSilently(run.steps.marker(Step.Type.FENCE, site, fence));
    }
  }
}
