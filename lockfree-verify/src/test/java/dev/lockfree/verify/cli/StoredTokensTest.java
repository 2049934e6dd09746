package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Tokens that users have saved keep replaying, however the explorer changes. */
class StoredTokensTest {
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(resources = "tokens-1.tsv", delimiter = '\t', numLinesToSkip = 1)
  void aVersionOneTokenReplaysToTheSameViolation(
      String subject, String token, String kind, String finding) throws IOException {
    Run run = Run.of("verify", subject, "--replay", token, "--json");
    assertThat(run.code()).as("%s%s", run.out(), run.err()).isEqualTo(1);
    assertThat(run.field("kind")).containsExactly(kind);
    if (kind.equals("not-linearizable")) {
      String report = (String) run.field("report").get(0);
      // The closing space keeps "return 2" from matching "return 21".
      assertThat(report.replaceAll("\\s+", " ") + " ")
          .contains(finding.substring(finding.indexOf("could only return")) + " ");
    }
  }

  /** The tokens were made on JDK 17, whose own code takes other steps than a later one's. */
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(resources = "tokens-2.tsv", delimiter = '\t', numLinesToSkip = 1)
  void aVersionTwoTokenReplaysItsVeryExecution(String name, String token, String kind)
      throws IOException {
    String subject = name.contains("$") ? "dev.lockfree.verify.catalog.programs." + name : name;
    Run run = Run.of("verify", subject, "--replay", token, "--json");
    assertThat(run.code()).as("%s%s", run.out(), run.err()).isEqualTo(1);
    assertThat(run.field("kind")).containsExactly(kind);
    if (Runtime.version().feature() == 17) {
      assertThat(run.field("replay")).containsExactly(token);
    }
  }

  @Test
  void aVersionTwoTokenThatNoLongerFitsItsProgramHasItSearched() throws IOException {
    String program = "dev.lockfree.verify.catalog.programs.Deadlocks$InitializerCycle";
    Run run = Run.of("verify", program, "--replay", "2a00-w9-0d", "--json");
    assertThat(run.code()).as("%s%s", run.out(), run.err()).isEqualTo(1);
    assertThat((String) run.field("replay").get(0)).startsWith("3");
  }
}
