package dev.lockfree.bench;

import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.report.Numbers;
import dev.lockfree.bench.report.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** The facts without which a figure means nothing: hardware, JVM and method. */
final class Setting {
  private Setting() {}

  static Map<String, String> of(Session session, Duration took) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Processor", processor() + ", " + Runtime.getRuntime().availableProcessors() + " CPUs");
    facts.put("Round trip", session.roundTrip().map(Setting::roundTrip).orElse("not measured"));
    facts.put(
        "System", property("os.name") + " " + property("os.version") + ", " + property("os.arch"));
    facts.put("Java", property("java.vm.name") + " " + Runtime.version());
    facts.put(
        "Method",
        String.format(
            Locale.ROOT,
            "%s preset, medians of %d interleaved fork%s, %d min %d s",
            session.preset().name().toLowerCase(Locale.ROOT),
            session.forks(),
            session.forks() == 1 ? "" : "s",
            took.toMinutes(),
            took.toSecondsPart()));
    return facts;
  }

  private static String roundTrip(Sample nanos) {
    return String.format(
        "%s ns between cores (%s to %s during the run)",
        Numbers.brief(nanos.median()), Numbers.brief(nanos.min()), Numbers.brief(nanos.max()));
  }

  private static String processor() {
    String fallback = System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", property("os.arch"));
    try {
      return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(fallback);
    } catch (IOException notLinux) {
      return fallback;
    }
  }

  private static String property(String name) {
    return System.getProperty(name, "unknown");
  }
}
