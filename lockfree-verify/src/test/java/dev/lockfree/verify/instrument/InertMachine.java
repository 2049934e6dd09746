package dev.lockfree.verify.instrument;

import dev.lockfree.verify.hooks.Carrier;
import dev.lockfree.verify.hooks.Machine;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.UnaryOperator;

/** A machine that only decides the values of reads and writes. */
final class InertMachine {
  private InertMachine() {}

  static Machine create() {
    return create(UnaryOperator.identity(), UnaryOperator.identity());
  }

  /** Each function is given a reference, or a primitive's bits. */
  static Machine create(UnaryOperator<Object> read, UnaryOperator<Object> write) {
    Object memory =
        Proxy.newProxyInstance(
            Machine.class.getClassLoader(),
            new Class<?>[] {Machine.Memory.class},
            (self, method, arguments) ->
                switch (method.getName()) {
                  case "watchesReads" -> true;
                  case "read" -> read.apply(arguments[2]);
                  case "write" -> write.apply(arguments[2]);
                  default -> zero(method);
                });
    return new Machine(
        (Machine.Memory) memory,
        inert(Machine.Threads.class),
        inert(Machine.Parking.class),
        inert(Machine.ThreadLocals.class),
        inert(Machine.Locks.class),
        (Machine.Environment)
            Proxy.newProxyInstance(
                Machine.class.getClassLoader(),
                new Class<?>[] {Machine.Environment.class},
                (self, method, arguments) ->
                    method.getName().equals("unsupported")
                        ? new Error("it " + arguments[0])
                        : zero(method)),
        inert(Machine.Loops.class),
        inert(Machine.Classes.class),
        inert(Machine.Foreign.class));
  }

  private static <T> T inert(Class<T> part) {
    return part.cast(
        Proxy.newProxyInstance(
            part.getClassLoader(),
            new Class<?>[] {part},
            (self, method, arguments) -> zero(method)));
  }

  private static Object zero(Method method) throws Throwable {
    return MethodHandles.zero(method.getReturnType()).invoke();
  }

  /** Runs a task on a new carrier, whose hooks go to a machine. */
  static void start(Runnable task, Sandbox sandbox, Machine machine) {
    Runnable body =
        () -> {
          Carrier.use(machine);
          task.run();
        };
    new Carrier(body, sandbox).start();
  }
}
