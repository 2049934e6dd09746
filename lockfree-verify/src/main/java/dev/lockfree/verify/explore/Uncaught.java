package dev.lockfree.verify.explore;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.explore.event.Ending;
import dev.lockfree.verify.explore.event.Execution;
import dev.lockfree.verify.explore.event.Settings;
import dev.lockfree.verify.explore.search.DefaultOrder;
import dev.lockfree.verify.explore.trace.Tracer;
import dev.lockfree.verify.explore.worker.Worker;
import dev.lockfree.verify.hooks.VirtualMachineErrors;
import dev.lockfree.verify.instrument.Transfer;
import dev.lockfree.verify.memory.MemoryModel;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.subject.BadSubjectException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Looks at the exception that ended an execution. Its methods may be rewritten code. */
final class Uncaught {
  private static final int MAX_CAUSES = 3;
  private static final int MAX_MESSAGE = 400;

  private Uncaught() {}

  /** Says which thread threw what, and where. */
  static String describe(Worker worker, Execution execution, Tracer tracer) {
    Ending.Uncaught uncaught = (Ending.Uncaught) execution.ending();
    Throwable thrown = uncaught.thrown();
    if (thrown instanceof IncompatibleClassChangeError
        || thrown instanceof VerifyError
        || VirtualMachineErrors.isOfTheExplorersJvm(thrown)
        || (thrown instanceof NoClassDefFoundError
            && thrown.getCause() instanceof ClassNotFoundException)) {
      throw BadSubjectException.beyondEngine("one of its threads threw " + thrown);
    }
    return tracer.name(uncaught.thread())
        + " throws "
        + inspect(worker, () -> text(thrown, tracer, MAX_CAUSES));
  }

  private static String text(Throwable thrown, Tracer tracer, int causes) {
    Throwable cause = causes == 0 ? null : thrown.getCause();
    String message = thrown.getMessage();
    // A wrapper's message is often just its cause's.
    boolean silent =
        message == null || message.isBlank() || (cause != null && message.equals(cause.toString()));
    return Names.original(thrown.getClass().getName())
        + (silent ? "" : ": " + oneLine(requireNonNull(message)))
        + tracer.placeOf(thrown)
        + (cause == null ? "" : "; caused by " + text(cause, tracer, causes - 1));
  }

  private static String oneLine(String message) {
    String line = Transfer.original(message).strip().replaceAll("\\s*\\R\\s*", " ");
    return line.length() <= MAX_MESSAGE ? line : line.substring(0, MAX_MESSAGE) + "...";
  }

  /** Returns an exception like one of the sandbox's, but of the classes that the caller sees. */
  static Throwable export(Worker worker, Throwable thrown) {
    return inspect(worker, () -> Transfer.export(worker.sandbox(), thrown));
  }

  /** Runs code that calls an exception's methods, in an execution of its own. */
  static <T> T inspect(Worker worker, Supplier<T> code) {
    List<T> result = new ArrayList<>();
    worker.execute(
        new DefaultOrder(), Settings.of(MemoryModel.SC), driver -> result.add(code.get()));
    return result.get(result.size() - 1);
  }
}
