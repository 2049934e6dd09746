package dev.lockfree.verify.instrument;

import dev.lockfree.verify.hooks.ClassHooks;
import dev.lockfree.verify.hooks.Primitives;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.NullMessages;
import dev.lockfree.verify.subject.Constructors;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Copies objects into a sandbox or out of it, with all that they refer to. What one copier is given
 * twice, it copies once. It runs on a carrier, inside an execution.
 */
public final class Copier {
  /** Something has no counterpart on the other side. The message names it, and the way to it. */
  public static final class Uncopyable extends RuntimeException {
    private final String path;
    private final String what;

    Uncopyable(String what) {
      this("", what);
    }

    private Uncopyable(String path, String what) {
      super(path.isEmpty() ? what : what + ", in the field " + path);
      this.path = path;
      this.what = what;
    }

    private Uncopyable in(Field field) {
      return new Uncopyable(field.getName() + (path.isEmpty() ? "" : "." + path), what);
    }
  }

  private static final ClassValue<Constructor<?>> BLANK =
      new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
          return skippingConstructors(type, Object.class);
        }
      };

  private final Sandbox sandbox;
  private final boolean inwards;
  private final Predicate<Field> wanted;
  private final Map<Object, Object> copies = new IdentityHashMap<>();

  private Copier(Sandbox sandbox, boolean inwards, Predicate<Field> wanted) {
    this.sandbox = sandbox;
    this.inwards = inwards;
    this.wanted = wanted;
  }

  /** A copier that leaves the fields that are not wanted empty. */
  public static Copier into(Sandbox sandbox, Predicate<Field> wanted) {
    return new Copier(sandbox, true, wanted);
  }

  static Copier outOf(Sandbox sandbox) {
    return new Copier(sandbox, false, field -> true);
  }

  /** Makes instances of a class by running only a constructor of one of its superclasses. */
  static Constructor<?> skippingConstructors(Class<?> type, Class<?> base, Class<?>... parameters) {
    try {
      return Constructors.skipping(type, base.getConstructor(parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.toString(), e);
    }
  }

  static boolean isJdk(Class<?> type) {
    return Names.isJdk(Names.original(type.getName()));
  }

  /** The class that stands for this one on the other side. */
  Class<?> counterpart(Class<?> type) throws ClassNotFoundException {
    if (type.isArray()) {
      return counterpart(type.getComponentType()).arrayType();
    }
    return inwards
        ? sandbox.load(type)
        : Sandbox.owns(type)
            ? Class.forName(Names.original(type.getName()), false, sandbox.getParent())
            : type;
  }

  <T> T remember(Object original, T copy) {
    copies.put(original, copy);
    return copy;
  }

  /**
   * Returns the value's counterpart on the other side.
   *
   * @throws Uncopyable if it has none
   */
  public @Nullable Object copy(@Nullable Object value) {
    if (value == null || Primitives.isBoxOrString(value)) {
      return value;
    }
    Object known = copies.get(value);
    try {
      return known != null ? known : remember(value, make(value));
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new Uncopyable(describe(value));
    }
  }

  static String describe(Object value) {
    return value.getClass().isHidden() ? "a lambda" : "a " + value.getClass().getName();
  }

  private Object make(Object value) throws ReflectiveOperationException {
    Class<?> type = value.getClass();
    if (value instanceof Enum<?> constant) {
      return ClassHooks.enumConstant(initialized(constant.getDeclaringClass()), constant.name());
    } else if (value instanceof Class<?> given) {
      return counterpart(given);
    } else if (value instanceof Method method && inwards) {
      return sandbox.load(method);
    } else if (value instanceof Throwable thrown && !inwards) {
      return Throwables.export(this, NullMessages.restore(thrown));
    } else if (type.isArray()) {
      int length = Array.getLength(value);
      Object copy = remember(value, Array.newInstance(counterpart(type.componentType()), length));
      for (int i = 0; i < length; i++) {
        Array.set(copy, i, copy(Array.get(value, i)));
      }
      return copy;
    } else if (type.isHidden()) {
      throw new Uncopyable(describe(value));
    }
    return isJdk(type) ? JdkValues.copy(this, value) : byFields(value);
  }

  private Class<?> initialized(Class<?> type) throws ClassNotFoundException {
    Class<?> other = counterpart(type);
    ClassHooks.initialize(other);
    return other;
  }

  private Object byFields(Object value) throws ReflectiveOperationException {
    Class<?> type = value.getClass();
    Class<?> other = initialized(type);
    for (Field field : type.getDeclaredFields()) { // A singleton stays one.
      if (Modifier.isStatic(field.getModifiers())
          && Modifier.isFinal(field.getModifiers())
          && field.getType().isInstance(value)
          && open(field).get(null) == value) {
        return open(other.getDeclaredField(field.getName())).get(null);
      }
    }
    if (type.isRecord()) {
      List<Class<?>> types = new ArrayList<>();
      List<@Nullable Object> values = new ArrayList<>();
      for (RecordComponent component : type.getRecordComponents()) {
        types.add(counterpart(component.getType()));
        values.add(valueOf(type.getDeclaredField(component.getName()), value));
      }
      Constructor<?> canonical = other.getDeclaredConstructor(types.toArray(new Class<?>[0]));
      canonical.trySetAccessible();
      return canonical.newInstance(values.toArray());
    }
    Object copy = remember(value, BLANK.get(other).newInstance());
    for (Class<?> level = type; level != Object.class; level = level.getSuperclass()) {
      for (Field field : instanceFields(level)) {
        if (isJdk(level)) {
          throw new Uncopyable(describe(value) + ", which extends " + level.getName());
        } else if (wanted.test(field)) {
          copyField(field, value, copy);
        }
      }
    }
    return copy;
  }

  static List<Field> instanceFields(Class<?> type) {
    List<Field> fields = new ArrayList<>(List.of(type.getDeclaredFields()));
    fields.removeIf(
        field ->
            Modifier.isStatic(field.getModifiers()) || field.getName().startsWith("lockfree$"));
    return fields;
  }

  /** Gives a field of {@code to} a copy of what that field holds in {@code from}. */
  public void copyField(Field field, Object from, @Nullable Object to)
      throws ReflectiveOperationException {
    Field other = counterpart(field.getDeclaringClass()).getDeclaredField(field.getName());
    open(other).set(to, valueOf(field, from));
  }

  private @Nullable Object valueOf(Field field, Object owner) throws IllegalAccessException {
    Object value = open(field).get(owner);
    try {
      return copy(value);
    } catch (Uncopyable e) {
      copies.remove(value); // It may be half made.
      throw e.in(field);
    }
  }

  private static Field open(Field field) {
    Class<?> owner = field.getDeclaringClass();
    if (!field.trySetAccessible()) {
      throw new Uncopyable(
          "a %s, since %s does not open its package".formatted(owner.getName(), owner.getModule()));
    }
    return field;
  }
}
