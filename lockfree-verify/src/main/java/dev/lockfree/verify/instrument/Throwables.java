package dev.lockfree.verify.instrument;

import dev.lockfree.verify.hooks.ClassInitializer;
import dev.lockfree.verify.naming.Names;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes an exception of a sandbox's again, from the classes that the caller sees. */
final class Throwables {
  private static final String COMPARISON = "org.opentest4j.AssertionFailedError";
  private static final List<String> PLUMBING =
      List.of("jdk.internal.reflect.", "java.lang.reflect.", "java.lang.invoke.");

  private Throwables() {}

  static Throwable export(Copier copier, Throwable thrown) {
    String message = thrown.getMessage();
    // Until the copy is made, this stands for it in a chain of causes that comes back to it.
    Throwable standIn = copier.remember(thrown, new AssertionError(thrown.toString(), null));
    Throwable cause = (Throwable) copier.copy(thrown.getCause());
    Throwable copy;
    try {
      copy = rebuild(copier, thrown, cause);
      copy = Objects.equals(copy.getMessage(), message) ? copy : null;
    } catch (ReflectiveOperationException | RuntimeException e) {
      copy = null;
    }
    copy = copy != null ? copy : new AssertionError(standIn.getMessage(), cause);
    copier.remember(thrown, copy).setStackTrace(clean(thrown.getStackTrace()));
    for (Throwable suppressed : copy == thrown ? new Throwable[0] : thrown.getSuppressed()) {
      copy.addSuppressed((Throwable) copier.copy(suppressed));
    }
    return copy;
  }

  private static Throwable rebuild(Copier copier, Throwable thrown, @Nullable Throwable cause)
      throws ReflectiveOperationException {
    Class<?> type = copier.counterpart(thrown.getClass());
    if (type == thrown.getClass()
        && cause == thrown.getCause()
        && thrown.getSuppressed().length == 0) {
      return thrown;
    } else if (type == InvocationTargetException.class) {
      return new InvocationTargetException(cause, thrown.getMessage());
    } else if (type.getName().equals(COMPARISON) && call(thrown, "getExpected") != null) {
      return comparison(copier, thrown, type, cause);
    }
    Throwable copy =
        (Throwable)
            Copier.skippingConstructors(type, Throwable.class, String.class, Throwable.class)
                .newInstance(givenMessage(thrown), cause);
    for (Class<?> level = thrown.getClass(); !Copier.isJdk(level); level = level.getSuperclass()) {
      for (Field field : Copier.instanceFields(level)) {
        try {
          copier.copyField(field, thrown, copy);
        } catch (Copier.Uncopyable ignored) {
          // The exception is of more use without this field than not at all.
        }
      }
    }
    return copy;
  }

  /**
   * The message that its constructor gave, before an override of {@code getMessage} added to it.
   */
  private static @Nullable String givenMessage(Throwable thrown) {
    Class<?> top = thrown.getClass();
    while (Sandbox.owns(top.getSuperclass())) {
      top = top.getSuperclass();
    }
    try {
      return !Sandbox.owns(top)
          ? thrown.getMessage()
          : (String)
              MethodHandles.privateLookupIn(top, MethodHandles.lookup())
                  .findSpecial(
                      Throwable.class, "getMessage", MethodType.methodType(String.class), top)
                  .invoke(thrown);
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      return thrown.getMessage();
    }
  }

  /** IDEs show a difference from these two values. Their module is closed, so this uses its API. */
  private static Throwable comparison(
      Copier copier, Throwable thrown, Class<?> type, @Nullable Throwable cause)
      throws ReflectiveOperationException {
    Class<?> wrapper = type.getMethod("getExpected").getReturnType();
    List<Object> values = new ArrayList<>();
    for (String getter : List.of("getExpected", "getActual")) {
      Object side = call(thrown, getter);
      Object text = call(side, "getStringRepresentation");
      Object value;
      try {
        value = copier.copy(call(side, "getEphemeralValue"));
      } catch (Copier.Uncopyable e) {
        value = text;
      }
      values.add(wrapper.getMethod("create", Object.class, String.class).invoke(null, value, text));
    }
    return (Throwable)
        type.getConstructor(String.class, Object.class, Object.class, Throwable.class)
            .newInstance(thrown.getMessage(), values.get(0), values.get(1), cause);
  }

  private static Object call(Object target, String getter) throws ReflectiveOperationException {
    return target.getClass().getMethod(getter).invoke(target);
  }

  /** Keeps the frames that the code would have had without the explorer, by their own names. */
  static StackTraceElement[] clean(StackTraceElement[] stack) {
    List<StackTraceElement> frames = new ArrayList<>();
    int kept = 0;
    for (StackTraceElement frame : stack) {
      String owner = Names.original(frame.getClassName());
      String method = frame.getMethodName().replace(ClassInitializer.METHOD, "<clinit>");
      boolean jdk = Names.isJdk(owner);
      boolean rewritten =
          jdk ? !owner.equals(frame.getClassName()) : Names.isRewritten(owner.replace('.', '/'));
      if ((rewritten || (jdk && PLUMBING.stream().noneMatch(owner::startsWith)))
          && !method.startsWith("lockfree$")) {
        frames.add(
            new StackTraceElement(owner, method, frame.getFileName(), frame.getLineNumber()));
        kept = rewritten ? frames.size() : kept;
      }
    }
    return frames.subList(0, kept).toArray(new StackTraceElement[0]);
  }
}
