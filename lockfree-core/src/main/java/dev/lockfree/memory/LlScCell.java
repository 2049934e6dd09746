package dev.lockfree.memory;

import static java.util.Objects.requireNonNull;

import dev.lockfree.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A load-linked/store-conditional cell: a store succeeds only if there has been no other since the
 * load, even one that put the same value back.
 *
 * <p>Each store installs a new {@link Link}, and the collector reuses none that a thread still
 * holds. So there is no counter to wrap and no spurious failure, at the price of one small object a
 * store. Every method is wait-free, with the ordering of a volatile access.
 *
 * @param <E> the type of the value, which is never null
 */
public final class LlScCell<E> {
  private static final VarHandle CURRENT =
      Handles.field(MethodHandles.lookup(), LlScCell.class, "current", Link.class);

  private volatile Link<E> current;

  /**
   * What one load saw.
   *
   * @param <E> the type of the value
   */
  public static final class Link<E> {
    private final E value;

    private Link(E value) {
      this.value = requireNonNull(value, "value");
    }

    /** Returns the value that was loaded. */
    public E value() {
      return value;
    }
  }

  /** Makes a cell that holds {@code initial}. */
  public LlScCell(E initial) {
    current = new Link<>(initial);
  }

  /** Returns the current value. */
  public E get() {
    return current.value;
  }

  /** Stores a value whatever the cell holds, which breaks every link. */
  public void set(E value) {
    current = new Link<>(value);
  }

  /** Returns the current value with a link, which any thread may use. */
  public Link<E> loadLinked() {
    return current;
  }

  /** Returns whether {@code link} came from this cell, with no store since. */
  public boolean validate(Link<E> link) {
    return current == requireNonNull(link, "link");
  }

  /** Stores {@code value} if {@code link} is still valid, and returns whether it did. */
  public boolean storeConditional(Link<E> link, E value) {
    return CURRENT.compareAndSet(this, requireNonNull(link, "link"), new Link<>(value));
  }
}
