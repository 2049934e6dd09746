package dev.lockfree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.bench.harness.Session;
import dev.lockfree.bench.harness.Suite;
import dev.lockfree.bench.report.Findings;
import dev.lockfree.bench.report.Target;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
  private final StringWriter output = new StringWriter();

  private int run(List<Suite> suites, String... arguments) {
    return Main.run(suites, new PrintWriter(output), new PrintWriter(output), arguments);
  }

  @Test
  void aFilterSelectsCasesAndABadOneIsRefused() {
    assertThat(run(Main.suites(), "--list", "2-threads/segment")).isZero();
    assertThat(output.toString().lines()).containsExactly("queue/2-threads/SegmentQueue");
    assertThat(run(Main.suites(), "nothing-like-it")).isEqualTo(2);
    assertThat(run(Main.suites(), "(")).isEqualTo(2);
  }

  @Test
  void theReportShowsAMissAndKeepsNamesAsText(@TempDir Path folder) throws IOException {
    Suite fixed =
        new Suite() {
          @Override
          public List<String> cases() {
            return List.of("fixed/one");
          }

          @Override
          public Findings run(Session session) {
            return new Findings(List.of(Target.atLeast("load", "<b>", 1.5, 2, "peer")), List.of());
          }
        };
    assertThat(run(List.of(fixed), "fixed", "--output", folder.toString())).isZero();
    assertThat(output.toString()).contains("MISS", "1.50x");
    assertThat(Files.readString(folder.resolve("report.html"))).contains("&lt;b&gt;");
  }
}
