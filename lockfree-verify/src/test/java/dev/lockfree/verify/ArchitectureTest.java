package dev.lockfree.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
          "explore/runtime",
          "explore/search",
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
