package dev.lockfree.verify.subject;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to make a fresh instance.
 *
 * @param maker an accessible constructor or static method
 * @param arguments each a boxed primitive, a string, an enum constant, a user's supplier, null, or
 *     another recipe, which is made first
 */
public record Recipe(Executable maker, List<@Nullable Object> arguments) {
  /** Finds the counterparts of classes and values in another class loader. */
  public interface Translator {
    /** The counterpart of a class that is not primitive. */
    Class<?> type(Class<?> original) throws ReflectiveOperationException;

    /** The counterpart of a boxed primitive, a string, an enum constant or a supplier. */
    Object value(Object original) throws ReflectiveOperationException;
  }

  static Recipe of(Executable maker, @Nullable Object... arguments) {
    return new Recipe(Members.open(maker), Arrays.asList(arguments));
  }

  /** The same recipe in another class loader. */
  public Recipe translate(Translator translator) throws ReflectiveOperationException {
    Class<?>[] types = maker.getParameterTypes();
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < types.length; i++) {
      types[i] = types[i].isPrimitive() ? types[i] : translator.type(types[i]);
      Object argument = arguments.get(i);
      values.add(
          argument instanceof Recipe inner
              ? inner.translate(translator)
              : argument == null ? null : translator.value(argument));
    }
    Class<?> owner = translator.type(maker.getDeclaringClass());
    Executable copy =
        maker instanceof Method
            ? owner.getDeclaredMethod(maker.getName(), types)
            : owner.getDeclaredConstructor(types);
    return new Recipe(Members.open(copy), values);
  }

  /**
   * Makes an instance.
   *
   * @throws BadSubjectException if the user's code throws, with that as its cause, or gives null
   */
  public Object make() {
    @Nullable Object[] values = arguments.toArray();
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Recipe inner) {
        values[i] = inner.make();
      }
    }
    Object made;
    try {
      made =
          maker instanceof Method method
              ? method.invoke(null, values)
              : ((Constructor<?>) maker).newInstance(values);
    } catch (InvocationTargetException e) {
      throw threw(e.getTargetException());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw threw(e);
    }
    if (made == null) {
      throw new BadSubjectException(this + " returned null");
    }
    return made;
  }

  /** Making an instance threw, perhaps in a static initializer. */
  private BadSubjectException threw(Throwable thrown) {
    boolean initializer =
        thrown instanceof ExceptionInInitializerError && thrown.getCause() != null;
    Throwable cause = initializer ? thrown.getCause() : thrown;
    return new BadSubjectException(
        "%s threw %s%s"
            .formatted(
                initializer
                    ? "the static initializer of " + maker.getDeclaringClass().getName()
                    : this,
                cause,
                cause == null ? "" : BadSubjectException.place(cause.getStackTrace())),
        cause);
  }

  /** The classes whose code it runs, the innermost recipe's first. */
  Stream<Class<?>> classes() {
    Stream<Class<?>> inner =
        arguments.stream()
            .flatMap(
                argument ->
                    argument instanceof Recipe recipe
                        ? recipe.classes()
                        : Stream.ofNullable(argument)
                            .filter(Supplier.class::isInstance)
                            .map(Object::getClass));
    return Stream.concat(inner, Stream.of(maker.getDeclaringClass()));
  }

  /** What a message calls it, such as "the constructor of Counter". */
  @Override
  public String toString() {
    String owner = ClassNames.name(maker.getDeclaringClass());
    if (owner.equals(Contracts.class.getName())) {
      return "the supplier";
    }
    return maker instanceof Method ? owner + "::" + maker.getName() : "the constructor of " + owner;
  }
}
