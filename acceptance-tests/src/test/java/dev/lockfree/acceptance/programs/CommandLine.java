package dev.lockfree.acceptance.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the command line of the build under test answered. */
record CommandLine(int code, String output) {
  private static final String VALUE = "\"(?:[^\"\\\\]|\\\\.)*+\"|\\[.*?](?=,\"\\w+\":|}$)|[^,}]*";

  /** The arguments are split at spaces. */
  static CommandLine run(String arguments) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-XX:+UseSerialGC", "-jar", System.getProperty("lockfree.jar")));
    command.addAll(List.of(arguments.split(" ")));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new CommandLine(process.waitFor(), output);
  }

  /**
   * Prints the exit code, and those of the named fields that each JSON line has. Of a name that
   * ends in {@code ?} it prints only that it is there.
   */
  void print(String fields) {
    System.out.println("exit " + code);
    for (String line : output.lines().toList()) {
      List<String> found = new ArrayList<>();
      for (String field : fields.split(" ")) {
        String name = field.replace("?", "");
        Matcher value = Pattern.compile("[{,]\"" + name + "\":(" + VALUE + ")").matcher(line);
        if (value.find()) {
          found.add(field.endsWith("?") ? name : name + "=" + value.group(1));
        }
      }
      System.out.println(String.join(" ", found));
    }
  }
}
