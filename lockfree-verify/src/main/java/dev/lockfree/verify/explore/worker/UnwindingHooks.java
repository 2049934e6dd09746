package dev.lockfree.verify.explore.worker;

import dev.lockfree.verify.explore.heap.UnrecordedMemory;
import dev.lockfree.verify.explore.sync.Environment;
import dev.lockfree.verify.hooks.Abort;
import dev.lockfree.verify.hooks.Access;
import dev.lockfree.verify.hooks.LiveVariables;
import dev.lockfree.verify.hooks.Machine;
import dev.lockfree.verify.hooks.Site;
import dev.lockfree.verify.hooks.Slot;
import org.jspecify.annotations.Nullable;

/**
 * The hooks of an execution that is over. Each unwinds its thread, but for those that a handler
 * calls on the way, and those that only ask what code outside any execution may ask too.
 */
final class UnwindingHooks extends UnscheduledHooks {
  /** Every access unwinds. */
  static final Machine.Memory MEMORY =
      new UnrecordedMemory() {
        @Override
        protected void accessing(
            @Nullable Object target, Slot slot, int index, Access access, Site site) {
          throw Abort.INSTANCE;
        }

        @Override
        protected void store(
            @Nullable Object target, Slot slot, int index, @Nullable Object value) {
          throw Abort.INSTANCE;
        }
      };

  private final Environment environment;

  UnwindingHooks(Synchronization sync) {
    super(sync.threads, sync.locals);
    this.environment = sync.environment;
  }

  @Override
  void beforeAction() {
    throw Abort.INSTANCE;
  }

  @Override
  Error cannotWait(Site site) {
    return Abort.INSTANCE;
  }

  @Override
  public boolean isModelled(Object synchronizer) {
    throw Abort.INSTANCE;
  }

  @Override
  public @Nullable Object call(
      Object receiver, Object synchronizer, Object[] arguments, Site site) {
    throw Abort.INSTANCE;
  }

  @Override
  public long nanoTime(Site site) {
    throw Abort.INSTANCE;
  }

  @Override
  public long random() {
    throw Abort.INSTANCE;
  }

  @Override
  public int identityHash(Object object) {
    Integer given = environment.givenHash(object);
    if (given == null) {
      throw Abort.INSTANCE;
    }
    return given;
  }

  @Override
  public void assume(Site site) {}

  @Override
  public boolean isInitializing() {
    return false;
  }

  @Override
  public Error unsupported(String what, Site site) {
    return Abort.INSTANCE;
  }

  @Override
  public @Nullable LiveVariables arrive(@Nullable LiveVariables loop, Site site) {
    throw Abort.INSTANCE;
  }
}
