package dev.lockfree.verify.explore.event;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.Slot;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The state of locks and threads, as variables. They are sequentially consistent under every model,
 * and order other accesses as acquire and release do.
 */
public final class Control extends Slot {
  public static final Control MONITOR = new Control(0, "monitor", true);

  /** A lock, a semaphore or a latch of the JDK's. */
  public static final Control SYNCHRONIZER = new Control(1, "state", true);

  /** Whether a thread is started or has ended, or who initialises a class. */
  public static final Control LIFE = new Control(2, "state", true);

  // Of a thread: its permit, its interrupt, an end to its wait, and what getState would say.
  public static final Control PERMIT = new Control(3, "permit", true);
  public static final Control INTERRUPT = new Control(4, "interrupt", true);
  public static final Control SIGNAL = new Control(5, "signal", true);
  public static final Control ACTIVITY = new Control(6, "state", true);

  /** An identity hash, or how many threads have been made. */
  public static final Control NUMBER = new Control(7, "number", false);

  public static final Control CLOCK = new Control(8, "clock", false);

  /** Stands for all of a foreign object's state. */
  public static final Control FOREIGN = new Control(9, "state", false);

  private static final int COUNT = 10;

  /** The target of an object's control variables. */
  public static class Holder {
    public final Object object;
    private @Nullable Object @Nullable [] values;

    public Holder(Object object) {
      this.object = object;
    }

    protected final void clearControls() {
      values = null;
    }
  }

  private final int ordinal;

  /** Whether memory models need to know of it. */
  public final boolean orders;

  private Control(int ordinal, String name, boolean orders) {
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
