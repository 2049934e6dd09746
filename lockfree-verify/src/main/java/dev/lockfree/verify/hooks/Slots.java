package dev.lockfree.verify.hooks;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.naming.Names;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Finds the one slot of each field and each kind of array. */
public final class Slots {
  /** Where {@code Unsafe} is told that arrays begin, and where its field offsets do. */
  public static final int ARRAY_BASE = 16;

  static final long FIELD_BASE = 1L << 20;

  private static final Slot REFERENCES = new ElementSlot(Object.class);
  private static final Map<Object, Slot> ELEMENTS = new ConcurrentHashMap<>();

  private final Loader loader;
  private final Map<Class<?>, Map<String, Slot>> fields = new HashMap<>();
  private final Map<Class<?>, Optional<Slot[]>> layouts = new HashMap<>();
  private final List<Slot> byOffset = new ArrayList<>();
  private final Map<VarHandle, Slot> byHandle = new WeakHashMap<>();

  public Slots(Loader loader) {
    this.loader = loader;
  }

  public static Slot ofArray(Object array) {
    return array instanceof Object[] ? REFERENCES : elements(array.getClass().getComponentType());
  }

  private static Slot elements(Class<?> type) {
    if (!type.isPrimitive()) {
      return REFERENCES;
    } else if (!ELEMENTS.containsKey(type)) {
      ELEMENTS.putIfAbsent(type, new ElementSlot(type));
    }
    return requireNonNull(ELEMENTS.get(type));
  }

  static Slot byteView(Class<?> type, boolean bigEndian) {
    return ELEMENTS.computeIfAbsent(
        List.of(type, bigEndian), unused -> new ElementSlot.ByteView(type, bigEndian));
  }

  private Map<String, Slot> declaredBy(Class<?> type) {
    fields.putIfAbsent(type, new HashMap<>());
    return requireNonNull(fields.get(type));
  }

  /** Returns the slot, or null if the field is in a class that is not rewritten. */
  @Nullable Slot of(Field field) {
    return find(field.getDeclaringClass(), field.getName());
  }

  /** Returns the slot of a field that a rewritten class declares. */
  Slot of(Class<?> declarer, String name, String descriptor) {
    Slot slot = declaredBy(declarer).get(name);
    if (slot != null) {
      return slot;
    }
    try {
      try {
        slot = new FieldSlot(declarer.getDeclaredField(name));
      } catch (NoClassDefFoundError e) {
        slot = throughHandle(declarer, name, descriptor);
      }
    } catch (ReflectiveOperationException e) {
      throw new NoSuchFieldError(declarer.getName() + "." + name);
    }
    declaredBy(declarer).put(name, slot);
    return slot;
  }

  private Slot throughHandle(Class<?> declarer, String name, String descriptor)
      throws ReflectiveOperationException {
    int modifiers = requireNonNull(loader.member(declarer, name)).access();
    Class<?> type =
        MethodType.fromMethodDescriptorString(
                "()" + Names.MAPPING.mapDesc(descriptor), declarer.getClassLoader())
            .returnType();
    MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(declarer, MethodHandles.lookup());
    VarHandle handle =
        Modifier.isStatic(modifiers)
            ? lookup.findStaticVarHandle(declarer, name, type)
            : lookup.findVarHandle(declarer, name, type);
    return new FieldSlot(declarer, name, type, modifiers, null, handle);
  }

  /** Returns the slot of a field that a class declares or inherits; null if it is foreign. */
  public @Nullable Slot find(Class<?> type, String name) {
    if (type == Thread.class) {
      declaredBy(type).putIfAbsent(name, new ThreadField(name));
      return declaredBy(type).get(name);
    }
    Loader.Member member = Loader.owns(type) ? loader.member(type, name) : null;
    for (Class<?> each = type; member != null && each != null; each = each.getSuperclass()) {
      if (Loader.owns(each) && Names.original(Type.getInternalName(each)).equals(member.owner())) {
        return of(each, name, member.descriptor());
      }
    }
    return null;
  }

  /** The instance fields that a class has from rewritten classes; null if a type is missing. */
  public Slot @Nullable [] instanceFields(Class<?> type) {
    Optional<Slot[]> layout = layouts.get(type);
    if (layout == null) {
      layout = Optional.ofNullable(readLayout(type));
      layouts.put(type, layout);
    }
    return layout.orElse(null);
  }

  private Slot @Nullable [] readLayout(Class<?> type) {
    List<Slot> slots = new ArrayList<>();
    try {
      for (Class<?> each = type;
          Loader.owns(each) && !each.isHidden();
          each = each.getSuperclass()) {
        for (Field field : each.getDeclaredFields()) {
          if (!Modifier.isStatic(field.getModifiers())
              && !field.getName().startsWith("lockfree$")) {
            slots.add(of(each, field.getName(), ""));
          }
        }
      }
    } catch (LinkageError | java.lang.reflect.InaccessibleObjectException e) {
      return null;
    }
    return slots.toArray(new Slot[0]);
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

  /** Returns the slot that a handle reaches, however it was made; null if that is foreign. */
  @Nullable Slot behind(VarHandle handle) {
    if (!byHandle.containsKey(handle)) {
      register(handle, identify(handle));
    }
    return byHandle.get(handle);
  }

  private @Nullable Slot identify(VarHandle handle) {
    List<Class<?>> coordinates = handle.coordinateTypes();
    if (coordinates.size() == 2) {
      Class<?> holder = coordinates.get(0);
      if (holder.getComponentType() == handle.varType()) {
        return elements(handle.varType());
      } else if (holder != byte[].class && holder != ByteBuffer.class) {
        return null;
      }
      byte[] one = {1, 0, 0, 0, 0, 0, 0, 0};
      Object probe = holder == byte[].class ? one : ByteBuffer.wrap(one);
      return byteView(
          handle.varType(), Slot.toBits(handle.withInvokeBehavior().get(probe, 0)) != 1);
    }
    try {
      VarHandle.VarHandleDesc described = handle.describeConstable().orElse(null);
      if (described != null && described.bootstrapArgs()[0] instanceof ClassDesc declarer) {
        String name = Type.getType(declarer.descriptorString()).getClassName();
        return find(Class.forName(name, false, loader.classLoader()), described.constantName());
      }
      return null;
    } catch (ClassNotFoundException | InternalError e) {
      return null;
    }
  }
}
