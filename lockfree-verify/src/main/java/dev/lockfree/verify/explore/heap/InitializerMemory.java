package dev.lockfree.verify.explore.heap;

import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.Shadowed;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/** Memory while a static initialiser runs once for all executions. What it makes outlives them. */
public final class InitializerMemory extends UnrecordedMemory {
  private final InitializerLog log;

  public InitializerMemory(InitializerLog log) {
    this.log = log;
  }

  @Override
  protected void accessing(
      @Nullable Object target, Slot slot, int index, Access access, Site site) {
    log.accessing(target, slot, index, access, site);
  }

  @Override
  protected void store(@Nullable Object target, Slot slot, int index, @Nullable Object value) {
    log.writing(target, slot, index, value);
    slot.set(target, index, value);
  }

  @Override
  public void allocated(Object object) {
    if (object instanceof Shadowed) {
      log.keep(object);
    }
  }

  @Override
  public void captured(Object holder, Object value, Site site) {
    log.keep(value);
  }
}
