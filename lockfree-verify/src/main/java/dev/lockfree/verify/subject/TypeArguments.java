package dev.lockfree.verify.subject;

import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What declarations say of the keys, values or elements of a collection. */
final class TypeArguments {
  private final List<Type> declarations = new ArrayList<>();

  /** Takes the collection's class, and the recipe that the user asked for, if any. */
  TypeArguments(Class<?> type, @Nullable Recipe asked, Object source) {
    declarations.add(type);
    Method factory =
        !(source instanceof Class)
            ? methodOf(source)
            : asked != null && asked.maker() instanceof Method method ? method : null;
    if (factory != null) {
      declarations.add(factory.getGenericReturnType());
    }
  }

  /** The method that a serializable method reference names, or null if that cannot be told. */
  private static @Nullable Method methodOf(Object supplier) {
    try {
      Method describe = supplier.getClass().getDeclaredMethod("writeReplace");
      if (!describe.trySetAccessible()
          || !(describe.invoke(supplier) instanceof SerializedLambda lambda)) {
        return null;
      }
      ClassLoader loader = supplier.getClass().getClassLoader();
      return Class.forName(lambda.getImplClass().replace('/', '.'), false, loader)
          .getDeclaredMethod(
              lambda.getImplMethodName(),
              MethodType.fromMethodDescriptorString(lambda.getImplMethodSignature(), loader)
                  .parameterArray());
    } catch (ReflectiveOperationException e) {
      return null; // It is a constructor, or no lambda.
    }
  }

  /** The classes of which a key or an element (0), or a map's value (1), must be an instance. */
  List<Class<?>> bounds(int position) {
    List<Class<?>> bounds = new ArrayList<>();
    for (Type declared : declarations) {
      try {
        search(declared, Map.of(), position, bounds);
      } catch (TypeNotPresentException ignored) {
        // A class that only a signature names need not be on the class path.
      }
    }
    return bounds.stream().filter(bound -> bound != Object.class).distinct().toList();
  }

  private static void search(
      Type type, Map<Type, List<Class<?>>> known, int position, List<Class<?>> found) {
    for (Class<?> raw : erase(type, known)) {
      Map<Type, List<Class<?>>> given = new HashMap<>();
      Type[] variables = raw.getTypeParameters();
      for (int i = 0; i < variables.length; i++) {
        List<Class<?>> bounds = new ArrayList<>(erase(variables[i], Map.of()));
        if (type instanceof ParameterizedType generic) {
          bounds.addAll(0, erase(generic.getActualTypeArguments()[i], known));
        }
        given.put(variables[i], bounds);
      }
      if (raw == Map.class || (raw == Collection.class && position == 0)) {
        found.addAll(erase(variables[position], given));
      }
      Stream.concat(
              Stream.ofNullable(raw.getGenericSuperclass()), Stream.of(raw.getGenericInterfaces()))
          .forEach(parent -> search(parent, given, position, found));
    }
  }

  private static List<Class<?>> erase(Type type, Map<Type, List<Class<?>>> known) {
    if (type instanceof ParameterizedType generic) {
      return erase(generic.getRawType(), known);
    } else if (type instanceof GenericArrayType) {
      return List.of(Object[].class);
    } else if (type instanceof Class<?> plain) {
      return List.of(plain);
    }
    List<Class<?>> bound = known.get(type);
    Type[] upper =
        type instanceof TypeVariable<?> variable
            ? variable.getBounds()
            : ((WildcardType) type).getUpperBounds();
    return bound != null
        ? bound
        : Stream.of(upper).flatMap(each -> erase(each, known).stream()).toList();
  }
}
