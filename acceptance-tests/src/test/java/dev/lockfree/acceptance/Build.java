package dev.lockfree.acceptance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The jars of this tree, or those of a release as {@code config/build-releases} leaves them. */
record Build(String name, Path core, Path verify, Path runnable) {
  static final Build TODAY =
      new Build(
          "this tree",
          Path.of(Jdk.CORE),
          Path.of(Jdk.VERIFY),
          Jdk.ROOT.resolve("lockfree-verify/target/lockfree.jar"));

  /** Oldest first, whether built or not. */
  static List<Build> releases() {
    try {
      return Files.readAllLines(Jdk.ROOT.resolve("config/releases")).stream()
          .map(line -> line.replaceAll("#.*", "").strip())
          .filter(commit -> !commit.isEmpty())
          .map(commit -> in(commit, Jdk.ROOT.resolve("target/releases").resolve(commit)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Build in(String name, Path folder) {
    return new Build(
        name,
        folder.resolve("lockfree-core.jar"),
        folder.resolve("lockfree-verify.jar"),
        folder.resolve("lockfree.jar"));
  }

  boolean exists() {
    return Files.exists(core);
  }

  void assumeExists() {
    assumeTrue(exists(), "release " + name + " is not built: run config/build-releases");
  }

  List<Path> libraries() {
    return List.of(core, verify);
  }

  String classPath() {
    return Jdk.path(core, verify);
  }

  @Override
  public String toString() {
    return name;
  }
}
