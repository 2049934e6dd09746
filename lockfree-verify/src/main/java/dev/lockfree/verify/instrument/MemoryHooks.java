package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.memory.Fence;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls to reach variables. Each method's last parameter names its site. */
public final class MemoryHooks {
  /** The handle given out for the fields of {@code Thread}, which no real handle may reach. */
  private static final class StandIn {
    @SuppressWarnings("unused")
    int field;
  }

  private MemoryHooks() {}

  private static @Nullable Object access(
      @Nullable Object target,
      Slot slot,
      int index,
      Access access,
      @Nullable Object expected,
      @Nullable Object operand,
      Site site) {
    slot.check(target, index);
    Access.Kind kind = access.kind();
    Object value = kind == Access.Kind.GET ? null : slot.fit(target, operand);
    if (slot instanceof Slots.ThreadField) {
      Object old = slot.get(target, 0);
      if (kind != Access.Kind.GET) {
        slot.set(target, 0, access.apply(old, value));
      }
      return old;
    }
    Object wanted = kind.compares() && slot.isPrimitive() ? slot.fit(target, expected) : expected;
    return Carrier.machine().access(target, slot, index, access, wanted, value, site);
  }

  private static @Nullable Object read(@Nullable Object target, Slot slot, int index, Site site) {
    slot.check(target, index);
    Access access = slot.isVolatile() ? Access.VOLATILE_READ : Access.READ;
    return Carrier.machine().access(target, slot, index, access, null, null, site);
  }

  private static void write(
      @Nullable Object target, Slot slot, int index, @Nullable Object value, Site site) {
    access(
        target,
        slot,
        index,
        slot.isVolatile() ? Access.VOLATILE_WRITE : Access.WRITE,
        null,
        value,
        site);
  }

  private static Slot field(Site site) {
    Slot slot = site.slot;
    if (slot == null) {
      try {
        slot =
            known(
                Carrier.sandbox().slots.of(Carrier.sandbox().load(site.owner), site.member), site);
      } catch (ClassNotFoundException e) {
        throw new NoClassDefFoundError(site.owner);
      }
      site.slot = slot;
    }
    return slot;
  }

  private static Slot known(@Nullable Slot slot, Site site) {
    if (slot == null) {
      throw Carrier.machine()
          .unsupported("uses memory that is not a field or an element of an array", site);
    }
    return slot;
  }

  public static @Nullable Object readField(@Nullable Object target, int id) {
    Site site = Site.get(id);
    return read(target, field(site), 0, site);
  }

  public static void writeField(@Nullable Object target, @Nullable Object value, int id) {
    Site site = Site.get(id);
    write(target, field(site), 0, value, site);
  }

  public static Object readElement(Object array, int index, int id) {
    Object value = requireNonNull(read(array, Slots.ofArray(array), index, Site.get(id)));
    return value instanceof Number ? value : (Object) (int) Primitives.bits(value);
  }

  public static void writeElement(Object array, int index, @Nullable Object value, int id) {
    write(array, Slots.ofArray(array), index, value, Site.get(id));
  }

  /** Reads an element and, if the value is stale, puts it there until {@link #elementTaken}. */
  public static void offerElement(@Nullable Object[] array, int index, int id) {
    Object value = read(array, Slots.ofArray(array), index, Site.get(id));
    Object latest = array[index];
    if (value != latest) {
      array[index] = value;
      Carrier.sandbox().restore = () -> array[index] = latest;
    }
  }

  public static void elementTaken(int id) {
    Sandbox sandbox = Carrier.sandbox();
    if (sandbox.restore != null) {
      sandbox.restore.run();
      sandbox.restore = null;
    }
  }

  public static @Nullable Object handle(
      VarHandle handle,
      @Nullable Object target,
      @Nullable Object index,
      @Nullable Object expected,
      @Nullable Object operand,
      int id) {
    Site site = Site.get(id);
    Slot slot = site.slot;
    if (slot == null || site.handle != handle) {
      slot = known(Carrier.sandbox().slots.behind(handle), site);
      site.slot = slot;
      site.handle = handle;
    }
    return access(
        target,
        slot,
        index == null ? 0 : (int) Primitives.bits(index),
        site.access,
        expected,
        operand,
        site);
  }

  public static @Nullable Object unsafe(
      @Nullable Object target,
      long offset,
      @Nullable Object expected,
      @Nullable Object operand,
      int id) {
    Site site = Site.get(id);
    if (target == null || !target.getClass().isArray()) {
      Slot slot = known(target == null ? null : Carrier.sandbox().slots.at(offset), site);
      Object holder = slot instanceof Slots.Variable field && field.isStatic() ? null : target;
      return access(holder, slot, 0, site.access, expected, operand, site);
    }
    int scale = Slots.scale(target.getClass());
    Class<?> type = target.getClass().getComponentType();
    boolean whole =
        offset % scale == 0
            && site.member.equals(type.isPrimitive() ? type.getName() : "java.lang.Object");
    int index = (int) ((offset - Slots.ARRAY_BASE) / scale);
    return access(
        target,
        known(whole ? Slots.ofArray(target) : null, site),
        index,
        site.access,
        expected,
        operand,
        site);
  }

  public static long fieldOffset(Object fieldOrClass, @Nullable Object name, int id) {
    Slots slots = Carrier.sandbox().slots;
    Slot slot =
        fieldOrClass instanceof Field field
            ? slots.of(field)
            : slots.of((Class<?>) fieldOrClass, String.valueOf(name));
    return slot == null
        ? -1
        : slots.offset(slot); // An unknown one is refused only when it is used.
  }

