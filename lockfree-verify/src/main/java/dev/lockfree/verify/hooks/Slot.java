package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A field, or the elements of one kind of array. With a target (null for a static field) and an
 * index (0 for a field) it names a variable. A field has one instance however it is reached: by
 * bytecode, a handle, an updater, {@code Unsafe} or reflection.
 */
public abstract class Slot {
  private final String name;
  private final String declaringClass;
  private final int modifiers;

  /** The wrapper of the declared type, or null if that is not primitive. */
  private final @Nullable Class<?> box;

  protected Slot(String name, String declaringClass, Class<?> type, int modifiers) {
    this.name = name;
    this.declaringClass = declaringClass;
    this.modifiers = modifiers;
    this.box = type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : null;
  }

  /** Returns the field's name, or the empty string for array elements. */
  public final String name() {
    return name;
  }

  /** Returns the original binary name of the declaring class, or the empty string for arrays. */
  public final String declaringClass() {
    return declaringClass;
  }

  public final boolean isPrimitive() {
    return box != null;
  }

  /** Whether it is a {@code long} or a {@code double}, which Java may access in halves. */
  public final boolean isWide() {
    return box == Long.class || box == Double.class;
  }

  public final boolean isFinal() {
    return Modifier.isFinal(modifiers);
  }

  final boolean isStatic() {
    return Modifier.isStatic(modifiers);
  }

  /** How bytecode reads it. */
  public final Access reading() {
    return Modifier.isVolatile(modifiers) ? Access.VOLATILE_READ : Access.READ;
  }

  /** How bytecode writes it. */
  public final Access writing() {
    return Modifier.isVolatile(modifiers) ? Access.VOLATILE_WRITE : Access.WRITE;
  }

  /** Reads real memory. */
  public abstract @Nullable Object get(@Nullable Object target, int index);

  /** Writes real memory. */
  public abstract void set(@Nullable Object target, int index, @Nullable Object value);

  /** Compares two values as a compare-and-set on this slot would. */
  public boolean same(@Nullable Object a, @Nullable Object b) {
    return a == b || (box != null && Objects.equals(a, b));
  }

  /** Whether the value is the one that a variable has before any write. */
  public final boolean isDefault(@Nullable Object value) {
    return value == null || (box != null && toBits(value) == 0);
  }

  public final @Nullable Object defaultValue() {
    return box == null ? null : fromBits(0);
  }

  /** The value of a primitive variable that holds these bits. */
  public final Object fromBits(long bits) {
    if (box == Double.class) {
      return Double.longBitsToDouble(bits);
    }
    return box == Float.class
        ? (Object) Float.intBitsToFloat((int) bits)
        : Primitives.convert(bits, requireNonNull(box));
  }

  /** The inverse of {@link #fromBits}. */
  public static long toBits(Object value) {
    if (value instanceof Double real) {
      return Double.doubleToRawLongBits(real);
    }
    return value instanceof Float real ? Float.floatToRawIntBits(real) : Primitives.bits(value);
  }

  /** Throws what the JVM would for a missing target or a bad index. */
  void check(@Nullable Object target, int index) {}

  /** Converts an operand to the declared type, or throws what the JVM would. */
  @Nullable Object fit(@Nullable Object target, @Nullable Object value) {
    return box == null ? value : Primitives.convert(requireNonNull(value), box);
  }
}
