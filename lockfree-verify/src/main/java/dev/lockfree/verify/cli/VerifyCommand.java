package dev.lockfree.verify.cli;

import static java.util.Objects.requireNonNull;

import dev.lockfree.verify.Result;
import dev.lockfree.verify.Verifier;
import dev.lockfree.verify.catalog.Catalog;
import dev.lockfree.verify.report.Text;
import dev.lockfree.verify.run.SideBySide;
import dev.lockfree.verify.subject.BadSubjectException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code verify} command. */
@Command(
    name = "verify",
    sortOptions = false,
    description =
        "Tests concurrent classes and programs by exploring their schedules and by stress. With no"
            + " name it takes every core structure, on every core, within a minute.",
    footer = {
      "%nExamples:",
      "  lockfree verify AbaStack",
      "  lockfree verify java.util.concurrent.ConcurrentLinkedDeque",
      "  lockfree verify com.acme.CacheTest --class-path target/classes:target/test-classes",
      "  lockfree verify java.util.concurrent.ArrayBlockingQueue --args 1,true --roles mpsc",
      ExitCode.HELP
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class VerifyCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "NAME|CLASS",
      description =
          "A name from --list, or the binary name (Outer$Inner) of a class that has @Operation"
              + " methods, is a Queue, Deque, Map, Set or Lock, or is a program: a Runnable, or a"
              + " class with main. Class::method names a static factory.")
  List<String> names = new ArrayList<>();

  @Option(names = "--list", description = "Print the names of the catalog, and stop.")
  boolean list;

  @Option(
      names = {"--class-path", "-cp"},
      paramLabel = "PATH",
      description = "Where your classes and their dependencies are.")
  String classPath = "";

  @Option(names = "--mode", paramLabel = "stress|explore", description = "Run only one of the two.")
  Verifier.@Nullable Mode mode;

  @Option(
      names = "--memory",
      paramLabel = "sc|x86|arm|java",
      description = "The memory model; it implies explore. The default is sc.")
  Verifier.@Nullable Memory memory;

  @Option(
      names = "--require",
      split = ",",
      paramLabel = "lock-free,race-free",
      hideParamSyntax = true,
      description =
          "Also check that calls finish while other threads are suspended, or that there is no data"
              + " race.")
  List<String> required = new ArrayList<>();

  @Option(
      names = "--own",
      split = ",",
      paramLabel = "com.acme,org.acme",
      hideParamSyntax = true,
      description =
          "Your packages: traces lead with them, and only their data races count. By default your"
              + " code is the class path's folders, and every race counts.")
  List<String> packages = new ArrayList<>();

  @Option(
      names = "--timeouts",
      paramLabel = "idle|any",
      description =
          "When a program's timeouts may expire: once every thread waits, which is the default, or"
              + " at any moment.")
  Verifier.@Nullable Timeouts timeouts;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      converter = Seconds.class,
      description =
          "How long to spend on each subject. The default is 10; with no name, a share of the minute.")
  @Nullable Duration time;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed for sampling. The default is 0.")
  long seed;

  @Option(
      names = "--replay",
      paramLabel = "TOKEN",
      description = "Run just the execution that a report named.")
  @Nullable String token;

  @Option(
      names = "--scenario",
      paramLabel = "TEXT",
      description =
          "Run just this start, threads and end, as in 'offer(1); poll() | offer(2) peek(); poll()'.")
  @Nullable String scenario;

  @Option(
      names = "--args",
      paramLabel = "16,true",
      description = "The arguments of the constructor, the factory or main.")
  @Nullable String arguments;

  @Option(
      names = "--roles",
      paramLabel = "mpmc|mpsc|spmc|spsc",
      description = "Whether a queue has many producers and consumers, or a single one.")
  Verifier.@Nullable Roles roles;

  @Option(
      names = "--thread-dependent",
      description = "Results are meant to depend on the calling thread, as with @ThreadDependent.")
  boolean threadDependent;

  @Mixin Output output;

  private final List<Result> results = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    if (list) {
      Catalog.ALL.forEach(this::printEntry);
      return ExitCode.PASS.code();
    }
    validate();
    ClassLoader loader = ClassPath.loader(classPath);
    ExitCode code = names.isEmpty() ? verifyCore(loader) : verifyNamed(loader);
    output.drawWhole(() -> Result.html(results));
    return output.finish(code, spec.commandLine().getErr());
  }

  private void printEntry(Catalog.Entry entry) {
    PrintWriter out = spec.commandLine().getOut();
    String role = entry.role().name().toLowerCase(Locale.ROOT);
    if (output.json) {
      out.println(new JsonLine(entry.name()).with("role", role).with("summary", entry.summary()));
    } else {
      out.printf("%-22s%-10s%s%n", entry.name(), role, entry.summary());
    }
  }

  private void validate() {
    for (String requirement : required) {
      if (!List.of("lock-free", "race-free").contains(requirement)) {
        throw new BadInputException(
            "--require takes lock-free and race-free, not '" + requirement + "'");
      }
    }
    if (mode == Verifier.Mode.STRESS && (memory != null || token != null || !required.isEmpty())) {
      throw new BadInputException(
          "--memory, --require and --replay need the explorer, so cannot go with --mode stress");
    }
    if (mode == Verifier.Mode.STRESS && timeouts != null) {
      throw new BadInputException("--timeouts needs the explorer, so cannot go with --mode stress");
    }
    if (names.isEmpty() && (scenario != null || arguments != null || roles != null)) {
      throw new BadInputException("--scenario, --args and --roles need a subject to apply to");
    }
    if (token != null && names.size() != 1) {
      throw new BadInputException("--replay needs exactly one subject: the one in the report");
    }
  }

  /** A subject's result, or why it has none. */
  private record Attempt(String name, @Nullable Result result, String problem, long millis) {}

  private ExitCode verifyNamed(ClassLoader loader) {
    ExitCode code = ExitCode.PASS;
    try (Progress progress = progress(names.size())) {
      for (int i = 0; i < names.size(); i++) {
        progress.begin(i, names.subList(i, i + 1));
        Attempt attempt = attempt(names.get(i), loader, time);
        progress.erase();
        code = code.and(print(attempt));
      }
    }
    return code;
  }

  private ExitCode verifyCore(ClassLoader loader) throws InterruptedException {
    List<String> core =
        Catalog.ALL.stream()
            .filter(entry -> entry.role() == Catalog.Role.CORE)
            .map(Catalog.Entry::name)
            .toList();
    boolean explore = mode != Verifier.Mode.STRESS;
    boolean stress = mode != Verifier.Mode.EXPLORE && memory == null;
    Runtime machine = Runtime.getRuntime();
    Survey survey =
        new Survey(
            machine.availableProcessors(),
            machine.maxMemory(),
            SideBySide.shareAlone(explore, stress));
    long start = System.nanoTime();
    ExitCode code = ExitCode.PASS;
    try (Progress progress = progress(core.size())) {
      for (int done = 0; done < core.size(); done += survey.width()) {
        List<String> wave = core.subList(done, Math.min(core.size(), done + survey.width()));
        Duration share =
            survey.timeForEach(core.size() - done, Duration.ofNanos(System.nanoTime() - start));
        List<Supplier<Attempt>> tasks = new ArrayList<>();
        for (String name : wave) {
          tasks.add(
              () -> time != null ? attempt(name, loader, time) : briefly(name, loader, share));
        }
        progress.begin(done, wave);
        List<Attempt> attempts = SideBySide.run(tasks);
        progress.erase();
        for (Attempt attempt : attempts) {
          code = code.and(print(attempt));
        }
      }
    }
    return code;
  }

  private Progress progress(int total) {
    return new Progress(spec.commandLine().getErr(), total, Terminal.isWatched() && token == null);
  }

  /** A share that proves too short to show anything is followed by a run of the usual length. */
  private Attempt briefly(String name, ClassLoader loader, Duration share) {
    Attempt first = attempt(name, loader, share);
    Result result = first.result;
    boolean enough =
        result == null
            || result.verdict() == Result.Verdict.FAIL
            || (result.verdict() == Result.Verdict.PASS
                && (result.isExhaustive() || mode == Verifier.Mode.STRESS));
    return enough || share.equals(Survey.USUAL) ? first : attempt(name, loader, Survey.USUAL);
  }

  private Attempt attempt(String name, ClassLoader loader, @Nullable Duration limit) {
    long start = System.nanoTime();
    Result result = null;
    String problem = "";
    try {
      result = verifier(name, loader, limit).run();
    } catch (BadSubjectException | BadInputException e) {
      problem = String.valueOf(e.getMessage());
    } catch (LinkageError | TypeNotPresentException e) {
      problem = "cannot be loaded (" + e + "); is --class-path whole?";
    }
    return new Attempt(name, result, problem, (System.nanoTime() - start) / 1_000_000);
  }

  private ExitCode print(Attempt attempt) {
    PrintWriter out = spec.commandLine().getOut();
    String name = attempt.name;
    Result result = attempt.result;
    if (result == null) {
      spec.commandLine()
          .getErr()
          .println("lockfree: " + Text.clip(name + ": " + attempt.problem, 1000));
      if (output.json) {
        out.println(
            new JsonLine(name, ExitCode.ERROR, attempt.millis)
                .with("assumptions", List.of())
                .with("executions", 0)
                .with("exhaustive", false)
                .with("message", attempt.problem));
      }
      return ExitCode.ERROR;
    }
    results.add(result);
    ExitCode code = ExitCode.valueOf(result.verdict().name());
    if (output.json) {
      JsonLine line =
          new JsonLine(name, code, attempt.millis)
              .warnings(result.warnings())
              .with("assumptions", result.assumptions().stream().map(VerifyCommand::json).toList())
              .with("executions", result.executions())
              .with("exhaustive", result.isExhaustive())
              .with("exhausted", result.exhausted());
      result.kind().ifPresent(kind -> line.with("kind", kind));
      result.scenario().ifPresent(text -> line.with("scenario", text));
      result.replayToken().ifPresent(text -> line.with("replay", text));
      out.println(line.with("report", result.report()));
    } else {
      out.print(result.report());
      out.flush();
    }
    return code;
  }

  private static Map<String, String> json(Result.Assumption assumption) {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("kind", assumption.kind());
    fields.put("text", assumption.text());
    assumption.place().ifPresent(place -> fields.put("place", place));
    assumption.option().ifPresent(option -> fields.put("option", option));
    return fields;
  }

  private Verifier verifier(String subject, ClassLoader loader, @Nullable Duration limit) {
    int colons = subject.indexOf("::");
    String name = colons < 0 ? subject : subject.substring(0, colons);
    String factory = colons < 0 ? "new" : subject.substring(colons + 2);
    Catalog.Entry entry = Catalog.find(name).orElse(null);
    Class<?> own = classPath.isEmpty() && entry != null ? null : ClassPath.find(name, loader);
    if (own == null && entry == null) {
      throw new BadInputException("there is no such subject or class; " + advice(name));
    }
    entry = own == null ? entry : null; // The user's class of that name comes first.
    Verifier verifier =
        Verifier.of(entry == null ? requireNonNull(own) : entry.type())
            .seed(seed)
            .describedAs(
                subject.substring(name.lastIndexOf('.') + 1),
                text -> command(subject) + " --replay " + text,
                text -> "--scenario " + quoted(text));
    verifier = factory.equals("new") ? verifier : verifier.factory(factory);
    verifier = arguments == null ? verifier : verifier.arguments(arguments);
    verifier = roles == null ? verifier : verifier.roles(roles);
    verifier = scenario == null ? verifier : verifier.scenario(scenario);
    verifier = threadDependent ? verifier.threadDependent() : verifier;
    verifier = packages.isEmpty() ? verifier : verifier.own(packages.toArray(String[]::new));
    verifier = mode == null ? verifier : verifier.mode(mode);
    verifier = memory == null ? verifier : verifier.memory(memory);
    verifier = timeouts == null ? verifier : verifier.timeouts(timeouts);
    verifier = limit == null ? verifier : verifier.time(limit);
    verifier = token == null ? verifier : verifier.replay(token);
    verifier = required.contains("race-free") ? verifier.requireRaceFree() : verifier;
    boolean claimed = entry != null && entry.lockFree() && mode != Verifier.Mode.STRESS;
    return claimed || required.contains("lock-free") ? verifier.requireLockFree() : verifier;
  }

  private static String advice(String name) {
    if (name.matches(".*(/.*|\\.(java|class|jar))")) {
      return "name a compiled class, as in com.acme.CacheTest --class-path target/test-classes";
    }
    List<String> near = Catalog.near(name);
    return near.isEmpty()
        ? "see --list, or give --class-path"
        : "did you mean " + String.join(", ", near) + "?";
  }

  /** The command with every option that a token does not hold but needs. */
  private String command(String subject) {
    return Terminal.commandName()
        + " verify "
        + quoted(subject)
        + (classPath.isEmpty() ? "" : " --class-path " + quoted(classPath))
        + (arguments == null ? "" : " --args " + quoted(arguments))
        + (roles == null ? "" : " --roles " + roles.name().toLowerCase(Locale.ROOT))
        + (packages.isEmpty() ? "" : " --own " + quoted(String.join(",", packages)))
        + (threadDependent ? " --thread-dependent" : "")
        + (scenario == null
            ? ""
            : " --scenario " + quoted(scenario.replaceAll("\\s*\\R\\s*", " ")));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./:@+=,-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
