package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check} on files that are damaged. */
class CheckWarningsTest {
  private static final String START =
      """
      0 :invoke :write 1
      0 :ok :write 1
      0 :invoke :write 175
      0 :ok :write 175
      0 :invoke :read nil
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("history.txt"), text);
  }

  @Test
  void everyDamagedFileGetsItsKnownVerdict() throws IOException {
    Path root = Path.of(System.getProperty("lockfree.root"), "../shared/histories/damaged");
    assumeTrue(Files.exists(root), "the public histories are not beside the checkout");
    for (String line : Files.readAllLines(root.resolve("expected.tsv")).stream().skip(1).toList()) {
      String[] row = line.split("\t");
      Run run = Run.of("check", root.resolve(row[0]), row[1].replace(' ', '='), "--json");
      String warned = run.field("warnings").equals(List.of(List.of())) ? "" : ", with a warning";
      assertThat(run.field("verdict").get(0) + warned).as(line).isEqualTo(row[2]);
    }
  }

  @Test
  void aWarningIsInTheTextTheJsonAndThePage() throws IOException {
    Path history = file(START + "0 :ok :read <b>");
    Path page = folder.resolve("page.html");
    String warning = "Line 6 has no line break";
    assertThat(Run.of("check", history, "--html", page).out())
        .containsSubsequence("FAIL", "  Warning: " + warning, "no order explains");
    assertThat(Files.readString(page)).contains("Warning: " + warning).doesNotContain("<b>");
    assertThat(Run.of("check", history, "--model=register", "--json").field("warnings"))
        .asString()
        .startsWith("[[" + warning);
  }

  @Test
  void aCutResultIsNeverTheUsersFailure() throws IOException {
    assertThat(Run.of("check", file(START + "0 :ok :read 17")).out())
        .startsWith("PASS")
        .contains("counts as not");
    Run doubted = Run.of("check", file(START + "0 :ok :read 1"));
    assertThat(doubted.code()).isEqualTo(2);
    assertThat(doubted.err()).contains(":6: the history fails only with its last line");
    assertThat(Run.of("check", file(START + "0 :ok :read 1\n")).code()).isEqualTo(1);
  }

  @Test
  void aFailureThatNoCutExplainsStands() throws IOException {
    assertThat(Run.of("check", file(START + "0 :ok :read 3")).code()).isEqualTo(1);
    String earlier = START + "0 :ok :read 3\n0 :invoke :read nil\n";
    assertThat(Run.of("check", file(earlier + "0 :ok :read 1")).code()).isEqualTo(1);
  }

  @Test
  void aDirectoryWithoutAHistorySaysWhatItLacks() {
    assertThat(Run.of("check", folder).err()).contains("a directory with no history.edn");
  }
}
