package dev.lockfree.bench.tools;

import static dev.lockfree.bench.tools.ExploreFork.FAILED;
import static dev.lockfree.bench.tools.ExploreFork.LINCHECK;
import static dev.lockfree.bench.tools.ExploreFork.LOCKFREE;
import static dev.lockfree.bench.tools.ProgramFork.FRAY;
import static java.util.Objects.requireNonNull;

import dev.lockfree.bench.harness.BenchmarkException;
import dev.lockfree.bench.harness.Jvm;
import dev.lockfree.bench.harness.Pinning;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Table;
import dev.lockfree.bench.report.Target;
import dev.lockfree.verify.catalog.programs.Patterns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whole programs beside Lincheck and, if it is installed, Fray: each on one core and 1 GB. */
public final class ProgramSuite implements Suite {
  private static final int LIMIT_SECONDS = 5;
  private static final int RATE_SECONDS = 6;
  private static final double FASTER = 5;

  /** Every so many of the patterns are run, from the first on, to keep the suite short. */
  private static final int STRIDE = 6;

  private static final Class<?> SOUND = SoundPrograms.Pipeline.class;

  private record Run(String tool, Class<?> program) {
    String name() {
      return caseName(program) + "/" + tool;
    }
  }

  /** How long a fork took, and the last line that it printed. */
  private record Outcome(double seconds, String last) {
    boolean found() {
      return last.equals(FAILED);
    }
  }

  private final @Nullable Fray fray = Fray.find();
  private final List<String> tools =
      fray == null ? List.of(LOCKFREE, LINCHECK) : List.of(LOCKFREE, LINCHECK, FRAY);

  private static String caseName(Class<?> program) {
    return "programs/" + program.getSimpleName();
  }

  private static Stream<Class<?>> programs() {
    Stream<Class<?>> broken =
        IntStream.iterate(0, i -> i < Patterns.ALL.size(), i -> i + STRIDE)
            .mapToObj(i -> Patterns.ALL.get(i).broken());
    return Stream.concat(broken, Stream.of(SOUND));
  }

  @Override
  public List<String> cases() {
    return programs().map(ProgramSuite::caseName).toList();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    Pinning pinning = Pinning.toOneCore();
    List<Class<?>> chosen = programs().filter(type -> session.selects(caseName(type))).toList();
    List<Run> runs =
        chosen.stream().flatMap(type -> tools.stream().map(tool -> new Run(tool, type))).toList();
    Map<Run, List<Outcome>> results =
        session.interleave(runs, Run::name, run -> measure(run, pinning));
    String where =
        (pinning.isAvailable()
                ? "Each run is pinned to one core."
                : "Runs are not pinned, for want of taskset.")
            + (fray == null
                ? " Fray is left out: config/install-fray adds it."
                : " Fray runs on JDK 25, which it needs.");
    List<Class<?>> broken = chosen.stream().filter(type -> type != SOUND).toList();
    List<Findings> parts = new ArrayList<>();
    if (!broken.isEmpty()) {
      parts.add(bugs(broken, results, where));
    }
    if (chosen.contains(SOUND)) {
      parts.add(rates(results, where));
    }
    return Findings.join(parts);
  }

  /** A peer has found a bug if any of its forks did, and the explorer only if all of its did. */
  private Findings bugs(List<Class<?>> broken, Map<Run, List<Outcome>> results, String where) {
    List<Table.Row> rows = new ArrayList<>();
    int[] found = new int[tools.size()];
    int missed = 0;
    for (Class<?> program : broken) {
      List<Table.Cell> cells = new ArrayList<>();
      boolean[] finds = new boolean[tools.size()];
      for (int i = 0; i < tools.size(); i++) {
        List<Outcome> outcomes = requireNonNull(results.get(new Run(tools.get(i), program)));
        long misses = outcomes.stream().filter(outcome -> !outcome.found()).count();
        finds[i] = i == 0 ? misses == 0 : misses < outcomes.size();
        found[i] += finds[i] ? 1 : 0;
        cells.add(
            new Table.Measure(
                new Sample(outcomes.stream().map(Outcome::seconds).toList()),
                misses == 0 ? "" : "none in " + misses + " of " + outcomes.size()));
      }
      missed += !finds[0] && IntStream.range(1, finds.length).anyMatch(i -> finds[i]) ? 1 : 0;
      rows.add(new Table.Row(program.getSimpleName(), true, cells));
    }
    rows.add(
        new Table.Row(
            "bugs found",
            true,
            IntStream.of(found)
                .<Table.Cell>mapToObj(count -> new Table.Text(count + " of " + broken.size()))
                .toList()));
    String note =
        "Seconds from JVM start to the bug. Each tool is stopped "
            + LIMIT_SECONDS
            + " s after its first execution. Fray may switch at plain fields too, and Lincheck is credited with an exception in"
            + " any thread. "
            + where;
    Target target =
        new Target(
            "bugs that only a peer finds",
            broken.size() + " programs",
            missed,
            Target.Bound.AT_MOST,
            0,
            "",
            String.join(" or ", tools.subList(1, tools.size())));
    return new Findings(
        List.of(target), List.of(new Table("Programs: time to the bug", note, tools, rows)));
  }

  private Findings rates(Map<Run, List<Outcome>> results, String where) {
    String faster =
        tools.stream()
            .skip(1)
            .max(Comparator.comparingDouble(tool -> rate(results, tool).median()))
            .orElseThrow();
    double ratio = rate(results, LOCKFREE).median() / rate(results, faster).median();
    List<Table.Cell> cells =
        tools.stream().<Table.Cell>map(tool -> new Table.Measure(rate(results, tool), "")).toList();
    String name = SOUND.getSimpleName();
    String note =
        "On a program that is right. A peer's time counts from its first execution, and the"
            + " explorer's from its start. "
            + where;
    return new Findings(
        List.of(Target.atLeast("executions a second", name, ratio, FASTER, faster)),
        List.of(
            new Table(
                "Programs: executions a second",
                note,
                tools,
                List.of(new Table.Row(name, true, cells)))));
  }

  private static Sample rate(Map<Run, List<Outcome>> results, String tool) {
    return new Sample(
        requireNonNull(results.get(new Run(tool, SOUND))).stream()
            .map(outcome -> Double.parseDouble(outcome.last))
            .toList());
  }

  private Outcome measure(Run run, Pinning pinning) throws IOException, InterruptedException {
    boolean sound = run.program == SOUND;
    Fray peer = run.tool.equals(FRAY) ? fray : null;
    List<String> flags = new ArrayList<>(List.of("-Xmx1g"));
    flags.addAll(peer == null ? List.of() : peer.flags(!sound));
    ProcessBuilder command =
        Jvm.command(
            flags,
            peer == null ? List.<Path>of() : peer.jars(),
            ProgramFork.class,
            run.tool,
            run.program.getName(),
            Integer.toString(sound ? RATE_SECONDS : LIMIT_SECONDS),
            sound ? ProgramFork.RATE : ProgramFork.BUG);
    if (peer != null) {
      command.command().set(0, peer.java());
    }
    long start = System.nanoTime();
    List<String> lines = Jvm.output(pinning.apply(command), run.name());
    Outcome outcome = new Outcome((System.nanoTime() - start) / 1e9, lines.get(lines.size() - 1));
    if (sound && outcome.found()) {
      throw new BenchmarkException(run.name() + " failed a program that is right");
    }
    return outcome;
  }
}
