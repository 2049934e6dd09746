package dev.lockfree.verify.hooks;

import java.lang.reflect.InvocationTargetException;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ThreadFactory;

/** {@code Thread.Builder}, which Java 17 can name only by reflection. */
final class Builders {
  private static final String BUILDER = "java.lang.Thread$Builder";
  private static final String PLATFORM = BUILDER + "$OfPlatform";

  /** What each was told about inheritable thread-local values, which it does not tell. */
  private static final Map<Object, Boolean> INHERITS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Builders() {}

  /** Gives a platform thread's builder the defaults that it would take from a carrier. */
  static void inherit(Object builder, Thread maker) {
    call(PLATFORM, builder, "daemon", boolean.class, maker.isDaemon());
    call(PLATFORM, builder, "priority", int.class, maker.getPriority());
    call(PLATFORM, builder, "group", ThreadGroup.class, maker.getThreadGroup());
  }

  static void setInherits(Object builder, boolean inherits) {
    INHERITS.put(builder, inherits);
  }

  static boolean inherits(Object builder) {
    return INHERITS.getOrDefault(builder, true);
  }

  static Thread unstarted(Object builder, Runnable task) {
    return (Thread) call(BUILDER, builder, "unstarted", Runnable.class, task);
  }

  static ThreadFactory factory(Object builder) {
    try {
      return (ThreadFactory) Class.forName(BUILDER).getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot call Thread.Builder.factory", e);
    }
  }

  private static Object call(
      String type, Object builder, String method, Class<?> parameter, Object argument) {
    try {
      return Class.forName(type).getMethod(method, parameter).invoke(builder, argument);
    } catch (ReflectiveOperationException e) {
      if (e instanceof InvocationTargetException && e.getCause() instanceof RuntimeException own) {
        throw own;
      }
      throw new LinkageError("cannot call Thread.Builder." + method, e);
    }
  }
}
