package dev.lockfree.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the JDK's tools on the packaged jars, as a user would. */
final class Jdk {
  static final Path ROOT = Path.of(System.getProperty("lockfree.root"));
  static final String CORE = jar("lockfree-core");
  static final String VERIFY = jar("lockfree-verify");
  static final String AGENT = jar("lockfree-agent");
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Jdk() {}

  record Output(int code, String text) {}

  private static String jar(String module) {
    return ROOT.resolve(module + "/target/" + module + "-0.1.0.jar").toString();
  }

  /** The jars on the test class path whose names match. */
  static String jars(String pattern) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry -> Path.of(entry).getFileName().toString().matches("(" + pattern + ").*\\.jar"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  static String path(Object... entries) {
    return Stream.of(entries).map(Object::toString).collect(Collectors.joining(File.pathSeparator));
  }

  static void compile(Path classes, String classPath, Path sources) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-g", "-proc:none", "-d", classes.toString(), "-cp", classPath));
    try (Stream<Path> files = Files.walk(sources)) {
      files
          .map(Path::toString)
          .filter(name -> name.endsWith(".java") && !name.endsWith("module-info.java"))
          .forEach(arguments::add);
    }
    javac(arguments.toArray(String[]::new));
  }

  static void javac(String... arguments) {
    StringWriter messages = new StringWriter();
    int code =
        java.util.spi.ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(new PrintWriter(messages), new PrintWriter(messages), arguments);
    assertThat(code).as("%s", messages).isZero();
  }

  static Output java(Object... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(JAVA));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Output(process.waitFor(), text);
  }
}
