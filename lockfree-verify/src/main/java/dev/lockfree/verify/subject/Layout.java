package dev.lockfree.verify.subject;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The fields of a class of results, and the way to make an instance that holds given values. */
final class Layout {
  private static final ClassValue<Layout> LAYOUTS =
      new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
          return new Layout(type);
        }
      };

  /** The instance fields that the source declares, in the same order in every class loader. */
  final List<Field> fields = new ArrayList<>();

  final boolean hasEquals;
  final boolean hasHashCode;

  /** Whether its state is the JDK's own business, or in a module that does not open it. */
  final boolean isOpaque;

  private final Class<?> type;

  /** An enclosing instance and captured variables, which a copy needs but which are not state. */
  private final List<Field> captured = new ArrayList<>();

  private final @Nullable Constructor<?> maker;

  private Layout(Class<?> type) {
    this.type = type;
    boolean opaque = type.isHidden() || ClassNames.isJdk(type.getName());
    for (Class<?> c = type; c != null && !opaque; c = c.getSuperclass()) {
      List<Field> declared = new ArrayList<>(List.of(c.getDeclaredFields()));
      if (!c.isRecord()) {
        declared.sort(Comparator.comparing(Field::getName));
      }
      for (Field field : declared) {
        if (!Modifier.isStatic(field.getModifiers())
            && (!field.isSynthetic() || field.getName().matches("(this|val)\\$.*"))) {
          opaque |= ClassNames.isJdk(c.getName()) || !field.trySetAccessible();
          (field.isSynthetic() ? captured : fields).add(field);
        }
      }
    }
    isOpaque = opaque;
    hasEquals = overrides("equals", Object.class);
    hasHashCode = overrides("hashCode");
    maker = opaque || !hasEquals ? null : maker();
  }

  static Layout of(Class<?> type) {
    return LAYOUTS.get(type);
  }

  private boolean overrides(String name, Class<?>... parameters) {
    try {
      return type.getMethod(name, parameters).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException e) {
      throw new LinkageError("every class has " + name, e);
    }
  }

  /**
   * A record's canonical constructor, or one that runs none of the class's, as in serialization.
   */
  private @Nullable Constructor<?> maker() {
    try {
      if (type.isRecord()) {
        Constructor<?> canonical =
            type.getDeclaredConstructor(fields.stream().map(Field::getType).toArray(Class[]::new));
        return canonical.trySetAccessible() ? canonical : null;
      }
      return Constructors.skipping(type, Object.class.getConstructor());
    } catch (ReflectiveOperationException e) {
      return null;
    }
  }

  @Nullable Object[] read(Object instance) {
    @Nullable Object[] values = new Object[fields.size()];
    try {
      for (int i = 0; i < values.length; i++) {
        values[i] = fields.get(i).get(instance);
      }
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read " + type, e);
    }
    return values;
  }

  /** The value that a field has before anything is assigned to it. */
  @Nullable Object blank(int field) {
    Class<?> held = fields.get(field).getType();
    return held.isPrimitive() ? Array.get(Array.newInstance(held, 1), 0) : null;
  }

  /** An instance like {@code original} but with these values, or null if there can be none. */
  @Nullable Object make(Object original, @Nullable Object[] values) {
    if (maker == null) {
      return null;
    }
    try {
      if (type.isRecord()) {
        return maker.newInstance(values);
      }
      Object copy = maker.newInstance();
      for (int i = 0; i < values.length; i++) {
        fields.get(i).set(copy, values[i]);
      }
      for (Field field : captured) {
        field.set(copy, field.get(original));
      }
      return copy;
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      return null;
    }
  }
}
