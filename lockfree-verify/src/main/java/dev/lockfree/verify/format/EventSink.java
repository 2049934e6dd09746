package dev.lockfree.verify.format;

import org.jspecify.annotations.Nullable;

/** Takes the events of a file in order, whichever format they came in. */
interface EventSink {
  /**
   * Takes one event. Its value may be {@link Unreadable}, {@link Absent} or {@link Unfinished}, and
   * it may name no operation.
   */
  void add(
      int line,
      @Nullable Object process,
      @Nullable Object type,
      @Nullable Object operation,
      @Nullable Object key,
      @Nullable Object value)
      throws FormatException;
}
