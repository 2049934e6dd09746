package dev.lockfree.jcstress;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jcstress.JCStress;
import org.openjdk.jcstress.Options;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.runners.TestList;

/**
 * Runs the real harness briefly, and prints a line for each test, including those that it skips in
 * silence. The arguments are the milliseconds for each run, and then the tests' binary names.
 */
public final class Runner {
  private Runner() {}

  public static void main(String[] arguments) throws Exception {
    PrintStream results = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    System.setOut(new PrintStream("jcstress.log", UTF_8));
    List<String> names = List.of(arguments).subList(1, arguments.length);
    Collection<TestResult> all = run(arguments[0], names);
    for (String name : names) {
      String known = name.replace('$', '.');
      List<TestResult> own = all.stream().filter(result -> result.getName().equals(known)).toList();
      Set<String> outcomes = new TreeSet<>();
      own.forEach(
          result ->
              result.getStateKeys().stream()
                  .filter(key -> result.getCount(key) > 0)
                  .forEach(outcomes::add));
      List<String> fields =
          new ArrayList<>(
              List.of(
                  name,
                  status(known, own),
                  Long.toString(own.stream().mapToLong(TestResult::getTotalCount).sum())));
      fields.addAll(outcomes);
      results.println(String.join("\t", fields));
    }
    System.exit(0);
  }

  private static Collection<TestResult> run(String millis, List<String> names) throws Exception {
    String pattern =
        names.stream()
            .map(name -> Pattern.quote(name.replace('$', '.')))
            .collect(Collectors.joining("|", "^(", ")$"));
    // One JVM configuration, with the compilers' reordering stressed where the JVM offers that.
    String flags =
        "-XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockDiagnosticVMOptions -XX:+StressLCM"
            + " -XX:+StressGCM";
    Options options =
        new Options(
            new String[] {
              "-t",
              pattern,
              "-m",
              "quick",
              "-f",
              "1",
              "-iters",
              "1",
              "-time",
              millis,
              "-sc",
              "false",
              "-af",
              "NONE",
              "-jvmArgs",
              flags,
              "-r",
              "report"
            });
    if (!options.parse()) {
      throw new IllegalStateException("jcstress refused its options");
    }
    try {
      new JCStress(options).run();
    } catch (AssertionError expected) {
      // That is how it says that a test failed. The results say which.
    }
    InProcessCollector collector = new InProcessCollector();
    if (Files.exists(Path.of(options.getResultFile()))) {
      DiskReadCollector reader = new DiskReadCollector(options.getResultFile(), collector);
      reader.dump();
      reader.close();
    }
    return collector.getTestResults();
  }

  private static String status(String name, List<TestResult> results) {
    if (results.isEmpty()) {
      boolean tooWide =
          TestList.tests().contains(name)
              && TestList.getInfo(name).threads() > Runtime.getRuntime().availableProcessors();
      return tooWide ? "skipped" : "missing";
    } else if (results.stream()
        .anyMatch(
            result ->
                result.status() == Status.TIMEOUT_ERROR
                    || result.status() == Status.TEST_ERROR
                    || result.status() == Status.CHECK_TEST_ERROR)) {
      return "test-error";
    } else if (results.stream().anyMatch(result -> result.status() != Status.NORMAL)) {
      return "missing";
    }
    return results.stream().allMatch(result -> result.grading().isPassed)
        ? "pass"
        : "forbidden-outcome";
  }
}
