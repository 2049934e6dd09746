package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the one slot of each field and each kind of array. */
public final class Slots {
  /** Where {@code Unsafe} is told that arrays begin, and where its field offsets do. */
  static final int ARRAY_BASE = 16;

  private static final long FIELD_BASE = 1L << 20;

  private static final ClassValue<Slot> ELEMENTS =
      new ClassValue<>() {
        @Override
        protected Slot computeValue(Class<?> type) {
          return new Elements(type);
        }
      };

  private final Map<Field, Slot> fields = new HashMap<>();
  private final Map<String, Slot> threadFields = new HashMap<>();
  private final List<Slot> byOffset = new ArrayList<>();
  private final Map<VarHandle, Slot> byHandle = new IdentityHashMap<>();

  static Slot ofArray(Object array) {
    return ELEMENTS.get(
        array instanceof Object[] ? Object.class : array.getClass().getComponentType());
  }

  static int scale(Class<?> arrayType) {
    Class<?> type = arrayType.getComponentType();
    if (type == long.class || type == double.class) {
      return 8;
    }
    return type == byte.class || type == boolean.class
        ? 1
        : type == short.class || type == char.class ? 2 : 4;
  }

  /** Returns the slot, or null if the field is in a class that is not rewritten. */
  @Nullable Slot of(Field field) {
    if (field.getDeclaringClass() == Thread.class) {
      return ofThread(field.getName(), field.getType());
    }
    return Sandbox.owns(field.getDeclaringClass())
        ? fields.computeIfAbsent(field, Variable::new)
        : null;
  }

  @Nullable Slot of(Class<?> type, String name) {
    if (type == Thread.class) {
      boolean wide = name.equals("threadLocalRandomSeed") || name.equals("tid");
      return ofThread(
          name,
          wide ? long.class : name.startsWith("threadLocalRandom") ? int.class : Object.class);
    }
    Field field = find(type, name);
    return field == null ? null : of(field);
  }

  /** Returns the key of the thread-local value that holds what a thread is parked on. */
  public Slot parkBlocker() {
    return ofThread("parkBlocker", Object.class);
  }

  private Slot ofThread(String name, Class<?> type) {
    return threadFields.computeIfAbsent(name, unused -> new ThreadField(name, type));
  }

  private static @Nullable Field find(@Nullable Class<?> type, String name) {
    if (type == null) {
      return null;
    }
    try {
      return type.getDeclaredField(name);
    } catch (NoSuchFieldException e) {
      return find(type.getSuperclass(), name);
    }
  }

  long offset(Slot slot) {
    if (!byOffset.contains(slot)) {
      byOffset.add(slot);
    }
    return FIELD_BASE + 8L * byOffset.indexOf(slot);
  }

  @Nullable Slot at(long offset) {
    long index = (offset - FIELD_BASE) / 8;
    return offset % 8 == 0 && index >= 0 && index < byOffset.size()
        ? byOffset.get((int) index)
        : null;
  }

  void register(VarHandle handle, @Nullable Slot slot) {
    if (slot != null) {
      byHandle.put(handle, slot);
    }
  }

  @Nullable Slot behind(VarHandle handle) {
    List<Class<?>> coordinates = handle.coordinateTypes();
    if (coordinates.size() == 2 && coordinates.get(0).getComponentType() == handle.varType()) {
      return ELEMENTS.get(handle.varType().isPrimitive() ? handle.varType() : Object.class);
    }
    return byHandle.get(handle);
  }

  static final class Variable extends Slot {
    private final Field field;
    private final int modifiers;

    Variable(Field field) {
      super(field.getName(), Names.original(field.getDeclaringClass().getName()), field.getType());
      this.field = field;
      this.modifiers = field.getModifiers();
      field.setAccessible(true);
    }

    boolean isStatic() {
      return Modifier.isStatic(modifiers);
    }

    @Override
    public boolean isFinal() {
      return Modifier.isFinal(modifiers);
    }

    @Override
    boolean isVolatile() {
      return Modifier.isVolatile(modifiers);
    }

    @Override
    void check(@Nullable Object target, int index) {
      if (!isStatic()) {
        Object unused = field.getDeclaringClass().cast(requireNonNull(target));
      }
    }

    @Override
    @Nullable Object fit(@Nullable Object target, @Nullable Object value) {
      return isPrimitive() ? super.fit(target, value) : field.getType().cast(value);
    }

    @Override
    public @Nullable Object get(@Nullable Object target, int index) {
      try {
        return field.get(target);
      } catch (IllegalAccessException e) {
        throw new LinkageError("cannot read " + field, e);
      }
    }

    @Override
    public void set(@Nullable Object target, int index, @Nullable Object value) {
      try {
        field.set(target, value);
      } catch (IllegalAccessException ignored) {
        // A record's field. Its constructor makes the write itself, just after this.
      }
    }
  }

  private static final class Elements extends Slot {
    Elements(Class<?> type) {
      super("", "", type);
    }

    @Override
    void check(@Nullable Object target, int index) {
      int length = Array.getLength(requireNonNull(target));
      if (index < 0 || index >= length) {
        throw new ArrayIndexOutOfBoundsException(
            "Index " + index + " out of bounds for length " + length);
      }
    }

    @Override
    @Nullable Object fit(@Nullable Object target, @Nullable Object value) {
      if (value != null
          && target instanceof Object[]
          && !target.getClass().getComponentType().isInstance(value)) {
        throw new ArrayStoreException(value.getClass().getName());
      }
      return super.fit(target, value);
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
  }

  /** A field of {@code Thread} that the JDK uses as a thread-local value. */
  static final class ThreadField extends Slot {
    private final Class<?> type;

    ThreadField(String name, Class<?> type) {
      super(name, "java.lang.Thread", type);
      this.type = type;
    }

    @Override
    public @Nullable Object get(@Nullable Object target, int index) {
      Machine machine = Carrier.machine();
      if (name().equals("tid")) {
        return machine.threadId((Thread) requireNonNull(target));
      }
      Object value = machine.threadLocal(this);
      return value == null && type.isPrimitive() ? fit(target, 0) : value;
    }

    @Override
    public void set(@Nullable Object target, int index, @Nullable Object value) {
      Carrier.machine().threadLocal(this, value);
    }
  }
}
