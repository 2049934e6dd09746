package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import dev.lockfree.verify.memory.Fence;
import org.jspecify.annotations.Nullable;

/** Memory where no other thread runs: every access acts at once, and leaves no event. */
public abstract class UnrecordedMemory implements Machine.Memory {
  /** An access is about to be made. */
  protected abstract void accessing(
      @Nullable Object target, Slot slot, int index, Access access, Site site);

  /** Writes real memory. */
  protected abstract void store(
      @Nullable Object target, Slot slot, int index, @Nullable Object value);

  /** Whether a write to an object concerns nobody. */
  protected boolean isUnwatched(@Nullable Object target) {
    return false;
  }

  @Override
  public boolean watchesReads() {
    return true;
  }

  @Override
  public final @Nullable Object read(
      @Nullable Object target, int index, @Nullable Object real, Site site) {
    accessing(target, site.slot(target), index, Access.READ, site);
    return real;
  }

  @Override
  public final long read(@Nullable Object target, int index, long real, Site site) {
    accessing(target, site.slot(target), index, Access.READ, site);
    return real;
  }

  @Override
  public final @Nullable Object write(
      @Nullable Object target, int index, @Nullable Object value, Site site) {
    if (!isUnwatched(target)) {
      write(target, site.slot(target), index, value, site);
    }
    return value;
  }

  @Override
  public final long write(@Nullable Object target, int index, long bits, Site site) {
    if (!isUnwatched(target)) {
      Slot slot = site.slot(target);
      write(target, slot, index, slot.fromBits(bits), site);
    }
    return bits;
  }

  private void write(
      @Nullable Object target, Slot slot, int index, @Nullable Object value, Site site) {
    accessing(target, slot, index, Access.WRITE, site);
    store(target, slot, index, value);
  }

  @Override
  public final @Nullable Object access(
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site) {
    accessing(target, slot, index, access, site);
    Object found = slot.get(target, index);
    boolean writes = access.writes(slot, found, expected);
    if (writes) {
      store(target, slot, index, access.apply(found, operand));
    }
    return access.result(found, writes);
  }

  @Override
  public boolean ignores(Object array, boolean writes) {
    return false;
  }

  @Override
  public void allocated(Object object) {}

  @Override
  public final void filled(Object object, Site site) {
    allocated(object);
  }

  @Override
  public final void freeze(Object object, Site site) {}

  @Override
  public void captured(Object holder, Object value, Site site) {}

  @Override
  public final void fence(Fence fence, Site site) {}
}
