package dev.lockfree.verify.subject;

import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.history.Invocation;
import dev.lockfree.verify.model.Model;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A plain description of the class under test. Everything in it can be found again by name in
 * another class loader. Neither the class nor its members need be public.
 *
 * @param name what reports call it
 * @param type the class; each execution makes a new instance
 * @param implementation the class under test: the queue, say, that {@code type} only calls, or else
 *     {@code type} itself
 * @param recipe makes an instance of {@code type}
 * @param actions its operations, in a stable order
 * @param reference a class whose actions, index for index, say what this one's should do
 * @param model a model that says so; with neither, the class run sequentially says so itself
 * @param checks what must hold of its representation
 * @param consistency the condition that its histories must meet
 * @param threadDependent whether the user says that its results depend on the calling thread
 */
public record Subject(
    String name,
    Class<?> type,
    Class<?> implementation,
    Recipe recipe,
    List<Action> actions,
    @Nullable Subject reference,
    @Nullable Model<?> model,
    Checks checks,
    Consistency consistency,
    boolean threadDependent) {
  /** The most parallel threads that call a subject. */
  public static final int MAX_THREADS = 3;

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
      if (result instanceof Snapshots.Thrown thrown) {
        return check.getName() + "() throws " + thrown.describe();
      }
      return Boolean.FALSE.equals(result) ? check.getName() + "() returns false" : null;
    }
  }

  public Subject {
    actions = List.copyOf(actions);
  }

  /** A subject that is its own specification and must be linearizable. */
  public static Subject of(Class<?> type, List<Action> actions) {
    return of(type, Recipe.of(Members.constructor(type)), actions);
  }

  static Subject of(Class<?> type, Recipe recipe, List<Action> actions) {
    return new Subject(
        type.getSimpleName(),
        type,
        type,
        recipe,
        actions,
        null,
        null,
        Checks.NONE,
        Consistency.LINEARIZABLE,
        false);
  }

  /** The same subject, with results that are meant to depend on the calling thread. */
  public Subject asThreadDependent() {
    return new Subject(
        name, type, implementation, recipe, actions, reference, model, checks, consistency, true);
  }

  /** The same subject, with other arguments to choose from for one of its actions. */
  public Subject withParameters(int action, List<Parameter> parameters) {
    List<Action> changed = new ArrayList<>(actions);
    changed.set(
        action, new Action(actions.get(action).method(), parameters, actions.get(action).role()));
    Subject mirror = reference == null ? null : reference.withParameters(action, parameters);
    return new Subject(
        name,
        type,
        implementation,
        recipe,
        changed,
        mirror,
        model,
        checks,
        consistency,
        threadDependent);
  }

  /** A loader that sees the class, and whatever it is made from. */
  public ClassLoader loader() {
    ClassLoader loader =
        recipe
            .classes()
            .filter(each -> !ClassNames.isJdk(each.getName()))
            .findFirst()
            .orElse(type)
            .getClassLoader();
    return loader == null ? ClassLoader.getSystemClassLoader() : loader;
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
    return free ? MAX_THREADS : Math.min(MAX_THREADS, roles().size());
  }

  /** The names of the threads that operations are tied to, in a new list. */
  public List<String> roles() {
    return actions.stream()
        .map(Action::role)
        .filter(role -> !role.isEmpty())
        .distinct()
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
