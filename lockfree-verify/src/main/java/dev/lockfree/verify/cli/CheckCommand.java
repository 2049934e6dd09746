package dev.lockfree.verify.cli;

import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Consistency;
import dev.lockfree.verify.format.FormatWarning;
import dev.lockfree.verify.format.HistoryReader;
import dev.lockfree.verify.format.ModelInference;
import dev.lockfree.verify.model.BuiltInModel;
import dev.lockfree.verify.model.Models;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code check} command. */
@Command(
    name = "check",
    sortOptions = false,
    description = {
      "Checks recorded histories against a model. It reads Jepsen's events as EDN, JSON, JSON Lines"
          + " or a text log, and lines like 'q Enq(x) A'; plain or in gzip.",
      "An event may be 16 MiB long, and its values may nest 100 deep."
    },
    footer = {"%nExample: lockfree check history.edn --model cas-register", ExitCode.HELP})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {
  private static final List<String> STORED = List.of("history.edn", "history.txt", "jepsen.log");

  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A history, a directory of Jepsen's store, or - for standard input.")
  List<String> files;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description =
          "queue, unordered-queue, stack, priority-queue, set, counter, register, cas-register,"
              + " rw-register (or multi-register), list-append, kv or mutex. The default is the"
              + " only one that fits the file's operations.")
  @Nullable String modelName;

  @Option(
      names = "--initial",
      paramLabel = "VALUE",
      description = "What the object holds at first, in EDN or JSON: 0, \"a\", [1 2].")
  @Nullable String initial;

  @Option(
      names = "--consistency",
      paramLabel = "CONDITION",
      description =
          "linearizable (the default), sequential, quiescent, quasi:K, causal, serializable or"
              + " strict-serializable.")
  String condition = "linearizable";

  @Option(
      names = "--independent",
      description = "Values are Jepsen's [key value] tuples, and each key is an object of its own.")
  boolean independent;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      converter = Seconds.class,
      description = "Give up on a file after this long, as unknown. The default is no limit.")
  @Nullable Duration time;

  @Option(names = "--order", description = "After a pass, print an order that explains it.")
  boolean order;

  @Option(names = "--linearizations", description = "Print every such order of a small history.")
  boolean linearizations;

  @Option(
      names = "--states",
      description = "Print the possible states after each event of a small history.")
  boolean states;

  @Mixin Output output;

  Consistency consistency;
  private @Nullable BuiltInModel<?> model;
  private @Nullable Object start;

  @Override
  public Integer call() throws InterruptedException {
    configure();
    PrintWriter err = spec.commandLine().getErr();
    ExitCode code = ExitCode.PASS;
    for (String file : files) {
      code = code.and(new FileCheck(this, file).run(spec.commandLine().getOut(), err));
    }
    return output.finish(code, err);
  }

  private void configure() {
    try {
      start = initial == null ? null : HistoryReader.value(initial.isEmpty() ? "\"\"" : initial);
      Elle.refuse(condition);
      consistency = Consistency.parse(condition.replaceFirst("(?i)^strong-ser", "strict-ser"));
      if (modelName != null) {
        Elle.refuse(modelName);
        model = Models.named(modelName, start);
        checker(model); // Not every condition suits every model.
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new BadInputException(
          "--initial " + initial + " is not one value, such as 0, \"a\" or [1 2]");
    }
    for (String file : files) {
      if (output.html != null && isSameFile(output.html, file)) {
        throw new BadInputException("--html would overwrite the history " + file);
      }
    }
  }

  Checker<?> checker(BuiltInModel<?> chosen) {
    Elle.refuse(chosen, consistency);
    return Checker.of(chosen).consistency(consistency);
  }

  /** Reads a file for the model that was asked for, or else for the one that fits it. */
  ModelInference.Result read(String file, Consumer<FormatWarning> warnings, LongConsumer ifTight)
      throws IOException {
    if (file.equals("-")) {
      return read(System.in, warnings);
    }
    Path path = locate(file);
    if (Files.isDirectory(path)) {
      throw new IOException("it is a directory with no " + String.join(" or ", STORED));
    }
    try (InputStream in = HeapForecast.open(path, ifTight)) {
      return read(in, warnings);
    }
  }

  private ModelInference.Result read(InputStream in, Consumer<FormatWarning> warnings)
      throws IOException {
    if (model == null) {
      return ModelInference.read(in, start, independent, warnings);
    }
    HistoryReader reader = HistoryReader.of(model).onWarning(warnings);
    reader = independent ? reader.independentKeys() : reader;
    return new ModelInference.Result(reader.read(in), model, independent);
  }

  /** A directory in which Jepsen stored a run stands for the history in it. */
  private static Path locate(String file) {
    Path path = Path.of(file);
    for (String stored : STORED) {
      if (Files.isRegularFile(path.resolve(stored))) {
        return path.resolve(stored);
      }
    }
    return path;
  }

  private static boolean isSameFile(Path page, String file) {
    try {
      return Files.isSameFile(page, locate(file));
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }
}
