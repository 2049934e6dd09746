package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls to reach a variable through a handle, {@code Unsafe} or reflection. A
 * last {@code int} names the site.
 */
public final class HandleHooks {
  /** The handle given out for the fields of {@code Thread}, which no real handle may reach. */
  private static final class Placeholder {
    @SuppressWarnings("unused")
    int field;
  }

  private HandleHooks() {}

  private static @Nullable Object access(
      Slot slot,
      Access access,
      Site site,
      @Nullable Object target,
      int index,
      @Nullable Object expected,
      @Nullable Object operand) {
    if (slot.isStatic()) {
      ClassHooks.initialize(((FieldSlot) slot).declarer);
    } else {
      slot.check(target, index);
    }
    Access.Kind kind = access.kind();
    Object value = kind == Access.Kind.GET ? null : slot.fit(target, operand);
    if (slot instanceof ThreadField) {
      return ofThread((Thread) requireNonNull(target), slot, access, value);
    }
    Object wanted = kind.compares() && slot.isPrimitive() ? slot.fit(target, expected) : expected;
    Object holder = slot.isStatic() ? null : target;
    return Carrier.machine().memory().access(holder, slot, index, access, wanted, value, site);
  }

  private static @Nullable Object ofThread(
      Thread thread, Slot field, Access access, @Nullable Object operand) {
    Machine machine = Carrier.machine();
    Object old =
        field.name().equals("tid")
            ? (Object) machine.threads().id(thread)
            : machine.threadLocals().get(thread, field);
    old = old == null ? field.defaultValue() : old;
    if (access.kind() != Access.Kind.GET) {
      machine.threadLocals().set(thread, field, access.apply(old, operand));
    }
    return old;
  }

  private static Slot known(@Nullable Slot slot, Site site) {
    if (slot == null) {
      throw Carrier.machine()
          .environment()
          .unsupported("uses memory that is not a field or an element of an array", site);
    }
    return slot;
  }

  public static @Nullable Object handle(
      VarHandle handle,
      @Nullable Object target,
      @Nullable Object index,
      @Nullable Object expected,
      @Nullable Object operand,
      int id) {
    Site site = Carrier.site(id);
    Slot slot = site.slot;
    if (slot == null || site.key != handle) {
      slot = known(Carrier.slots().behind(handle), site);
      site.slot = slot;
      site.key = handle;
    }
    int at = index == null ? 0 : (int) Primitives.bits(index);
    if (index != null && target instanceof ByteBuffer buffer) {
      Slot view = known(buffer.hasArray() ? slot : null, site);
      return access(
          view, site.access, site, buffer.array(), buffer.arrayOffset() + at, expected, operand);
    }
    return access(slot, site.access, site, target, at, expected, operand);
  }

  public static @Nullable Object unsafe(
      @Nullable Object target,
      long offset,
      @Nullable Object expected,
      @Nullable Object operand,
      int id)
      throws Throwable {
    Site site = Carrier.site(id);
    if (target == null || !target.getClass().isArray()) {
      Slot slot = target == null ? null : Carrier.slots().at(offset);
      if (slot == null) {
        Object[] all = {
          target, offset, site.access.kind().compares() ? expected : operand, operand
        };
        return RealUnsafe.call(site, Arrays.copyOf(all, 2 + site.access.kind().operands()));
      }
      return access(slot, site.access, site, target, 0, expected, operand);
    }
    int scale = ElementSlot.scale(target.getClass());
    int index = (int) ((offset - Slots.ARRAY_BASE) / scale);
    if (site.key != target.getClass()) {
      Class<?> type =
          MethodType.fromMethodDescriptorString("()".concat(site.owner), null).returnType();
      boolean whole =
          target instanceof Object[] ? !type.isPrimitive() : type.arrayType() == target.getClass();
      boolean view = target instanceof byte[] && type.isPrimitive();
      site.slot = whole ? Slots.ofArray(target) : view ? Slots.byteView(type, false) : null;
      site.key = target.getClass();
    }
    Slot slot = known(offset % scale == 0 ? site.slot : null, site);
    return access(slot, site.access, site, target, index, expected, operand);
  }

  /** A method of {@code Unsafe} that is no access to one variable. */
  public static @Nullable Object otherUnsafe(@Nullable Object[] arguments, int id)
      throws Throwable {
    Site site = Carrier.site(id);
    if (site.member.equals("copyMemory")
        && arguments[0] instanceof byte[] from
        && arguments[2] instanceof byte[] to) {
      int start = number(arguments[1]) - Slots.ARRAY_BASE;
      MemoryHooks.arraycopy(
          from, start, to, number(arguments[3]) - Slots.ARRAY_BASE, number(arguments[4]), id);
      return null;
    } else if (site.member.equals("setMemory") && arguments[0] instanceof byte[] to) {
      for (int i = 0; i < number(arguments[2]); i++) {
        int index = number(arguments[1]) - Slots.ARRAY_BASE + i;
        access(Slots.ofArray(to), Access.WRITE, site, to, index, null, arguments[3]);
      }
      return null;
    } else if (site.member.equals("throwException")) {
      throw (Throwable) requireNonNull(arguments[0]);
    }
    return RealUnsafe.call(site, arguments);
  }

  private static int number(@Nullable Object value) {
    return ((Number) requireNonNull(value)).intValue();
  }

