package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Slot;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of locks and threads, as variables. They are sequentially consistent under every model,
 * and order other accesses as acquire and release do. One primitive owns each of them.
 */
public final class SyncSlot extends Slot {
  public static final SyncSlot MONITOR = new SyncSlot(0, "monitor", true);

  /** A lock, a semaphore or a latch of the JDK's. */
  public static final SyncSlot SYNCHRONIZER = new SyncSlot(1, "state", true);

  /** Whether a thread is started or has ended, or who initialises a class. */
  public static final SyncSlot LIFE = new SyncSlot(2, "state", true);

  // Of a thread: its permit, its interrupt, an end to its wait, and what getState would say.
  public static final SyncSlot PERMIT = new SyncSlot(3, "permit", true);
  public static final SyncSlot INTERRUPT = new SyncSlot(4, "interrupt", true);
  public static final SyncSlot SIGNAL = new SyncSlot(5, "signal", true);
  public static final SyncSlot THREAD_STATE = new SyncSlot(6, "state", true);

  /** An identity hash, or how many threads have been made. */
  public static final SyncSlot NUMBER = new SyncSlot(7, "number", false);

  public static final SyncSlot CLOCK = new SyncSlot(8, "clock", false);

  /** Stands for all of a foreign object's state. */
  public static final SyncSlot FOREIGN = new SyncSlot(9, "state", false);

  private static final int COUNT = 10;

  /** The target of one object's variables of this kind. */
  public static class Holder {
    public final Object object;
    private @Nullable Object @Nullable [] values;

    public Holder(Object object) {
      this.object = object;
    }

    protected final void clearValues() {
      values = null;
    }
  }

  private final int ordinal;

  /** Whether memory models need to know of it. */
  public final boolean orders;

  private SyncSlot(int ordinal, String name, boolean orders) {
    super(name, "", Object.class, 0);
    this.ordinal = ordinal;
    this.orders = orders;
  }

  @Override
  public @Nullable Object get(@Nullable Object target, int index) {
    @Nullable Object[] values = ((Holder) requireNonNull(target)).values;
    return values == null ? null : values[ordinal];
  }

  @Override
  public void set(@Nullable Object target, int index, @Nullable Object value) {
    Holder holder = (Holder) requireNonNull(target);
    holder.values = holder.values == null ? new Object[COUNT] : holder.values;
    holder.values[ordinal] = value;
  }

  @Override
  public boolean same(@Nullable Object a, @Nullable Object b) {
    return Objects.equals(a, b);
  }
}
