package dev.lockfree.verify.cli;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It sets up only the command that was asked for, to start quickly. */
public final class Main {
  private static final String VERSION = "lockfree 0.1.0";
  private static final List<String> COMMANDS = List.of("verify", "check", "jcstress", "bench");
  private static final int HELP_WIDTH = 100;

  private static final String USAGE =
      """
      Usage: lockfree COMMAND [OPTIONS]
      Lock-free data structures for Java, with the tool that shows they are right.

      Commands:
        verify     Test concurrent classes by stress and by exploring their schedules.
        check      Check recorded histories against a model.
        jcstress   Run jcstress tests on this machine, or exhaustively under a memory model.
        bench      Benchmark the structures beside the JDK's and JCTools'.

      'lockfree COMMAND --help' describes a command.
      """;

  private Main() {}

  public static void main(String[] args) {
    PrintWriter out = writer(System.out);
    // What the code under test prints must not mix with results.
    System.setOut(System.err);
    System.exit(run(args, out, writer(System.err)));
  }

  /** Runs a command line and returns its exit code. */
  public static int run(String[] args, PrintWriter out, PrintWriter err) {
    try {
      return dispatch(args, out, err);
    } catch (RuntimeException | Error e) {
      return report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int dispatch(String[] args, PrintWriter out, PrintWriter err) {
    if (args.length == 0) {
      err.print(USAGE);
      return ExitCode.ERROR.code();
    }
    switch (args[0]) {
      case "-h", "--help", "help" -> {
        if (args.length > 1) {
          return execute(args[1], new String[] {"--help"}, out, err);
        }
        out.print(USAGE);
      }
      case "-V", "--version" -> out.println(VERSION);
      default -> {
        return execute(args[0], Arrays.copyOfRange(args, 1, args.length), out, err);
      }
    }
    return ExitCode.PASS.code();
  }

  private static Callable<Integer> command(String name) {
    return switch (name) {
      case "verify" -> new VerifyCommand();
      case "check" -> new CheckCommand();
      case "jcstress" -> new JcstressCommand();
      case "bench" ->
          throw new BadInputException(
              "bench is not in this jar; run ./lockfree bench in a checkout");
      default ->
          throw new BadInputException(
              "unknown command '" + name + "': choose from " + String.join(", ", COMMANDS));
    };
  }

  private static int execute(String name, String[] args, PrintWriter out, PrintWriter err) {
    // Looking up converters that no command uses would slow every start.
    System.setProperty("picocli.converters.excludes", "java\\.sql\\..*,java\\.time\\..*");
    return new CommandLine(command(name))
        .setCommandName("lockfree " + name)
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(HELP_WIDTH)
        .setParameterExceptionHandler((e, unused) -> misuse(e, name, err))
        .setExecutionExceptionHandler((e, unusedLine, unusedResult) -> report(e, err))
        .execute(args);
  }

  private static int misuse(ParameterException e, String command, PrintWriter err) {
    err.println("lockfree: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See 'lockfree " + command + " --help'.");
    return ExitCode.ERROR.code();
  }

  /** A crash is never exit code 1, which would read as a violation. */
  private static int report(Throwable thrown, PrintWriter err) {
    if (thrown instanceof BadInputException) {
      err.println("lockfree: " + thrown.getMessage());
      return ExitCode.ERROR.code();
    }
    if (thrown instanceof OutOfMemoryError) {
      err.println("lockfree: out of memory; give Java more, as in JAVA_OPTS=-Xmx4g");
      return ExitCode.UNKNOWN.code();
    }
    err.println("lockfree: internal error; please report it with this trace");
    thrown.printStackTrace(err);
    return ExitCode.ERROR.code();
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }
}
