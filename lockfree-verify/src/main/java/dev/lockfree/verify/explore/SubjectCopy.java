package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.worker.Driver;
import dev.lockfree.verify.instrument.Copier;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.subject.Action;
import dev.lockfree.verify.subject.BadSubjectException;
import dev.lockfree.verify.subject.Parameter;
import dev.lockfree.verify.subject.Recipe;
import dev.lockfree.verify.subject.Request;
import dev.lockfree.verify.subject.Snapshots;
import dev.lockfree.verify.subject.Subject;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A subject's class and methods, as loaded in a sandbox. */
final class SubjectCopy {
  final Subject subject;
  final List<Method> invariants;
  final List<Method> atRest;
  final @Nullable Method abstraction;

  private final Sandbox sandbox;
  private final List<Method> actions = new ArrayList<>();

  /** Arguments are made once, since operations must not change them. */
  private final Map<List<Integer>, Object[]>[] arguments;

  private @Nullable Recipe recipe;

  @SuppressWarnings({"unchecked", "rawtypes"})
  SubjectCopy(Subject subject, Sandbox sandbox) {
    this.subject = subject;

    this.sandbox = sandbox;
    this.arguments = new Map[subject.actions().size()];
    try {
      if (!Sandbox.owns(sandbox.load(subject.type()))) {
        throw BadSubjectException.beyondEngine(
            "its class is not one that the explorer can rewrite");
      }
      for (Action action : subject.actions()) {
        arguments[actions.size()] = new HashMap<>();
        actions.add(sandbox.load(action.method()));
      }
      invariants = load(subject.checks().invariants());
      atRest = load(subject.checks().atRest());
      Method function = subject.checks().abstraction();
      abstraction = function == null ? null : sandbox.load(function);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unloadable(e);
    }
  }

  static BadSubjectException unloadable(Throwable cause) {
    return BadSubjectException.beyondEngine(
        "its class file cannot be loaded a second time: " + cause);
  }

  private List<Method> load(List<Method> methods) throws ReflectiveOperationException {
    List<Method> copies = new ArrayList<>();
    for (Method method : methods) {
      copies.add(sandbox.load(method));
    }
    return copies;
  }

  Object construct(Driver driver) {
    try {
      Recipe translated =
          recipe != null ? recipe : subject.recipe().translate(new IntoSandbox(sandbox));
      recipe = recipe != null || !holdsEnum(translated) ? translated : null;
      return translated.make();
    } catch (BadSubjectException e) {
      throw driver.fail(e);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unloadable(e);
    }
  }

  /** An enum may be initialised again in each execution, so its constants cannot be kept. */
  private static boolean holdsEnum(@Nullable Object value) {
    if (value instanceof Recipe made) {
      for (Object argument : made.arguments()) {
        if (holdsEnum(argument)) {
          return true;
        }
      }
    }
    return value instanceof Enum;
  }

  private static boolean isOfRecordsWithEnums(Parameter parameter) {
    return parameter.source() == null && hasEnumComponent(parameter.values().get(0).getClass());
  }

  private static boolean hasEnumComponent(Class<?> type) {
    return type.isRecord()
        && Stream.of(type.getRecordComponents())
            .anyMatch(part -> part.getType().isEnum() || hasEnumComponent(part.getType()));
  }

  private Object[] withCurrentConstants(Object[] values) {
    Object[] current = values;
    for (int i = 0; i < values.length; i++) {
      if (values[i] instanceof Enum<?> constant) {
        current = current.clone();
        try {
          current[i] = new IntoSandbox(sandbox).value(constant);
        } catch (ReflectiveOperationException e) {
          throw unloadable(e);
        }
      }
    }
    return current;
  }

  /** Makes a call, and returns a snapshot of what it returned or threw. */
  @Nullable Object call(Driver driver, Object instance, Request request) {
    Object[] values = arguments[request.action()].get(request.choices());
    if (values == null) {
      values = driver.look(false, () -> copyArguments(driver, request));
      if (subject.action(request).parameters().stream()
          .noneMatch(SubjectCopy::isOfRecordsWithEnums)) {
        arguments[request.action()].put(request.choices(), values);
      }
    }
    Object result =
        invoke(driver, actions.get(request.action()), instance, withCurrentConstants(values));
    return result == null || Transfer.isShared(result) || result instanceof Snapshots.Thrown
        ? result
        : snapshot(driver, result);
  }

  /**
   * A result that was published by a race may be broken. What its caller then gets is the result.
   */
  private static @Nullable Object snapshot(Driver driver, Object result) {
    try {
      return driver.inspect(result, () -> Snapshots.of(result));
    } catch (RuntimeException e) {
      return thrown(driver, e);
    }
  }

  /** Returns what a method returned, or a snapshot of what it threw. */
  @Nullable Object invoke(Driver driver, Method method, Object instance, Object... values) {
    try {
      return method.invoke(instance, values);
    } catch (InvocationTargetException e) {
      return thrown(driver, e.getTargetException());
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot call " + method, e);
    }
  }

  /** Takes a snapshot of an exception, and refuses one that is a fault of the set-up. */
  static Snapshots.Thrown thrown(Driver driver, Throwable thrown) {
    driver.abortIfOver();
    if (thrown instanceof IncompatibleClassChangeError || thrown instanceof VerifyError) {
      throw BadSubjectException.beyondEngine(
          "it mixes the JDK's collections with code that the explorer cannot see into: " + thrown);
    }
    return driver.look(false, () -> Snapshots.thrown(thrown));
  }

  private Object[] copyArguments(Driver driver, Request request) {
    Object[] values = subject.arguments(request).toArray();
    try {
      for (int i = 0; i < values.length; i++) {
        Object copy = values[i] instanceof Enum ? values[i] : Transfer.copy(sandbox, values[i]);
        Parameter parameter = subject.action(request).parameters().get(i);
        values[i] =
            copy != null
                ? copy
                : parameter.source() == null
                    ? requireNonNull(Copier.into(sandbox, field -> true).copy(values[i]))
                    : madeAgain(parameter, request.choices().get(i));
      }
    } catch (ReflectiveOperationException e) {
      driver.abortIfOver();
      throw BadSubjectException.beyondEngine(
          "its arguments cannot be made a second time: " + e.getCause());
    }
    return values;
  }

  /** Asks the sandbox's copy of the method that gave the values. Its own come last among them. */
  private Object madeAgain(Parameter parameter, int choice) throws ReflectiveOperationException {
    Object all = sandbox.load(requireNonNull(parameter.source())).invoke(null);
    List<Object> made =
        new ArrayList<>(new LinkedHashSet<>(Parameter.elements(requireNonNull(all))));
    return made.get(choice - (parameter.values().size() - made.size()));
  }
}
