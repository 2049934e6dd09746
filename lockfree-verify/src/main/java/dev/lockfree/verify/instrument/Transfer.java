package dev.lockfree.verify.instrument;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.hooks.ClassHooks;
import dev.lockfree.verify.hooks.Primitives;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.naming.NullMessages;
import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries arguments and lambdas into a sandbox, and exceptions out of it. Runs on a carrier. */
public final class Transfer {
  private Transfer() {}

  /** Whether a value means the same inside and outside. */
  public static boolean isShared(Object value) {
    return Primitives.isBoxOrString(value);
  }

  /**
   * Returns the sandbox's version of a plain value, an enum constant, a class, or a serializable
   * supplier that captures only such things; or null if it is none of these.
   */
  public static @Nullable Object copy(Sandbox sandbox, Object value)
      throws ReflectiveOperationException {
    if (isShared(value)) {
      return value;
    } else if (value instanceof Enum<?> constant) {
      return sandbox.load(constant.getDeclaringClass()).getEnumConstants()[constant.ordinal()];
    } else if (value instanceof Class<?> type) {
      return sandbox.load(type);
    }
    SerializedLambda lambda = value instanceof Supplier ? describe(value) : null;
    return lambda == null ? null : supplier(sandbox, lambda);
  }

  /** Returns an exception of the original class, with the same message, stack and causes. */
  public static Throwable export(Sandbox sandbox, Throwable thrown) {
    return (Throwable) requireNonNull(Copier.outOf(sandbox).copy(thrown));
  }

  /** Takes the names that rewriting gave out of a message that the JVM wrote. */
  public static String original(String message) {
    return NullMessages.restore(message).replace(Names.COPIES + ".", "");
  }

  /** The frames that an exception would have had without the explorer. */
  public static List<StackTraceElement> stackOf(Throwable thrown) {
    return List.of(Throwables.clean(thrown.getStackTrace()));
  }

  /** Runs a class's static initialiser if it is due, which reflection alone does not do. */
  public static void initialize(Class<?> type) {
    ClassHooks.initialize(type);
  }

  /** What a serializable lambda runs and captures; null if it is none, or its package is closed. */
  public static @Nullable SerializedLambda describe(Object lambda)
      throws ReflectiveOperationException {
    if (!(lambda instanceof Serializable && lambda.getClass().isHidden())) {
      return null;
    }
    Method describe = lambda.getClass().getDeclaredMethod("writeReplace");
    return describe.trySetAccessible() ? (SerializedLambda) describe.invoke(lambda) : null;
  }

  /** The sandbox's copy of the method or constructor that a lambda runs. */
  public static Executable codeOf(Sandbox sandbox, SerializedLambda lambda)
      throws ReflectiveOperationException {
    Class<?> owner = sandbox.load(lambda.getImplClass());
    String descriptor = Names.MAPPING.mapMethodDesc(lambda.getImplMethodSignature());
    Class<?>[] parameters =
        MethodType.fromMethodDescriptorString(descriptor, sandbox).parameterArray();
    return lambda.getImplMethodName().equals("<init>")
        ? owner.getDeclaredConstructor(parameters)
        : owner.getDeclaredMethod(lambda.getImplMethodName(), parameters);
  }

  private static @Nullable Supplier<Object> supplier(Sandbox sandbox, SerializedLambda lambda)
      throws ReflectiveOperationException {
    Object[] captured = new Object[lambda.getCapturedArgCount()];
    for (int i = 0; i < captured.length; i++) {
      Object copy = copy(sandbox, lambda.getCapturedArg(i));
      if (copy == null) {
        return null;
      }
      captured[i] = copy;
    }
    Executable code = codeOf(sandbox, lambda);
    if (code.getParameterCount() != captured.length || !code.trySetAccessible()) {
      return null;
    }
    return () -> {
      try {
        return code instanceof Method method
            ? method.invoke(null, captured)
            : ((Constructor<?>) code).newInstance(captured);
      } catch (ReflectiveOperationException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException thrown
            ? thrown
            : new IllegalStateException(e);
      }
    };
  }
}
