package dev.lockfree.verify.hooks;

import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's own {@code Unsafe}, for memory that the machine cannot see. Libraries probe such memory
 * in their static initialisers, and choose their code by the answer.
 */
final class RealUnsafe {
  private static final Set<String> HARMLESS =
      Set.of("objectFieldOffset", "staticFieldOffset", "staticFieldBase", "allocateInstance");

  private RealUnsafe() {}

  /** Calls the method that a site names, unless an execution would then depend on that memory. */
  static @Nullable Object call(Site site, @Nullable Object... arguments) throws Throwable {
    Machine.Environment environment = Carrier.machine().environment();
    if (!environment.isInitializing() && !HARMLESS.contains(site.member)) {
      throw environment.unsupported(
          "calls Unsafe." + site.member + " on memory that is not a field or an element", site);
    }
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Class<?>[] parameters =
          MethodType.fromMethodDescriptorString(site.descriptor, null).parameterArray();
      return type.getMethod(site.member.replace("Reference", "Object"), parameters)
          .invoke(instance.get(null), arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    } catch (ReflectiveOperationException e) {
      throw new UnsupportedOperationException("Unsafe." + site.member, e);
    }
  }
}
