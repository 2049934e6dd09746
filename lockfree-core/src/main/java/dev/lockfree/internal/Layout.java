package dev.lockfree.internal;

import org.jspecify.annotations.Nullable;

/** The superclasses that give a {@link Cell} its layout. */
public final class Layout {
  private Layout() {}

  /** A cache line of padding. The int fills the gap after the header, where a field could hide. */
  @SuppressWarnings("unused")
  abstract static class Before {
    private int gap;
    private long before0, before1, before2, before3, before4, before5, before6, before7;
  }

  /**
   * The contents of a cell.
   *
   * @param <T> the type of the reference
   */
  public abstract static class Fields<T extends @Nullable Object> extends Before {
    public volatile T reference;
    public volatile long number;

    /** For a cell that one thread owns: a value that only that thread reads or writes. */
    public long local;

    Fields(T reference, long number) {
      this.reference = reference;
      this.number = number;
    }
  }
}
