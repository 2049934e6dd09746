package dev.lockfree.verify.explore;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.scenario.Outcome;
import dev.lockfree.verify.scenario.Violation;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Explores programs for a number of rounds, so that no result depends on the machine's speed. */
final class Programs {
  private Programs() {}

  static ProgramExplorer.Options options(
      MemoryModel memory, boolean raceFree, boolean anyTimeouts, int workers) {
    return new ProgramExplorer.Options(
        memory, raceFree, anyTimeouts, Duration.ofMinutes(5), 1, workers, OwnPackages.NOT_GIVEN);
  }

  static Outcome explore(Program program, int rounds) {
    return ProgramExplorer.explore(program, options(MemoryModel.SC, false, false, 1), rounds)
        .outcome();
  }

  /** Asserts that an outcome is a failure of a kind, and that its token shows the same again. */
  static Violation assertFails(Program program, Outcome outcome, Violation.Kind kind) {
    assertThat(outcome).isInstanceOf(Outcome.Fail.class);
    Violation violation = ((Outcome.Fail) outcome).violation();
    assertThat(violation.kind()).isEqualTo(kind);
    assertThat(
            ProgramReplay.of(
                    program, Objects.requireNonNull(violation.token()), OwnPackages.NOT_GIVEN)
                .outcome())
        .isInstanceOfSatisfying(
            Outcome.Fail.class, again -> assertThat(again.violation().kind()).isEqualTo(kind));
    return violation;
  }

  static Program of(Class<?> runnable) {
    return new Program() {
      @Override
      public Class<?> type() {
        return runnable;
      }

      @Override
      public Body bind(Sandbox sandbox) throws ReflectiveOperationException {
        Constructor<?> constructor = sandbox.load(runnable).getConstructor();
        return () -> ((Runnable) constructor.newInstance()).run();
      }
    };
  }

  static Program of(Class<?> type, String method) {
    return new Program() {
      @Override
      public Class<?> type() {
        return type;
      }

      @Override
      public Body bind(Sandbox sandbox) throws ReflectiveOperationException {
        Method copy = sandbox.load(type).getMethod(method);
        return () -> {
          try {
            copy.invoke(null);
          } catch (InvocationTargetException e) {
            throw Objects.requireNonNull(e.getCause());
          }
        };
      }
    };
  }

  /** The public static methods of some classes. */
  static Stream<Named<Program>> in(Class<?>... types) {
    return Stream.of(types)
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .filter(method -> method.getModifiers() == (Modifier.PUBLIC | Modifier.STATIC))
        .sorted(Comparator.comparing(Method::getName))
        .map(
            method -> Named.of(method.getName(), of(method.getDeclaringClass(), method.getName())));
  }
}
