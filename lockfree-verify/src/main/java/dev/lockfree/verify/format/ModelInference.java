package dev.lockfree.verify.format;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.BuiltInModel.Kind;
import dev.lockfree.verify.model.Models;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a history whose model is not known. A model fits if it has every operation, and every value
 * has the shape that it takes; verdicts play no part. The stream is read once, for all models side
 * by side, and most of them drop out at the first call.
 */
public final class ModelInference {
  /**
   * A history with the only model that fits it.
   *
   * @param file the history
   * @param model the model
   * @param independent whether values were read as {@code [key value]} tuples
   */
  public record Result(HistoryFile file, BuiltInModel<?> model, boolean independent) {}

  private record Misfit(Events reading, FormatException error, boolean hasOperation) {}

  private final List<Events> fitting = new ArrayList<>();
  private final List<Misfit> misfits = new ArrayList<>();
  private final @Nullable Object initial;

  private ModelInference(@Nullable Object initial, boolean independent) {
    this.initial = initial;
    for (boolean tuples : independent ? List.of(true) : List.of(false, true)) {
      for (Kind kind : Kind.values()) {
        try {
          if (kind != Kind.REGISTER) { // It reads what cas-register reads.
            fitting.add(new Events(Models.named(kind.toString(), initial), tuples));
          }
        } catch (IllegalArgumentException expected) {
          // This model cannot start so.
        }
      }
    }
  }

  /**
   * Reads a stream to its end, and leaves it open.
   *
   * @param initial the start, as {@link Models#named(String, Object)} takes it
   * @param independent whether values are known to be tuples; if not, they are read as tuples only
   *     where no model fits otherwise
   * @throws FormatException if it is no history, or if no model fits it, or several do
   */
  public static Result read(InputStream in, @Nullable Object initial, boolean independent)
      throws IOException {
    return read(in, initial, independent, warning -> {});
  }

  /**
   * Reads a stream likewise, and gives its warnings to a listener as {@link
   * HistoryReader#onWarning} does.
   */
  public static Result read(
      InputStream in,
      @Nullable Object initial,
      boolean independent,
      Consumer<FormatWarning> listener)
      throws IOException {
    ModelInference inference = new ModelInference(initial, independent);
    return inference.choose(EventFile.read(in, inference.new Sink(), listener), listener);
  }

  private final class Sink implements EventSink {
    @Override
    public void add(
        int line,
        @Nullable Object process,
        @Nullable Object type,
        @Nullable Object operation,
        @Nullable Object key,
        @Nullable Object value)
        throws FormatException {
      for (int i = 0; i < fitting.size(); i++) {
        Events reading = fitting.get(i);
        try {
          reading.add(line, process, type, operation, key, value);
        } catch (FormatException e) {
          misfits.add(new Misfit(reading, e, reading.model.has(Events.name(operation), value)));
          fitting.remove(i--);
        }
      }
      if (fitting.isEmpty()) {
        throw noneFits();
      }
      misfits.clear(); // They did not get as far as the others.
    }
  }

  private Result choose(boolean textbook, Consumer<FormatWarning> listener) throws FormatException {
    List<Result> results = new ArrayList<>();
    List<FormatWarning> warnings = List.of();
    for (Events reading : fitting) {
      try {
        if (results.isEmpty() || results.get(0).independent == reading.independent) {
          results.add(new Result(reading.finish(textbook), reading.model, reading.independent));
          warnings = reading.warnings;
        }
      } catch (FormatException e) {
        misfits.add(new Misfit(reading, e, e.line() == 0));
      }
    }
    if (results.isEmpty()) {
      throw noneFits();
    } else if (results.size() == 1) {
      warnings.forEach(listener);
      return named(results.get(0));
    }
    StringJoiner names = new StringJoiner(", ");
    for (Result result : results) {
      names.add(named(result).model.toString());
    }
    throw new FormatException(
        0, "several models fit the operations: choose with --model from " + names);
  }

  /** A register that is never compared and set goes by its shorter name. */
  private Result named(Result result) {
    if (result.model.kind() != Kind.CAS_REGISTER) {
      return result;
    }
    for (Call call : result.file.history().calls()) {
      if (call.invocation().operation().equals("cas")) {
        return result;
      }
    }
    return new Result(result.file, Models.named("register", initial), result.independent);
  }

  /** Gives the complaint of the model that came closest. */
  private FormatException noneFits() {
    Misfit best =
        misfits.stream()
            .max(
                Comparator.comparingInt((Misfit misfit) -> misfit.error.line())
                    .thenComparing(Misfit::hasOperation))
            .orElseThrow();
    if (best.hasOperation || !best.error.problem().startsWith("unknown operation")) {
      return best.error;
    }
    return new FormatException(
        best.error.line(),
        "no model fits: "
            + best.error.problem().replaceFirst("': .*", "'")
            + ". 'lockfree check --help' lists the models; for SQL workloads use Elle,"
            + " https://github.com/jepsen-io/elle");
  }
}
