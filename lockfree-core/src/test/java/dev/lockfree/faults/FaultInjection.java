package dev.lockfree.faults;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test of a class on a copy of core in which a {@link Trial} can raise errors. The test
 * gets a new instance, on which no {@code @BeforeEach} has run, and its parameters must be of the
 * JDK's types or {@link Fault}.
 */
public final class FaultInjection implements InvocationInterceptor {
  private static final ClassLoader LOADER = new FaultLoader();

  @Override
  public void interceptTestMethod(
      Invocation<Void> original, ReflectiveInvocationContext<Method> test, ExtensionContext unused)
      throws Throwable {
    original.skip();
    Class<?> copy = LOADER.loadClass(test.getTargetClass().getName());
    Constructor<?> constructor = copy.getDeclaredConstructor();
    Method method =
        copy.getDeclaredMethod(
            test.getExecutable().getName(), test.getExecutable().getParameterTypes());
    constructor.setAccessible(true);
    method.setAccessible(true);
    try {
      method.invoke(constructor.newInstance(), test.getArguments().toArray());
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  @Override
  public void interceptTestTemplateMethod(
      Invocation<Void> original, ReflectiveInvocationContext<Method> test, ExtensionContext context)
      throws Throwable {
    interceptTestMethod(original, test, context);
  }
}
