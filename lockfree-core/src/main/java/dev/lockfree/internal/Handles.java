package dev.lockfree.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Finds {@link VarHandle}s.
 *
 * <p>Every call of one must have the exact types, and take its result even if that is then unused.
 * The JDK links any other call through an adapter, for which it generates and initialises classes.
 */
public final class Handles {
  /** The handle of an {@code Object[]}'s elements. */
  public static final VarHandle OBJECTS = MethodHandles.arrayElementVarHandle(Object[].class);

  /** The handle of an {@code int[]}'s elements. */
  public static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);

  /** The handle of a {@code long[]}'s elements. */
  public static final VarHandle LONGS = MethodHandles.arrayElementVarHandle(long[].class);

  static {
    INTS.setOpaque(new int[1], 0, 0); // Initialises the JDK's classes for linking such calls.
  }

  private Handles() {}

  /**
   * Initialises the classes that a structure's operations use, so that no operation has to. That
   * takes milliseconds, and a class whose initialiser runs out of stack or memory is lost for good.
   */
  public static void initialize(Class<?>... classes) {
    for (Class<?> each : classes) {
      ClassLoader loader = each.getClassLoader();
      try {
        // A security manager would refuse to name the JDK's loader.
        Class.forName(
            each.getName(), true, loader == null ? Handles.class.getClassLoader() : loader);
      } catch (ClassNotFoundException e) {
        throw new LinkageError(each.getName() + " is not known to its own loader", e);
      }
    }
  }

  /** Returns the handle of a field that is known to exist. */
  public static VarHandle field(
      MethodHandles.Lookup lookup, Class<?> owner, String name, Class<?> type) {
    try {
      return lookup.findVarHandle(owner, name, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner.getName() + " has no field " + name, e);
    }
  }
}
