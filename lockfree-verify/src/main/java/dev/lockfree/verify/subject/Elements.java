package dev.lockfree.verify.subject;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the keys and elements of the one-line check: for each number, a value of some type. */
final class Elements {
  private static final int MAX_NESTING = 4;
  private static final int LETTERS = 26;

  private Elements() {}

  /**
   * The same parameter with values that are instances of all the bounds. Where none can be made it
   * keeps its integers, which a collection that never looks at its elements takes just as well.
   */
  static Parameter within(List<Class<?>> bounds, Parameter integers) {
    List<Object> values =
        integers.values().stream()
            .map(number -> make(bounds, (Integer) number, 0))
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return values.isEmpty() ? integers : new Parameter(values, integers.use(), null);
  }

  /** The value that a number stands for, or null if there is none. */
  static @Nullable Object make(Class<?> type, int number) {
    return make(List.of(Arguments.boxed(type)), number, 0);
  }

  private static @Nullable Object make(List<Class<?>> bounds, int number, int depth) {
    return Stream.concat(Stream.of(Integer.class, String.class), bounds.stream())
        .filter(type -> bounds.stream().allMatch(bound -> bound.isAssignableFrom(type)))
        .map(type -> exactly(type, number, depth))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable Object exactly(Class<?> type, int number, int depth) {
    if (type == String.class) {
      return number >= 0 && number <= LETTERS ? String.valueOf(letter(number)) : "s" + number;
    } else if (type == Character.class) {
      return letter(number);
    } else if (type == Boolean.class) {
      return number % 2 == 0;
    } else if (Literals.TYPES.contains(type)) {
      return Literals.read(Integer.toString(number), type);
    } else if (type.isEnum()) {
      Object[] constants = type.getEnumConstants();
      return constants.length == 0 ? null : constants[Math.floorMod(number - 1, constants.length)];
    } else if (type == UUID.class) {
      return new UUID(0, number);
    } else if (type == BigInteger.class) {
      return BigInteger.valueOf(number);
    } else if (type == BigDecimal.class) {
      return BigDecimal.valueOf(number);
    }
    return type.isRecord() && depth < MAX_NESTING ? record(type, number, depth) : null;
  }

  /** In a table of 16, each letter falls into the same bucket as its number. */
  private static char letter(int number) {
    return (char) (number == 0 ? 'p' : 'a' + number - 1);
  }

  private static @Nullable Object record(Class<?> type, int number, int depth) {
    Class<?>[] types =
        Stream.of(type.getRecordComponents()).map(RecordComponent::getType).toArray(Class[]::new);
    List<Object> components = new ArrayList<>();
    for (Class<?> component : Arguments.boxed(types)) {
      Object value = make(List.of(component), number, depth + 1);
      if (value == null) {
        return null;
      }
      components.add(value);
    }
    try {
      Constructor<?> canonical = type.getDeclaredConstructor(types);
      return canonical.trySetAccessible() ? canonical.newInstance(components.toArray()) : null;
    } catch (ReflectiveOperationException e) {
      return null; // It refuses these components.
    }
  }
}
