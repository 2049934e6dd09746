package dev.lockfree.verify.naming;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Gives the classes of {@code instrument.standin} the names of the JDK's classes that they replace.
 */
public final class StandIns {
  /** Holds the static methods of {@code System}, and of others, that have state to put back. */
  public static final String GLOBALS = "java/lang/Globals";

  private static final String PACKAGE = "dev/lockfree/verify/instrument/standin/";
  private static final String SUFFIX = "StandIn";

  private static final Set<String> REPLACED =
      Set.of(
          GLOBALS,
          "java/lang/ThreadLocal",
          "java/lang/InheritableThreadLocal",
          "java/lang/ClassValue",
          "java/lang/ref/Reference",
          "java/lang/ref/WeakReference",
          "java/lang/ref/SoftReference",
          "java/lang/ref/PhantomReference",
          "java/lang/ref/ReferenceQueue",
          "java/lang/ref/Cleaner",
          "java/security/SecureRandom");

  private StandIns() {}

  /** Returns the internal name of a class's stand-in, or null if it has none. */
  public static @Nullable String of(String name) {
    int nested = name.indexOf('$');
    String outer = nested < 0 ? name : name.substring(0, nested);
    return REPLACED.contains(outer)
        ? PACKAGE + simpleName(outer) + SUFFIX + name.substring(outer.length())
        : null;
  }

  private static String simpleName(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** Returns a class file as it is, or with the JDK's names if it is a stand-in's. */
  public static byte[] adapt(String name, byte[] file) {
    if (of(name) == null) {
      return file;
    }
    Remapper names =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String used) {
            for (String replaced : REPLACED) {
              String standIn = requireNonNull(of(replaced));
              if (used.startsWith(standIn)) {
                return replaced + used.substring(standIn.length());
              }
            }
            return used;
          }
        };
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(file).accept(new ClassRemapper(writer, names), 0);
    return writer.toByteArray();
  }
}
