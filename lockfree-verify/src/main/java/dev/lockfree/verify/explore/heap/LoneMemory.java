package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.explore.schedule.ThreadTable;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** Memory while a thread is alone. Only what must be undone, or is watched, is noted. */
public final class LoneMemory extends UnrecordedMemory {
  private final ThreadTable threads;
  private final Heap heap;
  private final WriteObservers observers;

  public LoneMemory(ThreadTable threads, Heap heap, WriteObservers observers) {
    this.threads = threads;
    this.heap = heap;
    this.observers = observers;
  }

  @Override
  public boolean watchesReads() {
    return threads.current().journal.isOpen();
  }

  @Override
  protected void accessing(
      @Nullable Object target, Slot slot, int index, Access access, Site site) {
    threads.current().activity.accessed();
  }

  @Override
  protected void store(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    heap.writeDirectly(threads.current(), target, slot, index, value);
    observers.wrote(target, slot, index);
  }

  @Override
  protected boolean isUnwatched(@Nullable Object target) {
    return !threads.current().journal.isOpen() && isTransient(target);
  }

  private boolean isTransient(@Nullable Object target) {
    return !observers.watchpoints().isWatching() && !heap.isPersistent(target);
  }

  @Override
  public boolean ignores(Object array, boolean writes) {
    if (!isTransient(array)) {
      return false;
    }
    threads.current().activity.accessed();
    if (writes) {
      heap.journal(threads.current(), array, null, 0);
    }
    return true;
  }

  @Override
  public void allocated(Object object) {
    // The heap is quick to find an object again, but not to find that it does not know one.
    if (threads.current().journal.isOpen() || EscapeAnalysis.isLongArray(object)) {
      heap.born(object, null);
    }
  }
}
