package dev.lockfree.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.lockfree.acceptance.programs.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs each {@link Program} on this tree and on the releases, and compares what it prints. The
 * property {@code programs} is a regular expression that picks some by name.
 */
class ReleasedBehaviourTest {
  private static final Path SOURCES = Jdk.ROOT.resolve("acceptance-tests/src/test/java");
  private static final String PACKAGE = Program.class.getPackageName();
  private static final Path SHARED = Jdk.ROOT.resolve("../shared/core/OldPrograms.java");
  private static final Pattern SHARED_CASE = Pattern.compile("static Object (\\w+)\\(\\)");
  private static final List<Build> RELEASES = Build.releases();

  private final List<DynamicTest> tests = new ArrayList<>();
  private Launcher launcher;

  @TempDir Path folder;

  @BeforeEach
  void open() {
    launcher = new Launcher(folder);
  }

  @AfterEach
  void close() {
    launcher.close();
  }

  /** Everything is started before anything is awaited. */
  @TestFactory
  List<DynamicTest> programsPrintTheSame() throws Exception {
    compareShared();
    Map<Build, List<Class<?>>> byOldest = new LinkedHashMap<>();
    for (Class<?> program : programs()) {
      Build oldest = since(program).stream().filter(Build::exists).findFirst().orElse(Build.TODAY);
      byOldest.computeIfAbsent(oldest, unused -> new ArrayList<>()).add(program);
    }
    for (Map.Entry<Build, List<Class<?>>> group : byOldest.entrySet()) {
      Path classes = compile(group.getKey(), group.getValue().stream().map(this::source).toList());
      group.getValue().forEach(program -> compare(program, classes));
    }
    return tests;
  }

  /** These were written against the first release, which is their measure. Some wait for long. */
  private void compareShared() throws IOException {
    Build first = RELEASES.get(0);
    if (!Files.exists(SHARED) || !first.exists()) {
      tests.add(dynamicTest("OldPrograms", () -> abort("needs " + SHARED + " and " + first)));
      return;
    }
    List<String> names =
        SHARED_CASE.matcher(Files.readString(SHARED)).results().map(each -> each.group(1)).toList();
    assertThat(names).isNotEmpty();
    Path classes = compile(first, List.of(SHARED));
    for (String name : names) {
      if (isPicked(name)) {
        Future<String> today = launcher.start(Build.TODAY, classes, "OldPrograms", name);
        expectSame(name, today, first, classes, "OldPrograms", name);
      }
    }
  }

  private void compare(Class<?> program, Path classes) {
    Program about = program.getAnnotation(Program.class);
    String name = program.getSimpleName();
    List<String> except = List.of(about.except());
    assertThat(except).as(name).isSubsetOf(RELEASES.stream().map(Build::name).toList());
    assertThat(except.isEmpty() || !about.prints().isEmpty())
        .as("%s leaves out a release, so it must say what it prints", name)
        .isTrue();
    Future<String> today = launcher.start(Build.TODAY, classes, program.getName());
    tests.add(
        dynamicTest(
            name,
            () -> {
              assertThat(today.get()).as(name).isNotBlank();
              if (!about.prints().isEmpty()) {
                assertThat(today.get()).as(name).isEqualTo(about.prints());
              }
            }));
    for (Build release : since(program)) {
      if (!except.contains(release.name())) {
        expectSame(name, today, release, classes, program.getName());
      }
    }
  }

  private void expectSame(
      String name, Future<String> today, Build release, Path classes, String... command) {
    Future<String> then = release.exists() ? launcher.start(release, classes, command) : null;
    String title = name + " as on " + release;
    tests.add(
        dynamicTest(
            title,
            () -> {
              release.assumeExists();
              assertThat(untimed(today.get())).as(title).isEqualTo(untimed(then.get()));
            }));
  }

  /** How long something took depends on the machine. */
  private static String untimed(String output) {
    return output.replaceAll(" after \\d+ s\\b", "");
  }

  private static boolean isPicked(String name) {
    return name.matches(System.getProperty("programs", ".*"));
  }

  private static List<Class<?>> programs() throws IOException, ClassNotFoundException {
    List<Class<?>> programs = new ArrayList<>();
    try (Stream<Path> files = Files.list(SOURCES.resolve(PACKAGE.replace('.', '/')))) {
      for (Path file : files.sorted().toList()) {
        String name = file.getFileName().toString().replace(".java", "");
        Class<?> type = Class.forName(PACKAGE + "." + name, false, Program.class.getClassLoader());
        if (type.isAnnotationPresent(Program.class) && isPicked(name)) {
          programs.add(type);
        }
      }
    }
    return programs;
  }

  private static List<Build> since(Class<?> program) {
    String first = program.getAnnotation(Program.class).since();
    int index = first.isEmpty() ? 0 : RELEASES.stream().map(Build::name).toList().indexOf(first);
    assertThat(index).as("config/releases lists %s", first).isNotNegative();
    return RELEASES.subList(index, RELEASES.size());
  }

  private Path source(Class<?> program) {
    return SOURCES.resolve(program.getName().replace('.', '/') + ".java");
  }

  private Path compile(Build against, List<Path> sources) throws IOException {
    Path classes = Files.createTempDirectory(folder, "classes");
    List<String> arguments = new ArrayList<>(List.of("-g", "-proc:none", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-d", classes.toString(), "-cp", against.classPath()));
    arguments.addAll(List.of("-sourcepath", SOURCES.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    Jdk.javac(arguments.toArray(String[]::new));
    return classes;
  }
}
