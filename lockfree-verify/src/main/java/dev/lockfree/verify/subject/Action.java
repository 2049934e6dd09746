package dev.lockfree.verify.subject;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One operation of a subject.
 *
 * @param method an instance method, which may be declared by a superclass
 * @param parameters the arguments to try, one entry for each parameter
 * @param role empty if any thread may call it; otherwise the name of the one thread that may
 */
public record Action(Method method, List<Parameter> parameters, String role) {
  public Action {
    parameters = List.copyOf(parameters);
  }

  public String name() {
    return method.getName();
  }

  /** The types of its arguments. In the one-line check they are those of the keys and elements. */
  public Class<?>[] types() {
    Class<?>[] types = method.getParameterTypes();
    for (int i = 0; i < types.length && Contracts.declares(method); i++) {
      Object value = parameters.get(i).values().get(0);
      types[i] =
          value instanceof Enum<?> constant
              ? constant.getDeclaringClass()
              : MethodType.methodType(value.getClass()).unwrap().returnType();
    }
    return types;
  }

  /**
   * Reads an argument, or returns null if the parameter cannot take it. In the one-line check a
   * number stands for a key or an element of any type.
   */
  public @Nullable Object read(String literal, int position) {
    Class<?> type = types()[position];
    return Contracts.declares(method) && literal.matches("-?\\d{1,9}")
        ? Elements.make(type, Integer.parseInt(literal))
        : Literals.read(literal, type);
  }

  /** Whether it is one by which the one-line check puts an element in. */
  public boolean adds() {
    return Contracts.declares(method) && name().matches("(offer|put|add).*");
  }

  public boolean isVoid() {
    return method.getReturnType() == void.class;
  }
}
