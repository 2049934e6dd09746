package dev.lockfree.verify.rewrite;

import dev.lockfree.verify.naming.Names;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Gives a hook's result the type of the variable that it is from. An instruction may use a variable
 * whose type its class has no access to, but a cast to that type fails (JVMS 5.4.4).
 */
final class Casts {
  private Casts() {}

  /**
   * Whether {@link #add} can give a reference this type. The verifier takes an interface on trust.
   */
  static boolean isPossible(Type type) {
    Class<?> closed = inaccessible(type);
    return closed == null || (closed.isInterface() && type.getSort() == Type.OBJECT);
  }

  static Code add(Code code, Type type) {
    if (inaccessible(type) == null) {
      code.out().checkCast(type);
    }
    return code;
  }

  /** Rewriting makes a class public, so only one that is not rewritten can be out of reach. */
  private static @Nullable Class<?> inaccessible(Type named) {
    Type type = named.getSort() == Type.ARRAY ? named.getElementType() : named;
    if (type.getSort() != Type.OBJECT
        || type.equals(Code.OBJECT)
        || Names.isRewritten(type.getInternalName())) {
      return null;
    }
    try {
      Class<?> found = Class.forName(type.getClassName(), false, Casts.class.getClassLoader());
      boolean open =
          (found.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
              && found.getModule().isExported(found.getPackageName());
      return open ? null : found;
    } catch (ClassNotFoundException | LinkageError e) {
      return null; // The variable can hold only null, which is cast without loading the class.
    }
  }
}
