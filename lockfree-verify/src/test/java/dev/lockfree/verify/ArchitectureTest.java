package dev.lockfree.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchitectureTest {
  private static final Path ROOT =
      Path.of(
          System.getProperty("lockfree.root"), "lockfree-verify/src/main/java/dev/lockfree/verify");

  /**
   * Each may use those before it. The packages below {@code check} and {@code catalog} count as
   * part of them.
   */
  private static final List<String> LAYERS =
      List.of(
          "history",
          "model",
          "check",
          "format",
          "naming",
          "subject",
          "scenario",
          "stress",
          "memory",
          "instrument/standin",
          "instrument/foreign",
          "hooks",
          "rewrite",
          "instrument",
          "explore/event",
          "explore/visibility",
          "explore/search",
          "explore/schedule",
          "explore/heap",
          "explore/sync",
          "explore/spin",
          "explore/foreign",
          "explore/worker",
          "explore/detect",
          "explore/trace",
          "explore",
          "report",
          "run",
          "",
          "junit",
          "catalog",
          "jcstress",
          "cli");

  /** The files that make one concept may depend on one another, if they are no more than this. */
  private static final int MAX_CYCLE = 3;

  /** A class of ours, in an import or written out in full. */
  private static final Pattern NAME =
      Pattern.compile("\\bdev\\.lockfree\\.verify\\.((?:[a-z]+\\.)*)([A-Z]\\w*)");

  private static final Pattern COMMENT_OR_STRING =
      Pattern.compile("(?s)/\\*.*?\\*/|//[^\n]*|\"(?:\\\\.|[^\"\\\\\n])*+\"");

  /** The annotations depend on nothing, so every package may use them. */
  @Test
  void packagesDependOneWayOnly() throws IOException {
    for (Path file : sources()) {
      int own = layer(ROOT.relativize(file.getParent()).toString());
      assertThat(own).as("the layer of %s", file).isNotNegative();
      for (MatchResult used : NAME.matcher(code(file)).results().toList()) {
        if (!used.group(1).isEmpty() || !isAnnotation(ROOT.resolve(used.group(2) + ".java"))) {
          assertThat(layer(used.group(1))).as("%s in %s", used.group(), file).isBetween(0, own);
        }
      }
    }
  }

  @Test
  void noPackageHasACycleOfMoreThanThreeFiles() throws IOException, URISyntaxException {
    FileGraph graph =
        FileGraph.of(
            Path.of(Verifier.class.getProtectionDomain().getCodeSource().getLocation().toURI()));
    assertThat(graph.cyclesOfMoreThan(0)).as("the files that were read").isNotEmpty();
    assertThat(graph.cyclesOfMoreThan(MAX_CYCLE)).isEmpty();
  }

  @Test
  void aCycleIsFoundHoweverItsFilesNameEachOther(@TempDir Path folder) throws IOException {
    Map<String, String> bodies =
        Map.of(
            "A", "static final int LIMIT = 1; java.util.List<B> all;",
            "B", "class Inner { void take(C[] many) {} }",
            "C", "Object make() { return new D(); }",
            "D", "int limit() { return A.LIMIT; } X other;",
            "X", "Y next;",
            "Y", "Z next;",
            "Z", "X next;");
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
    for (Map.Entry<String, String> body : bodies.entrySet()) {
      String source = "package p; class %s { %s }".formatted(body.getKey(), body.getValue());
      arguments.add(Files.writeString(folder.resolve(body.getKey() + ".java"), source).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(new String[0])))
        .isZero();
    assertThat(FileGraph.of(folder).cyclesOfMoreThan(MAX_CYCLE))
        .containsExactly(Set.of("p/A", "p/B", "p/C", "p/D"));
  }

  @Test
  void theRootHoldsOnlyTheApiAndItsAnnotationsDependOnNothing() throws IOException {
    for (Path file : sources()) {
      if (file.getParent().equals(ROOT) && isAnnotation(file)) {
        assertThat(code(file)).doesNotContainPattern(NAME).doesNotContain("Verifier", "Result");
      } else if (file.getParent().equals(ROOT)) {
        assertThat(file.getFileName().toString())
            .isIn("Verifier.java", "Result.java", "package-info.java");
      }
    }
  }

  private static int layer(String name) {
    String path = String.join("/", name.split("[./\\\\]"));
    return LAYERS.indexOf(path.replaceFirst("^(check|catalog)/.*", "$1"));
  }

  private static boolean isAnnotation(Path file) throws IOException {
    return code(file).contains("public @interface ");
  }

  private static String code(Path file) throws IOException {
    return COMMENT_OR_STRING.matcher(Files.readString(file)).replaceAll("");
  }

  private static List<Path> sources() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }
}
