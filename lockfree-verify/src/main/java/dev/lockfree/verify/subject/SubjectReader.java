package dev.lockfree.verify.subject;

import dev.lockfree.verify.Abstraction;
import dev.lockfree.verify.AtRest;
import dev.lockfree.verify.Invariant;
import dev.lockfree.verify.Operation;
import dev.lockfree.verify.SpecifiedBy;
import dev.lockfree.verify.ThreadDependent;
import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.model.Model;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a class's annotations into a {@link Subject}, refusing what could not be verified. */
public final class SubjectReader {
  private static final long MAX_COMBINATIONS = 10_000;

  private SubjectReader() {}

  /**
   * Describes a class with operations, or an implementation of one of the JDK's interfaces.
   *
   * @param roles for a queue, {@code mpmc}, {@code mpsc}, {@code spmc} or {@code spsc}; or null
   * @param specification a model, a class as {@link SpecifiedBy} takes, or null for the class's own
   */
  public static Subject read(
      Origin origin,
      @Nullable String name,
      @Nullable String roles,
      @Nullable Object specification,
      Consistency consistency) {
    Recipe asked = origin.recipe();
    Class<?> type =
        asked == null
            ? (Class<?>) origin.source()
            : asked.maker() instanceof Method
                ? asked.make().getClass()
                : asked.maker().getDeclaringClass();
    String title =
        name != null
            ? name
            : type.getSimpleName().isEmpty() ? type.getName() : type.getSimpleName();
    Class<?> contract = Contracts.subjectFor(type);
    List<Action> own =
        origin.source() instanceof Class || contract == null ? actions(type) : List.of();
    if (roles != null && !(own.isEmpty() && Queue.class.isAssignableFrom(type))) {
      throw new BadSubjectException(
          "roles are for a Queue or Deque with no operations of its own; tie an operation to one"
              + " thread with @Operation(thread = ...)");
    }
    if (!own.isEmpty()) {
      Recipe recipe = asked != null ? asked : Recipe.of(Members.constructor(type));
      return read(title, type, type, recipe, own, specification, origin.arguments(), consistency);
    } else if (contract == null) {
      throw new BadSubjectException(
          type.getName()
              + " has no @Operation methods, and is not a Queue, Deque, Map, Set or Lock");
    }
    if (asked == null
        && (Modifier.isAbstract(type.getModifiers())
            || Stream.of(type.getConstructors()).noneMatch(SubjectReader::takesAtMostACapacity))) {
      throw new BadSubjectException(
          type.getName()
              + " has no usable constructor: it needs a public one that takes nothing, or a"
              + " capacity; or give --args, or name a factory as Class::method");
    }
    List<Action> tied =
        actions(contract).stream()
            .map(a -> new Action(a.method(), a.parameters(), Contracts.role(type, roles, a.name())))
            .toList();
    TypeArguments declared = new TypeArguments(type, asked, origin.source());
    List<Action> typed = tied.stream().map(action -> typed(action, declared)).toList();
    tied = suits(specification, typed) || !suits(specification, tied) ? typed : tied;
    Recipe recipe = Contracts.around(contract, asked != null ? asked : Contracts.recipe(type));
    return read(
        title, contract, type, recipe, tied, specification, origin.arguments(), consistency);
  }

  /** A contract's first parameter is a key or an element, and its second a map's value. */
  private static Action typed(Action action, TypeArguments declared) {
    List<Parameter> parameters = new ArrayList<>();
    for (Parameter integers : action.parameters()) {
      parameters.add(Elements.within(declared.bounds(parameters.size()), integers));
    }
    return new Action(action.method(), parameters, action.role());
  }

  /** A reference class may take only integers, whatever the collection is declared to hold. */
  private static boolean suits(@Nullable Object specification, List<Action> actions) {
    if (!(specification instanceof Class<?> reference)) {
      return true;
    }
    List<Method> methods = Members.methods(reference);
    return actions.stream()
        .allMatch(a -> methods.stream().anyMatch(m -> Members.accepts(m, a.name(), a.types())));
  }

  private static boolean takesAtMostACapacity(Constructor<?> constructor) {
    return constructor.getParameterCount() == 0
        || Arrays.equals(constructor.getParameterTypes(), new Class<?>[] {int.class});
  }

  private static List<Action> actions(Class<?> type) {
    List<Action> actions = new ArrayList<>();
    for (Method method : Members.annotated(type, Operation.class)) {
      List<Parameter> parameters = new ArrayList<>();
      long combinations = 1;
      for (int i = 0; i < method.getParameterCount(); i++) {
        Parameter parameter = Arguments.of(type, method, i);
        parameters.add(parameter);
        combinations *= parameter.use() == Parameter.Use.GIVEN ? parameter.values().size() : 2;
        if (combinations > MAX_COMBINATIONS) {
          throw new BadSubjectException(
              "%s() has over %d combinations of arguments; give it fewer"
                  .formatted(method.getName(), MAX_COMBINATIONS));
        }
      }
      Action action =
          new Action(method, parameters, method.getAnnotation(Operation.class).thread());
      if (actions.stream().anyMatch(other -> confusable(action, other))) {
        throw new BadSubjectException(
            "two operations named %s() take the same arguments; rename one"
                .formatted(method.getName()));
      }
      actions.add(action);
    }
    return actions;
  }

