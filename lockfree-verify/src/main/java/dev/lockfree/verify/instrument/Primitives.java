package dev.lockfree.verify.instrument;

/** Conversions between boxed primitives, as the JVM makes between unboxed ones. */
final class Primitives {
  private Primitives() {}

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