  public static int arrayScale(Class<?> type, int id) {
    return Slots.scale(type);
  }

  /** {@code Field.get} and {@code set}, and {@code Array.get} and {@code set}. */
  public static @Nullable Object reflect(
      Object first, @Nullable Object second, @Nullable Object value, int id)
      throws IllegalAccessException {
    Site site = Site.get(id);
    boolean reading = site.access.kind() == Access.Kind.GET;
    Slot slot =
        first instanceof Field field ? Carrier.sandbox().slots.of(field) : Slots.ofArray(first);
    Object target =
        first instanceof Field field
            ? (Modifier.isStatic(field.getModifiers()) ? null : second)
            : first;
    if (slot == null && reading) {
      return ((Field) first).get(target);
    }
    int index = first instanceof Field ? 0 : (Integer) requireNonNull(second);
    if (reading) {
      return read(target, known(slot, site), index, site);
    }
    write(target, known(slot, site), index, value, site);
    return null;
  }

  public static MethodHandles.Lookup privateLookupIn(
      Class<?> type, MethodHandles.Lookup caller, int id) throws IllegalAccessException {
    return type == Thread.class ? caller : MethodHandles.privateLookupIn(type, caller);
  }

  public static VarHandle findVarHandle(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    VarHandle handle =
        owner == Thread.class
            ? MethodHandles.lookup().findVarHandle(StandIn.class, "field", int.class)
            : lookup.findVarHandle(owner, name, type);
    return register(handle, owner, name);
  }

  public static VarHandle findStaticVarHandle(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    return register(lookup.findStaticVarHandle(owner, name, type), owner, name);
  }

  public static VarHandle unreflectVarHandle(MethodHandles.Lookup lookup, Field field, int id)
      throws IllegalAccessException {
    return register(lookup.unreflectVarHandle(field), field.getDeclaringClass(), field.getName());
  }

  private static VarHandle register(VarHandle handle, Class<?> owner, String name) {
    Slots slots = Carrier.sandbox().slots;
    slots.register(handle, slots.of(owner, name));
    return handle;
  }

  @SuppressWarnings("SuspiciousSystemArraycopy")
  public static void arraycopy(Object from, int start, Object to, int at, int length, int id) {
    System.arraycopy(from, start, to, at, 0); // Checks the types.
    if (length < 0 || length > Array.getLength(from) - start || length > Array.getLength(to) - at) {
      throw new ArrayIndexOutOfBoundsException("arraycopy: " + length + " elements do not fit");
    }
    Site site = Site.get(id);
    Slot slot = Slots.ofArray(from);
    boolean backwards = from == to && start < at;
    for (int done = 0; done < length; done++) {
      int i = backwards ? length - 1 - done : done;
      write(to, slot, at + i, read(from, slot, start + i, site), site);
    }
  }

  /** Copies again what the JVM has cloned, this time where the machine sees it. */
  public static Object cloned(Object original, Object copy, int id) {
    Site site = Site.get(id);
    if (original.getClass().isArray()) {
      Slot slot = Slots.ofArray(original);
      for (int i = 0; i < Array.getLength(original); i++) {
        slot.set(copy, i, read(original, slot, i, site));
      }
    }
    for (Class<?> type = original.getClass();
        Sandbox.owns(type) && !type.isArray();
        type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!field.isSynthetic()
            && (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0) {
          Slot slot = known(Carrier.sandbox().slots.of(field), site);
          slot.set(copy, 0, read(original, slot, 0, site));
        }
      }
    }
    return copy;
  }

  public static void foreign(@Nullable Object object, int id) {
    if (object == null) {
      return;
    }
    Site site = Site.get(id);
    boolean mutates = site.access.kind() != Access.Kind.GET;
    if (object.getClass().isArray()) {
      Slot slot = Slots.ofArray(object);
      for (int i = 0; i < Array.getLength(object); i++) {
        Object element = read(object, slot, i, site);
        if (mutates) {
          write(object, slot, i, element, site);
        }
      }
    } else if (Foreign.holdsState(object)) {
      Carrier.machine().foreignUse(object, mutates, site);
    }
  }

  /** Refuses a cast that would work outside, where there is only one class of that name. */
  public static void cast(@Nullable Object object, int id) throws ClassNotFoundException {
    if (object != null && object.getClass().getClassLoader() == null) {
      Site site = Site.get(id);
      if (Class.forName(site.owner.replace('/', '.')).isInstance(object)) {
        throw Carrier.machine()
            .unsupported("casts a " + object.getClass().getName() + " that the JDK made", site);
      }
    }
  }

  public static void freeze(Object object, int id) {
    Carrier.machine().freeze(object, Site.get(id));
  }

  public static void fullFence(int id) {
    Carrier.machine().fence(Fence.FULL, Site.get(id));
  }

  public static void acquireFence(int id) {
    Carrier.machine().fence(Fence.ACQUIRE, Site.get(id));
  }

  public static void releaseFence(int id) {
    Carrier.machine().fence(Fence.RELEASE, Site.get(id));
  }

  public static void loadLoadFence(int id) {
    Carrier.machine().fence(Fence.LOAD_LOAD, Site.get(id));
  }

  public static void storeStoreFence(int id) {
    Carrier.machine().fence(Fence.STORE_STORE, Site.get(id));
  }
}
