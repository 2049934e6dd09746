package dev.lockfree.bench;

import dev.lockfree.bench.check.CheckSuite;
import dev.lockfree.bench.deterministic.DeterministicSuite;
import dev.lockfree.bench.harness.BenchmarkException;
import dev.lockfree.bench.harness.Preset;
import dev.lockfree.bench.harness.Progress;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.HtmlReport;
import dev.lockfree.bench.report.TextReport;
import dev.lockfree.bench.structures.LatencySuite;
import dev.lockfree.bench.structures.MemorySuite;
import dev.lockfree.bench.structures.SuspendedSuite;
import dev.lockfree.bench.structures.ThroughputSuite;
import dev.lockfree.bench.structures.WaitersSuite;
import dev.lockfree.bench.tools.ExploreSuite;
import dev.lockfree.bench.tools.ProgramSuite;
import dev.lockfree.bench.tools.WeakMemorySuite;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ./lockfree bench}. */
@Command(
    name = "lockfree bench",
    sortOptions = false,
    description = {
      "Measures the structures and the tools beside their peers, prints ratios against the targets,"
          + " and writes JMH's JSON and an HTML page.",
      "Without a filter it measures the structures, in about ten minutes."
    },
    footer = {
      "",
      "Examples:",
      "  lockfree bench SegmentQueue          one structure and its peers",
      "  lockfree bench queue/2-threads       one workload",
      "  lockfree bench --full .              every suite, at length",
      "",
      "Exits with 0 whether or not targets are met, and with 2 if it could not measure."
    })
public final class Main implements Callable<Integer> {
  private static final String STRUCTURES =
      "^(queue|blocking|stack|deque|mutex|latency|memory|waiters|suspended)/";

  private final List<Suite> suites;
  private final PrintWriter out;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILTER",
      description = "A regular expression, in any letter case, to find in the names of --list.")
  private String filter = STRUCTURES;

  @Option(names = "--list", description = "Print the names that the filter selects, and stop.")
  private boolean list;

  @Option(
      names = "--full",
      description = "Every structure and peer under every workload, in longer runs: hours.")
  private boolean full;

  @Option(
      names = "--forks",
      paramLabel = "N",
      description = "JVMs for each case (default: 2, or 5 with --full).")
  private @Nullable Integer forks;

  @Option(names = "--no-peers", description = "Leave out peers that the filter does not name.")
  private boolean noPeers;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "Where jmh.json and report.html go (default: target/bench).")
  private Path output = Path.of("target", "bench");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Main(List<Suite> suites, PrintWriter out) {
    this.suites = suites;
    this.out = out;
  }

  public static void main(String[] arguments) {
    CommandLine streams = new CommandLine(CommandLine.Model.CommandSpec.create());
    System.exit(run(suites(), streams.getOut(), streams.getErr(), arguments));
  }

  static List<Suite> suites() {
    return List.of(
        new ThroughputSuite(),
        new LatencySuite(),
        new MemorySuite(),
        new WaitersSuite(),
        new SuspendedSuite(),
        new DeterministicSuite(),
        new CheckSuite(),
        new ExploreSuite(),
        new ProgramSuite(),
        new WeakMemorySuite());
  }

  static int run(List<Suite> suites, PrintWriter out, PrintWriter err, String... arguments) {
    return new CommandLine(new Main(suites, out))
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler((e, unused) -> refuse(err, e.getMessage() + "; see --help"))
        .setExecutionExceptionHandler(
            (e, command, parsed) ->
                refuse(err, e instanceof BenchmarkException ? e.getMessage() : e.toString()))
        .execute(arguments);
  }

  private static int refuse(PrintWriter err, @Nullable String reason) {
    err.println("lockfree bench: " + reason);
    err.flush();
    return 2;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Progress progress = Progress.onStandardError();
    Session session = new Session(request(), progress);
    List<Suite> chosen =
        suites.stream().filter(s -> s.cases().stream().anyMatch(session::selects)).toList();
    if (chosen.isEmpty()) {
      throw new BenchmarkException(
          "nothing matches '" + filter + "'. Try one of " + groups() + ", or see --list .");
    }
    if (list) {
      chosen.forEach(s -> s.cases().stream().filter(session::selects).forEach(out::println));
    } else {
      measure(chosen, session, progress);
    }
    out.flush();
    return 0;
  }

  private Session.Request request() {
    Preset preset = full ? Preset.FULL : Preset.QUICK;
    int rounds = forks == null ? preset.forks() : forks;
    if (rounds < 1) {
      throw new BenchmarkException("--forks must be at least 1, not " + rounds);
    }
    try {
      // The pipe's other name.
      Pattern pattern =
          Pattern.compile(filter.replaceAll("(?i)hand-over", "pipe"), Pattern.CASE_INSENSITIVE);
      return new Session.Request(pattern, preset, rounds, !noPeers);
    } catch (PatternSyntaxException e) {
      throw new BenchmarkException(
          "the filter '" + filter + "' is not a regular expression: " + e.getDescription(), e);
    }
  }

  private String groups() {
    return suites.stream()
        .flatMap(suite -> suite.cases().stream())
        .map(name -> name.replaceFirst("/.*", ""))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private void measure(List<Suite> chosen, Session session, Progress progress)
      throws IOException, InterruptedException {
    prepareOutput();
    long start = System.nanoTime();
    List<Findings> parts = new ArrayList<>();
    try {
      for (Suite suite : chosen) {
        parts.add(suite.run(session));
      }
    } finally {
      // A suite that fails must not cost the minutes spent on those before it.
      progress.clear();
      if (!parts.isEmpty()) {
        report(session, Findings.join(parts), Duration.ofNanos(System.nanoTime() - start));
      }
    }
  }

  /** Fails before the measurements, rather than after them. */
  private void prepareOutput() {
    try {
      Files.delete(Files.createTempFile(Files.createDirectories(output), "probe", null));
    } catch (IOException e) {
      throw new BenchmarkException("cannot write to the directory " + output, e);
    }
  }

  private void report(Session session, Findings findings, Duration took) throws IOException {
    Map<String, String> setting = Setting.of(session, took);
    out.print(TextReport.render(setting, findings));
    out.flush();
    Path json = output.resolve("jmh.json");
    Path page = output.resolve("report.html");
    session.writeJson(json);
    Files.writeString(page, HtmlReport.render(setting, findings));
    out.println();
    out.println("Wrote " + page + " and " + json);
  }
}
