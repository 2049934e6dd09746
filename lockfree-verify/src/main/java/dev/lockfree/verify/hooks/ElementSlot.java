package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The elements of arrays of one primitive type, or of any reference type. */
class ElementSlot extends Slot {
  ElementSlot(Class<?> type) {
    super("", "", type, 0);
  }

  /** The bytes between elements, as {@code Unsafe} is told. */
  static int scale(Class<?> arrayType) {
    Class<?> type = arrayType.getComponentType();
    if (type == long.class || type == double.class) {
      return 8;
    }
    return type == byte.class || type == boolean.class
        ? 1
        : type == short.class || type == char.class ? 2 : 4;
  }

  /** Until the best compiler has run, reflection calls native code to find a length. */
  static int length(Object array) {
    if (array instanceof Object[] objects) {
      return objects.length;
    } else if (array instanceof int[] ints) {
      return ints.length;
    } else if (array instanceof byte[] bytes) {
      return bytes.length;
    } else if (array instanceof char[] chars) {
      return chars.length;
    }
    return array instanceof long[] longs ? longs.length : Array.getLength(array);
  }

  @Override
  void check(@Nullable Object target, int index) {
    int length = length(requireNonNull(target));
    if (index < 0 || index >= length) {
      throw new ArrayIndexOutOfBoundsException(
          "Index " + index + " out of bounds for length " + length);
    }
  }

  @Override
  @Nullable Object fit(@Nullable Object target, @Nullable Object value) {
    if (target instanceof Object[] array && !accepts(array, value)) {
      throw new ArrayStoreException(requireNonNull(value).getClass().getName());
    }
    return super.fit(target, value);
  }

  static boolean accepts(Object[] array, @Nullable Object value) {
    return value == null
        || array.getClass() == Object[].class
        || array.getClass().getComponentType().isInstance(value);
  }

  @Override
  public @Nullable Object get(@Nullable Object target, int index) {
    if (target instanceof Object[] objects) {
      return objects[index];
    } else if (target instanceof int[] ints) {
      return ints[index];
    }
    return target instanceof long[] longs ? (Object) longs[index] : Array.get(target, index);
  }

  @Override
  public void set(@Nullable Object target, int index, @Nullable Object value) {
    if (target instanceof Object[] objects) {
      objects[index] = value;
    } else if (target instanceof int[] ints && value instanceof Integer number) {
      ints[index] = number;
    } else if (target instanceof long[] longs && value instanceof Long number) {
      longs[index] = number;
    } else {
      Array.set(target, index, value);
    }
  }

  /** Several elements of a byte array, as one number. Its index is that of the first. */
  static final class ByteView extends ElementSlot {
    private final int width;
    private final boolean bigEndian;

    ByteView(Class<?> type, boolean bigEndian) {
      super(type);
      this.width = scale(type.arrayType());
      this.bigEndian = bigEndian;
    }

    @Override
    void check(@Nullable Object target, int index) {
      Objects.checkFromIndexSize(index, width, Array.getLength(requireNonNull(target)));
    }

    @Override
    public Object get(@Nullable Object target, int index) {
      long bits = 0;
      for (int i = 0; i < width; i++) {
        bits |= (((byte[]) requireNonNull(target))[index + i] & 0xFFL) << shift(i);
      }
      return fromBits(bits);
    }

    @Override
    public void set(@Nullable Object target, int index, @Nullable Object value) {
      for (int i = 0; i < width; i++) {
        ((byte[]) requireNonNull(target))[index + i] =
            (byte) (toBits(requireNonNull(value)) >> shift(i));
      }
    }

    private int shift(int offset) {
      return 8 * (bigEndian ? width - 1 - offset : offset);
    }
  }
}
