package dev.lockfree.verify.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.report.Text;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Runs the real jcstress in another process. Its runner, in {@code jcstress-tests}, prints a line
 * of tab-separated fields for each test: the name, the status, the samples and the outcomes.
 */
final class HardwareRun {
  private static final String RUNNER = "dev.lockfree.jcstress.Runner";
  private static final Duration DEFAULT_TIME = Duration.ofMillis(300);

  private final JcstressCommand command;
  private final String classPath;
  private final Map<String, String> tests;

  HardwareRun(JcstressCommand command, String classPath, Map<String, String> tests) {
    this.command = command;
    this.classPath = classPath;
    this.tests = tests;
  }

  ExitCode run() throws IOException, InterruptedException {
    String path =
        ClassPath.entries(classPath).stream()
            .map(entry -> entry.toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    Duration time = command.time == null ? DEFAULT_TIME : command.time;
    Path reports = Files.createTempDirectory("lockfree-jcstress");
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                path,
                RUNNER,
                Long.toString(Math.max(1, time.toMillis()))));
    line.addAll(tests.keySet());
    PrintWriter err = command.spec.commandLine().getErr();
    err.println(
        "lockfree: running "
            + Text.count(tests.size(), "test")
            + " on this machine; jcstress writes its log and report to "
            + reports);
    Process process =
        new ProcessBuilder(line)
            .directory(reports.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    long start = System.nanoTime();
    Map<String, String> left = new LinkedHashMap<>(tests);
    ExitCode code = ExitCode.PASS;
    List<String> skipped = new ArrayList<>();
    try (BufferedReader results = process.inputReader(UTF_8)) {
      for (String result; (result = results.readLine()) != null; ) {
        List<String> fields = List.of(result.split("\t", -1));
        String name = left.remove(fields.get(0));
        if (name != null) {
          code =
              code.and(
                  report(
                      name,
                      fields,
                      (System.nanoTime() - start) / 1_000_000 / tests.size(),
                      skipped));
        }
      }
    }
    process.waitFor();
    for (String name : left.values()) {
      code = code.and(command.error(name, "jcstress gave no result; see the log in " + reports));
    }
    if (!skipped.isEmpty()) {
      err.print(
          Text.wrap(
              "",
              Text.count(skipped.size(), "test")
                  + " did not run, having more actors than this machine has processors; --memory"
                  + " runs any: "
                  + String.join(", ", skipped)));
    }
    // Tests that cannot run here are named. They leave a run undecided only if they were asked for.
    return skipped.isEmpty() || (command.names.isEmpty() && skipped.size() < tests.size())
        ? code
        : code.and(ExitCode.UNKNOWN);
  }

  private ExitCode report(String name, List<String> fields, long millis, List<String> skipped) {
    String status = fields.get(1);
    long samples = Long.parseLong(fields.get(2));
    List<String> outcomes = fields.subList(3, fields.size());
    if (status.equals("missing")) {
      return command.error(
          name,
          "jcstress does not know it: compile it with jcstress's annotation processor, or use"
              + " --memory");
    }
    ExitCode code =
        status.equals("pass")
            ? ExitCode.PASS
            : status.equals("skipped") ? ExitCode.UNKNOWN : ExitCode.FAIL;
    PrintWriter out = command.spec.commandLine().getOut();
    if (command.output.json) {
      JsonLine line = JcstressCommand.line(name, code, millis, samples, false, outcomes);
      out.println(
          code == ExitCode.FAIL
              ? line.with("kind", status)
              : code == ExitCode.PASS
                  ? line
                  : line.with(
                      "message", "did not run: it has more actors than there are processors"));
    } else if (code == ExitCode.UNKNOWN) {
      out.println("NOT RUN  " + JcstressCommand.shortName(name) + ": more actors than processors");
    } else {
      String fault = code == ExitCode.FAIL ? status.replace('-', ' ') + "; " : "";
      out.println(
          code
              + "  "
              + JcstressCommand.shortName(name)
              + ": "
              + fault
              + Text.count(samples, "sample")
              + " on this machine");
      out.print(Text.wrap("  ", "seen: " + String.join(" | ", outcomes)));
      out.flush();
    }
    return code == ExitCode.UNKNOWN && skipped.add(JcstressCommand.shortName(name))
        ? ExitCode.PASS
        : code;
  }
}
