package dev.lockfree.verify.hooks;

/** Conversions between boxed primitives, as the JVM makes between unboxed ones. */
public final class Primitives {
  private Primitives() {}

  /** Whether a value has no state, and is the same to rewritten code as to any other. */
  public static boolean isBoxOrString(Object value) {
    return value instanceof Integer
        || value instanceof Boolean
        || value instanceof String
        || value instanceof Long
        || value instanceof Character
        || value instanceof Double
        || value instanceof Float
        || value instanceof Short
        || value instanceof Byte;
  }

  static long bits(Object value) {
    if (value instanceof Number number) {
      return number.longValue();
    }
    return value instanceof Character letter ? letter : (Boolean) value ? 1 : 0;
  }

  static Object convert(Object value, Class<?> box) {
    if (value.getClass() == box) {
      return value;
    } else if (box == Double.class || box == Float.class) {
      double real = value instanceof Number number ? number.doubleValue() : (double) bits(value);
      return box == Double.class ? (Object) real : (Object) (float) real;
    }
    long bits = bits(value);
    if (box == Long.class) {
      return bits;
    } else if (box == Integer.class) {
      return (int) bits;
    } else if (box == Short.class) {
      return (short) bits;
    } else if (box == Byte.class) {
      return (byte) bits;
    }
    return box == Character.class ? (Object) (char) bits : (Object) ((bits & 1) != 0);
  }
}