  public static long fieldOffset(Object fieldOrClass, @Nullable Object name, int id)
      throws Throwable {
    Slots slots = Carrier.slots();
    Slot slot =
        fieldOrClass instanceof Field field
            ? slots.of(field)
            : slots.find((Class<?>) fieldOrClass, String.valueOf(name));
    if (slot != null) {
      return slots.offset(slot);
    }
    // An unknown one is refused only when it is used.
    return name != null
        ? -1
        : (Long) requireNonNull(RealUnsafe.call(Carrier.site(id), fieldOrClass));
  }

  public static @Nullable Object staticFieldBase(Field field, int id) throws Throwable {
    return Loader.owns(field.getDeclaringClass())
        ? field.getDeclaringClass()
        : RealUnsafe.call(Carrier.site(id), field);
  }

  public static int arrayScale(Class<?> type) {
    return ElementSlot.scale(type);
  }

  /** {@code Field.get} and {@code set}, and {@code Array.get} and {@code set}. */
  public static @Nullable Object reflect(
      Object first, @Nullable Object second, @Nullable Object value, int id)
      throws IllegalAccessException {
    Site site = Carrier.site(id);
    boolean reading = site.access.kind() == Access.Kind.GET;
    if (!(first instanceof Field field)) {
      return access(Slots.ofArray(first), site.access, site, first, number(second), null, value);
    }
    Slot slot = Carrier.slots().of(field);
    if (slot == null && reading) {
      ClassHooks.initialize(field.getDeclaringClass());
      return field.get(second);
    }
    slot = known(slot, site);
    return access(slot, reading ? slot.reading() : slot.writing(), site, second, 0, null, value);
  }

  public static MethodHandles.Lookup privateLookupIn(Class<?> type, MethodHandles.Lookup caller)
      throws IllegalAccessException {
    return type == Thread.class ? caller : MethodHandles.privateLookupIn(type, caller);
  }

  public static VarHandle findVarHandle(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type)
      throws ReflectiveOperationException {
    VarHandle handle =
        owner == Thread.class
            ? MethodHandles.lookup().findVarHandle(Placeholder.class, "field", int.class)
            : lookup.findVarHandle(owner, name, type);
    return register(handle, owner, name);
  }

  public static VarHandle findStaticVarHandle(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type)
      throws ReflectiveOperationException {
    return register(lookup.findStaticVarHandle(owner, name, type), owner, name);
  }

  public static VarHandle unreflectVarHandle(MethodHandles.Lookup lookup, Field field)
      throws IllegalAccessException {
    return register(lookup.unreflectVarHandle(field), field.getDeclaringClass(), field.getName());
  }

  private static VarHandle register(VarHandle handle, Class<?> owner, String name) {
    Slots slots = Carrier.slots();
    slots.register(handle, slots.find(owner, name));
    return handle;
  }

  public static MethodHandle findGetter(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.findGetter(owner, name, type), owner, name, id);
  }

  public static MethodHandle findSetter(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.findSetter(owner, name, type), owner, name, id);
  }

  public static MethodHandle findStaticGetter(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.findStaticGetter(owner, name, type), owner, name, id);
  }

  public static MethodHandle findStaticSetter(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.findStaticSetter(owner, name, type), owner, name, id);
  }

  public static MethodHandle unreflectGetter(MethodHandles.Lookup lookup, Field field, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.unreflectGetter(field), field.getDeclaringClass(), field.getName(), id);
  }

  public static MethodHandle unreflectSetter(MethodHandles.Lookup lookup, Field field, int id)
      throws ReflectiveOperationException {
    return ofField(lookup.unreflectSetter(field), field.getDeclaringClass(), field.getName(), id);
  }

  public static MethodHandle arrayElementGetter(Class<?> type, int id)
      throws ReflectiveOperationException {
    MethodHandle real = MethodHandles.arrayElementGetter(type);
    return announcing(
        real, Slots.ofArray(Array.newInstance(type.getComponentType(), 0)), Access.READ, id);
  }

  public static MethodHandle arrayElementSetter(Class<?> type, int id)
      throws ReflectiveOperationException {
    MethodHandle real = MethodHandles.arrayElementSetter(type);
    return announcing(
        real, Slots.ofArray(Array.newInstance(type.getComponentType(), 0)), Access.WRITE, id);
  }

  public static MethodHandle toMethodHandle(VarHandle handle, VarHandle.AccessMode mode, int id)
      throws ReflectiveOperationException {
    Slot slot = known(Carrier.slots().behind(handle), Carrier.site(id));
    return announcing(
        handle.toMethodHandle(mode), slot, requireNonNull(Access.named(mode.methodName())), id);
  }

  private static MethodHandle ofField(MethodHandle real, Class<?> owner, String name, int id)
      throws ReflectiveOperationException {
    Slot slot = Carrier.slots().find(owner, name);
    return slot == null
        ? real
        : announcing(
            real,
            slot,
            real.type().returnType() == void.class ? slot.writing() : slot.reading(),
            id);
  }

  /**
   * Returns a handle of the same type as {@code real} that makes its access through the machine.
   */
  private static MethodHandle announcing(MethodHandle real, Slot slot, Access access, int id)
      throws ReflectiveOperationException {
    Site site = Carrier.site(id);
    int values = access.kind().operands();
    Function<Object[], @Nullable Object> code =
        all -> {
          int coordinates = all.length - values;
          return access(
              slot,
              access,
              site,
              coordinates > 0 ? all[0] : null,
              coordinates > 1 ? number(all[1]) : 0,
              values > 1 ? all[coordinates] : null,
              values > 0 ? all[all.length - 1] : null);
        };
    return MethodHandles.publicLookup()
        .findVirtual(Function.class, "apply", MethodType.genericMethodType(1))
        .bindTo(code)
        .asCollector(Object[].class, real.type().parameterCount())
        .asType(real.type());
  }
}
