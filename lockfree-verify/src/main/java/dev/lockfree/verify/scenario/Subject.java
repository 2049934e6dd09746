package dev.lockfree.verify.scenario;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.Model;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plain description of the class under test. Everything in it can be found again by name in
 * another class loader. Neither the class nor its members need be public.
 *
 * @param name what reports call it
 * @param type the class; each execution makes a new instance
 * @param constructorArgument null for the constructor without parameters; otherwise the argument of
 *     the only constructor with one
 * @param actions its operations, in a stable order
 * @param reference a class whose actions, index for index, say what this one's should do
 * @param model a model that says so; with neither, the class run sequentially says so itself
 * @param checks what must hold of its representation
 * @param consistency the condition that its histories must meet
 */
public record Subject(
    String name,
    Class<?> type,
    @Nullable Object constructorArgument,
    List<Action> actions,
    @Nullable Subject reference,
    @Nullable Model<?> model,
    Checks checks,
    Consistency consistency) {

  /**
   * Instance methods without parameters. An invariant or at-rest check fails by returning false or
   * by throwing.
   *
   * @param invariants hold after every atomic step
   * @param abstraction returns one of the model's possible states, after every atomic step
   * @param atRest hold at the very end, when no call is in flight; they may change the instance
   */
  public record Checks(List<Method> invariants, @Nullable Method abstraction, List<Method> atRest) {
    public static final Checks NONE = new Checks(List.of(), null, List.of());

    /** Says how a check failed, given what it returned or a snapshot of what it threw; or null. */
    public static @Nullable String complaint(Method check, @Nullable Object result) {
      if (result instanceof Snapshots.Thrown) {
        return check.getName() + "() " + result;
      }
      return Boolean.FALSE.equals(result) ? check.getName() + "() returns false" : null;
    }
  }

  public Subject {
    actions = List.copyOf(actions);
  }

  /** A subject that is its own specification and must be linearizable. */
  public static Subject of(Class<?> type, List<Action> actions) {
    return new Subject(
        type.getSimpleName(),
        type,
        null,
        actions,
        null,
        null,
        Checks.NONE,
        Consistency.LINEARIZABLE);
  }

  /** A loader that sees the class, and whatever its constructor is given. */
  public ClassLoader loader() {
    Class<?> argument =
        constructorArgument instanceof Class<?> given
            ? given
            : constructorArgument == null ? type : constructorArgument.getClass();
    ClassLoader loader =
        Snapshots.isJdk(argument.getName()) ? type.getClassLoader() : argument.getClassLoader();
    return loader == null ? ClassLoader.getSystemClassLoader() : loader;
  }

  /** Finds the constructor to use, in the class or in a copy of it. */
  public Constructor<?> constructorIn(Class<?> copy) throws NoSuchMethodException {
    return constructorArgument == null
        ? copy.getDeclaredConstructor()
        : Stream.of(copy.getDeclaredConstructors())
            .filter(each -> each.getParameterCount() == 1)
            .findFirst()
            .orElseThrow(NoSuchMethodException::new);
  }

  public Action action(Request request) {
    return actions.get(request.action());
  }

  public List<Object> arguments(Request request) {
    List<Parameter> parameters = action(request).parameters();
    List<Object> arguments = new ArrayList<>(parameters.size());
    for (int i = 0; i < parameters.size(); i++) {
      arguments.add(parameters.get(i).values().get(request.choices().get(i)));
    }
    return arguments;
  }

  /** The request as a history holds it. */
  public Invocation invocation(Request request) {
    return new Invocation(action(request).name(), new ArrayList<>(arguments(request)));
  }

  /** The inverse of {@link #invocation}. */
  public Request request(int thread, Invocation invocation) {
    for (int index = 0; index < actions.size(); index++) {
      List<Parameter> parameters = actions.get(index).parameters();
      if (actions.get(index).name().equals(invocation.operation())
          && parameters.size() == invocation.arguments().size()) {
        List<Integer> choices = new ArrayList<>();
        for (Parameter parameter : parameters) {
          Object argument = invocation.argument(choices.size());
          choices.add(argument == null ? -1 : parameter.values().indexOf(argument));
        }
        if (!choices.contains(-1)) {
          return new Request(thread, index, choices);
        }
      }
    }
    throw new IllegalArgumentException(name + " has no call " + invocation);
  }

  /** For example {@code put(1, "a")}. */
  public String describe(Request request) {
    return arguments(request).stream()
        .map(Snapshots::describe)
        .collect(Collectors.joining(", ", action(request).name() + "(", ")"));
  }

  /** The most threads that can call it at once in a scenario. */
  public int maxThreads() {
    boolean free = actions.stream().anyMatch(action -> action.role().isEmpty());
    return free ? Scenario.MAX_THREADS : Math.min(Scenario.MAX_THREADS, roles().size());
  }

  /** The names of the threads that operations are tied to, in a new list. */
  List<String> roles() {
    return actions.stream()
        .map(Action::role)
        .filter(role -> !role.isEmpty())
        .distinct()
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
