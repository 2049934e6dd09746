package dev.lockfree.verify.memory;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A map from small numbers: those of threads, variables or events. */
final class Table<T> {
  private static final Object[] EMPTY = {};

  private @Nullable Object[] values = EMPTY;

  @SuppressWarnings("unchecked") // Only put stores anything.
  @Nullable T find(int key) {
    return key < values.length ? (T) values[key] : null;
  }

  T get(int key) {
    return requireNonNull(find(key));
  }

  T getOrPut(int key, Supplier<T> initial) {
    T known = find(key);
    return known != null ? known : put(key, initial.get());
  }

  /** Returns the new value. */
  T put(int key, T value) {
    if (key >= values.length) {
      values = Arrays.copyOf(values, Math.max(8, 2 * key));
    }
    values[key] = value;
    return value;
  }
}
