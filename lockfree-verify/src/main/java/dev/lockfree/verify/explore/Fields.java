package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Sandbox;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks into rewritten objects without running their code. */
final class Fields {
  private static final ClassValue<List<Field>> REFERENCES =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          try {
            return Stream.of(type.getDeclaredFields())
                .filter(
                    field ->
                        !field.getType().isPrimitive() && !field.getName().startsWith("lockfree$"))
                .filter(Field::trySetAccessible)
                .toList();
          } catch (LinkageError e) {
            return List.of(); // A field's type is missing, so no access to this class will work.
          }
        }
      };

  private Fields() {}

  /** Visits the references in an object or, if that is null, in a class's own static fields. */
  static void forEach(Class<?> type, @Nullable Object object, BiConsumer<Field, Object> visitor) {
    for (Class<?> each = type;
        each != null && Sandbox.owns(each);
        each = object == null ? null : each.getSuperclass()) {
      for (Field field : REFERENCES.get(each)) {
        Object value =
            Modifier.isStatic(field.getModifiers()) == (object == null)
                ? read(field, object)
                : null;
        if (value != null) {
          visitor.accept(field, value);
        }
      }
    }
  }

  private static @Nullable Object read(Field field, @Nullable Object object) {
    try {
      return field.get(object);
    } catch (IllegalAccessException | LinkageError e) {
      return null; // Its class failed to initialise.
    }
  }
}
