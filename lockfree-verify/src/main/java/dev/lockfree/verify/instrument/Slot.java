package dev.lockfree.verify.instrument;

import org.jspecify.annotations.Nullable;

/**
 * A field, or the elements of one kind of array. With a target (null for a static field) and an
 * index (0 for a field) it names a variable. A field has one instance however it is reached: by
 * bytecode, a handle, an updater, {@code Unsafe} or reflection.
 */
public interface Slot {
  /** Returns the field's name, or the empty string for array elements. */
  String name();

  /** Returns the original binary name of the declaring class, or the empty string for arrays. */
  String declaringClass();

  /** Returns whether this stands for array elements. */
  boolean isArray();

  /** Returns whether the field was declared final. */
  boolean isFinal();

  /** Returns whether values are boxed primitives, each in the wrapper of the declared type. */
  boolean isPrimitive();

  /** Reads real memory. */
  @Nullable Object get(@Nullable Object target, int index);

  /** Writes real memory. */
  void set(@Nullable Object target, int index, @Nullable Object value);

  /** Compares two values as a compare-and-set on this slot would. */
  boolean same(@Nullable Object a, @Nullable Object b);
}