  /** A history knows a call only by its name and arguments. */
  private static boolean confusable(Action one, Action other) {
    boolean alike =
        one.name().equals(other.name()) && one.parameters().size() == other.parameters().size();
    for (int i = 0; alike && i < one.parameters().size(); i++) {
      List<Object> values = other.parameters().get(i).values();
      alike = one.parameters().get(i).values().stream().anyMatch(values::contains);
    }
    return alike;
  }

  private static Subject read(
      String name,
      Class<?> type,
      Class<?> implementation,
      Recipe recipe,
      List<Action> actions,
      @Nullable Object specification,
      @Nullable String arguments,
      Consistency consistency) {
    SpecifiedBy declared = type.getAnnotation(SpecifiedBy.class);
    Object source = specification == null && declared != null ? declared.value() : specification;
    if (source instanceof Class<?> given && Model.class.isAssignableFrom(given)) {
      source = Recipe.of(Members.constructor(given)).make();
    }
    Model<?> model = source instanceof Model<?> given ? given : null;
    Subject reference =
        source instanceof Class<?> given ? reference(given, actions, arguments) : null;
    Subject subject =
        new Subject(
            name,
            type,
            implementation,
            recipe,
            actions,
            reference,
            model,
            checks(type),
            consistency,
            implementation.isAnnotationPresent(ThreadDependent.class));
    if (subject.checks().abstraction() != null && model == null) {
      throw new BadSubjectException(
          "an @Abstraction needs a model whose state it returns; add @SpecifiedBy");
    }
    if (consistency.equals(Consistency.CAUSAL)) {
      if (model == null) {
        throw new BadSubjectException(
            "causal consistency needs a register as the model: specifiedBy(Models.register(0))");
      }
      Checker.of(model).consistency(consistency); // Refuses a model for which it is not defined.
    }
    if (subject.maxThreads() < 2) {
      throw new BadSubjectException(
          "every operation of " + name + " is tied to the same thread, so nothing is concurrent");
    }
    return subject;
  }

  /** A reference class that has no constructor without parameters gets the subject's arguments. */
  private static Subject reference(
      Class<?> type, List<Action> actions, @Nullable String arguments) {
    boolean plain =
        Stream.of(type.getDeclaredConstructors()).anyMatch(c -> c.getParameterCount() == 0);
    Recipe asked = new Origin(type, null, plain ? null : arguments).recipe();
    Recipe recipe = asked != null ? asked : Recipe.of(Members.constructor(type));
    List<Action> mirrored = new ArrayList<>();
    for (Action action : actions) {
      Class<?>[] wanted = action.types();
      Method match =
          Members.methods(type).stream()
              .filter(method -> !Modifier.isStatic(method.getModifiers()))
              .filter(method -> Members.accepts(method, action.name(), wanted))
              .filter(Method::trySetAccessible)
              .min(Comparator.comparing(m -> !Arrays.equals(m.getParameterTypes(), wanted)))
              .orElseThrow(() -> mismatch(type, action, "has no method like"));
      if (action.isVoid() != (match.getReturnType() == void.class)) {
        throw mismatch(type, action, "must return a value exactly if the operation does, in");
      }
      mirrored.add(new Action(match, action.parameters(), action.role()));
    }
    return Subject.of(type, recipe, mirrored);
  }

  private static BadSubjectException mismatch(Class<?> type, Action action, String problem) {
    List<String> types = Arrays.stream(action.types()).map(Class::getSimpleName).toList();
    return new BadSubjectException(
        "the reference class %s %s %s(%s)"
            .formatted(type.getName(), problem, action.name(), String.join(", ", types)));
  }

  private static Subject.Checks checks(Class<?> type) {
    List<Method> abstractions = Members.annotated(type, Abstraction.class);
    if (abstractions.size() > 1
        || abstractions.stream()
            .anyMatch(m -> m.getParameterCount() > 0 || m.getReturnType() == void.class)) {
      throw new BadSubjectException(
          "there can be one @Abstraction, and it takes no parameters and returns a state");
    }
    return new Subject.Checks(
        predicates(type, Invariant.class),
        abstractions.isEmpty() ? null : abstractions.get(0),
        predicates(type, AtRest.class));
  }

  private static List<Method> predicates(Class<?> type, Class<? extends Annotation> annotation) {
    List<Method> methods = Members.annotated(type, annotation);
    for (Method method : methods) {
      if (method.getParameterCount() > 0
          || (method.getReturnType() != void.class && method.getReturnType() != boolean.class)) {
        throw new BadSubjectException(
            "@%s %s() must take no parameters and return boolean or void"
                .formatted(annotation.getSimpleName(), method.getName()));
      }
    }
    return methods;
  }
}
