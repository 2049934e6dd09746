package dev.lockfree.bench.tools;

import static java.util.Objects.requireNonNull;

import dev.lockfree.bench.harness.BenchmarkException;
import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Sample;
import dev.lockfree.bench.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code ./lockfree check} on large histories, in a heap of 1 GB. */
public final class CheckSuite implements Suite {
  /** A history, and the seconds that it may take; 0 for one that only shows how time grows. */
  private record Load(String model, int calls, double lost, boolean fault, double limit) {
    String shape() {
      return calls + (lost > 0 ? "-lost" : "") + (fault ? "-fault" : "");
    }

    String name() {
      return "check/" + model + "/" + shape();
    }
  }

  private static List<Load> loads() {
    List<Load> loads = new ArrayList<>();
    for (String model : List.of("queue", "stack", "cas-register")) {
      for (boolean fault : List.of(false, true)) {
        loads.add(new Load(model, 100_000, 0, fault, 0));
        loads.add(new Load(model, 1_000_000, 0, fault, 5));
        loads.add(
            model.equals("cas-register")
                ? new Load(model, 10_000, 0.1, fault, 2)
                : new Load(model, 100_000, 0.01, fault, 5));
      }
    }
    return loads;
  }

  @Override
  public List<String> cases() {
    return loads().stream().map(Load::name).toList();
  }

  @Override
  public Findings run(Session session) throws IOException, InterruptedException {
    Map<Load, Path> files = new LinkedHashMap<>();
    try {
      for (Load load : loads().stream().filter(each -> session.selects(each.name())).toList()) {
        Path file = Files.createTempFile("lockfree", ".edn");
        files.put(load, file);
        Histories.write(file, load.model, load.calls, load.lost, load.fault);
      }
      return findings(
          session.interleave(
              List.copyOf(files.keySet()),
              Load::name,
              load -> seconds(load, requireNonNull(files.get(load)))));
    } finally {
      for (Path file : files.values()) {
        Files.delete(file);
      }
    }
  }

  private static double seconds(Load load, Path file) throws IOException, InterruptedException {
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("lockfree.root", "."), "lockfree").toString(),
            "check",
            file.toString(),
            "--model",
            load.model);
    command.environment().put("JAVA_OPTS", "-Xmx1g");
    long start = System.nanoTime();
    int code =
        command
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .waitFor();
    if (code != (load.fault ? 1 : 0)) {
      throw new BenchmarkException(load.name() + " exited with " + code);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static Findings findings(Map<Load, List<Double>> results) {
    List<Target> targets = new ArrayList<>();
    results.forEach(
        (load, times) -> {
          double median = new Sample(times).median();
          List<Double> tenth =
              results.get(new Load(load.model, load.calls / 10, load.lost, load.fault, 0));
          if (load.limit > 0) {
            targets.add(
                new Target(
                    load.shape(),
                    load.model,
                    median,
                    Target.Bound.AT_MOST,
                    load.limit,
                    " s",
                    "whole process"));
          }
          if (tenth != null) {
            targets.add(
                Target.atMost(
                    load.shape(),
                    load.model,
                    median / new Sample(tenth).median(),
                    15,
                    "a tenth of the calls"));
          }
        });
    return new Findings(targets, List.of());
  }
}
