package dev.lockfree.verify.hooks;

import dev.lockfree.verify.memory.Fence;
import dev.lockfree.verify.naming.NullMessages;
import org.jspecify.annotations.Nullable;

/**
 * What rewritten code calls when it touches a variable. A last {@code int} names the site.
 *
 * <p>A read's hook comes after the real instruction, and returns the value to use in place of the
 * real one. A write's comes before it, and returns the value to store. So it is always the JVM that
 * throws for a null target or a bad index.
 */
public final class MemoryHooks {
  /** A shorter array is followed element by element, which keeps what is known of loops exact. */
  private static final int MIN_BULK = 64;

  private MemoryHooks() {}

  /** Whether the JDK may work on an array unseen. */
  public static boolean isBulk(@Nullable Object array, boolean writes) {
    return array != null
        && ElementSlot.length(array) >= MIN_BULK
        && Carrier.machine().memory().ignores(array, writes);
  }

  public static @Nullable Object readField(@Nullable Object target, @Nullable Object real, int id) {
    Carrier carrier = Carrier.current();
    Machine.Memory memory = carrier.machine.memory();
    return memory.watchesReads() ? memory.read(target, 0, real, carrier.sites.get(id)) : real;
  }

  public static long readFieldBits(@Nullable Object target, long real, int id) {
    Carrier carrier = Carrier.current();
    Machine.Memory memory = carrier.machine.memory();
    return memory.watchesReads() ? memory.read(target, 0, real, carrier.sites.get(id)) : real;
  }

  public static @Nullable Object readStatic(@Nullable Object real, int id) {
    return readField(null, real, id);
  }

  public static long readStaticBits(long real, int id) {
    return readFieldBits(null, real, id);
  }

  public static @Nullable Object readElement(
      Object array, int index, @Nullable Object real, int id) {
    Carrier carrier = Carrier.current();
    Machine.Memory memory = carrier.machine.memory();
    return memory.watchesReads() ? memory.read(array, index, real, carrier.sites.get(id)) : real;
  }

  public static long readElementBits(Object array, int index, long real, int id) {
    Carrier carrier = Carrier.current();
    Machine.Memory memory = carrier.machine.memory();
    return memory.watchesReads() ? memory.read(array, index, real, carrier.sites.get(id)) : real;
  }

  public static @Nullable Object writeField(
      @Nullable Object target, @Nullable Object value, int id) {
    return target == null
        ? value
        : Carrier.machine().memory().write(target, 0, value, Carrier.site(id));
  }

  public static long writeFieldBits(@Nullable Object target, long bits, int id) {
    return target == null
        ? bits
        : Carrier.machine().memory().write(target, 0, bits, Carrier.site(id));
  }

  public static @Nullable Object writeStatic(@Nullable Object value, int id) {
    return Carrier.machine().memory().write(null, 0, value, Carrier.site(id));
  }

  public static long writeStaticBits(long bits, int id) {
    return Carrier.machine().memory().write(null, 0, bits, Carrier.site(id));
  }

  public static @Nullable Object writeElement(
      @Nullable Object array, int index, @Nullable Object value, int id) {
    return array instanceof Object[] objects
            && isWithin(array, index)
            && ElementSlot.accepts(objects, value)
        ? Carrier.machine().memory().write(array, index, value, Carrier.site(id))
        : value;
  }

  public static long writeElementBits(@Nullable Object array, int index, long bits, int id) {
    return isWithin(array, index)
        ? Carrier.machine().memory().write(array, index, bits, Carrier.site(id))
        : bits;
  }

  /** If not, the instruction that follows throws. */
  private static boolean isWithin(@Nullable Object array, int index) {
    return array != null && index >= 0 && index < ElementSlot.length(array);
  }

  /**
   * The code may not cast to a variable's type, so it can go on only with the value that it has.
   */
  public static void requireSame(@Nullable Object one, @Nullable Object other, int id) {
    if (one != other) {
      throw Carrier.machine()
          .environment()
          .unsupported("races on a variable whose class it has no access to", Carrier.site(id));
    }
  }

  /** A handler is about to be given an exception, and is given the result. */
  public static Throwable caught(Throwable thrown) {
    return NullMessages.restore(thrown);
  }

  /** A static final field is about to be set, by an initialiser that the JVM runs. */
  public static void constant(@Nullable Object value, int id) {
    captured(MemoryHooks.class, value, id);
  }

  public static void allocated(Object object) {
    Carrier.machine().memory().allocated(object);
  }

  public static void captured(Object holder, @Nullable Object value, int id) {
    if (value != null) {
      Carrier.machine().memory().captured(holder, value, Carrier.site(id));
    }
  }

  public static void freeze(Object object, int id) {
    Carrier.machine().memory().freeze(object, Carrier.site(id));
  }

  @SuppressWarnings("SuspiciousSystemArraycopy")
  public static void arraycopy(Object from, int start, Object to, int at, int length, int id) {
    System.arraycopy(from, start, to, at, 0); // Checks the types.
    if (length < 0
        || length > ElementSlot.length(from) - start
        || length > ElementSlot.length(to) - at) {
      throw new ArrayIndexOutOfBoundsException("arraycopy: " + length + " elements do not fit");
    } else if (length >= MIN_BULK && isBulk(from, false) && isBulk(to, true)) {
      System.arraycopy(from, start, to, at, length);
      return;
    }
    Site site = Carrier.site(id);
    Machine.Memory memory = Carrier.machine().memory();
    Slot slot = Slots.ofArray(from);
    boolean backwards = from == to && start < at;
    for (int done = 0; done < length; done++) {
      int i = backwards ? length - 1 - done : done;
      Object value =
          slot.fit(to, memory.access(from, slot, start + i, Access.READ, null, null, site));
      memory.access(to, slot, at + i, Access.WRITE, null, value, site);
    }
  }

  /** Copies again what the JVM has cloned, this time where the machine sees it. */
  public static Object cloned(Object original, Object copy, int id) {
    Site site = Carrier.site(id);
    Machine.Memory memory = Carrier.machine().memory();
    if (memory.watchesReads() && original.getClass().isArray()) {
      Slot slot = Slots.ofArray(original);
      int length = isBulk(original, false) ? 0 : ElementSlot.length(original);
      for (int i = 0; i < length; i++) {
        slot.set(copy, i, memory.access(original, slot, i, Access.READ, null, null, site));
      }
    } else if (memory.watchesReads()) {
      Slot[] fields = Carrier.slots().instanceFields(original.getClass());
      if (fields == null) {
        throw Carrier.machine()
            .environment()
            .unsupported("clones an object whose fields' types are missing", site);
      }
      for (Slot slot : fields) {
        slot.set(copy, 0, memory.access(original, slot, 0, slot.reading(), null, null, site));
      }
    }
    memory.filled(copy, site);
    return copy;
  }

  private static void fence(Fence fence, int id) {
    Carrier.machine().memory().fence(fence, Carrier.site(id));
  }

  public static void fullFence(int id) {
    fence(Fence.FULL, id);
  }

  public static void acquireFence(int id) {
    fence(Fence.ACQUIRE, id);
  }

  public static void releaseFence(int id) {
    fence(Fence.RELEASE, id);
  }

  public static void loadLoadFence(int id) {
    fence(Fence.LOAD_LOAD, id);
  }

  public static void storeStoreFence(int id) {
    fence(Fence.STORE_STORE, id);
  }
}
