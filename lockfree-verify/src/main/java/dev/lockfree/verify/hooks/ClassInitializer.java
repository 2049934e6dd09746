package dev.lockfree.verify.hooks;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * The static initialiser of a user's class. Rewriting makes it an ordinary method, so that the
 * machine decides when it runs, who waits for it, and whether it runs again.
 */
public final class ClassInitializer {
  public static final String METHOD = "lockfree$clinit";

  public final Class<?> type;

  /** That of the superclass, if it or a class above it has any code to run. */
  public final @Nullable ClassInitializer parent;

  /** For the machine's notes. */
  public @Nullable Object note;

  private final @Nullable MethodHandle code;

  public ClassInitializer(Class<?> type, @Nullable ClassInitializer parent, boolean hasCode) {
    this.type = type;
    this.parent = parent;
    try {
      // Reflection would load the types of all the class's methods, and some may be absent.
      code =
          hasCode
              ? MethodHandles.privateLookupIn(type, MethodHandles.lookup())
                  .findStatic(type, METHOD, MethodType.methodType(void.class))
              : null;
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof LinkageError cause ? cause : new LinkageError(e.toString(), e);
    }
  }

  /** Runs the class's own initialiser, and returns what that threw, as the JVM would wrap it. */
  public @Nullable Error run() {
    try {
      if (code != null) {
        code.invokeExact();
      }
      return null;
    } catch (Error e) {
      return e;
    } catch (Throwable e) {
      return new ExceptionInInitializerError(e);
    }
  }
}
