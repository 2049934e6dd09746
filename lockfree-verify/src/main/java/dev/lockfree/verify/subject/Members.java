package dev.lockfree.verify.subject;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the methods and constructors of a user's class, and says plainly what is missing. */
final class Members {
  private Members() {}

  /** Every method that the class declares or inherits, a subclass's before its superclass's. */
  static List<Method> methods(Class<?> type) {
    Set<Method> methods = new LinkedHashSet<>();
    collect(type, methods);
    return methods.stream().filter(method -> !method.isSynthetic()).toList();
  }

  private static void collect(Class<?> type, Set<Method> methods) {
    methods.addAll(List.of(type.getDeclaredMethods()));
    if (type.getSuperclass() != null) {
      collect(type.getSuperclass(), methods);
    }
    for (Class<?> implemented : type.getInterfaces()) {
      collect(implemented, methods);
    }
  }

  /** The instance methods with an annotation, an overridden one only once, in a stable order. */
  static List<Method> annotated(Class<?> type, Class<? extends Annotation> annotation) {
    List<Method> found = new ArrayList<>();
    for (Method method : methods(type)) {
      if (method.isAnnotationPresent(annotation)
          && found.stream().noneMatch(other -> overrides(other, method))) {
        if (Modifier.isStatic(method.getModifiers())) {
          throw new BadSubjectException(
              "@%s %s() must not be static"
                  .formatted(annotation.getSimpleName(), method.getName()));
        }
        found.add(open(method));
      }
    }
    found.sort(
        Comparator.comparing(Method::getName)
            .thenComparing(method -> Arrays.toString(method.getParameterTypes())));
    return found;
  }

  private static boolean overrides(Method lower, Method upper) {
    return lower.getDeclaringClass() != upper.getDeclaringClass()
        && accepts(upper, lower.getName(), lower.getParameterTypes());
  }

  /** Whether {@code wide} has the name of {@code narrow} and takes whatever that takes. */
  static boolean accepts(Method wide, String name, Class<?>... arguments) {
    Class<?>[] from = Arguments.boxed(arguments);
    Class<?>[] to = Arguments.boxed(wide.getParameterTypes());
    return wide.getName().equals(name)
        && from.length == to.length
        && IntStream.range(0, from.length).allMatch(i -> to[i].isAssignableFrom(from[i]));
  }

  static void requireConcrete(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new BadSubjectException(
          type.getName() + " has no usable constructor: it is abstract; name a class that is not");
    }
  }

  /** The constructor without parameters. */
  static Constructor<?> constructor(Class<?> type) {
    requireConcrete(type);
    try {
      return open(type.getDeclaredConstructor());
    } catch (NoSuchMethodException e) {
      boolean inner = type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers());
      throw new BadSubjectException(
          type.getName()
              + " has no usable constructor: "
              + (inner
                  ? "make it a static nested class"
                  : "it needs one without parameters, or give arguments with --args"));
    }
  }

  static <T extends Executable> T open(T member) {
    if (!member.trySetAccessible()) {
      Class<?> owner = member.getDeclaringClass();
      throw new BadSubjectException(
          "%s cannot be called: add \"opens %s;\" to %s"
              .formatted(owner.getName(), owner.getPackageName(), owner.getModule()));
    }
    return member;
  }
}
