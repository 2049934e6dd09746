package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyCommandTest {
  private static final String LONG_ENOUGH = "--time=200";

  @ParameterizedTest
  @CsvSource({
    "RacyCounter, --mode=explore, not-linearizable",
    "RacyCounter, --require=race-free, data-race",
    "AbaStack, --mode=explore, not-linearizable",
    "WrappingStack, --mode=explore, not-linearizable",
    "ValoisStack, --mode=explore, not-linearizable",
    "UnhelpfulQueue, --mode=explore, not-lock-free",
    "RacyBank, --require=race-free, not-linearizable",
    "OppositeLocks, --mode=explore, deadlock",
    "LostWakeUp, --mode=explore, deadlock",
    "OpaqueStack, --memory=arm, not-linearizable",
    "DekkerLock, --memory=x86, not-linearizable",
    "DoubleCheckedLocking, --memory=java, not-linearizable",
    "CasMutex, --require=lock-free, not-lock-free",
    "java.util.concurrent.ConcurrentLinkedDeque, --mode=explore, not-linearizable",
    "org.jctools.queues.MpmcArrayQueue, --require=lock-free, not-lock-free"
  })
  void aSpecimenFailsAndItsTokenReplays(String name, String option, String kind)
      throws IOException {
    Run run = Run.of("verify", name, option, LONG_ENOUGH, "--json");
    assertThat(run.field("kind")).containsExactly(kind);
    String report = (String) run.field("report").get(0);
    assertThat(report.lines()).hasSizeLessThan(45).allMatch(line -> line.length() <= 100);
    Run again = Run.of("verify", name, "--replay", run.field("replay").get(0));
    assertThat(again.code()).isEqualTo(1);
    assertThat(again.out().substring(again.out().indexOf("\n\n")))
        .isEqualTo(report.substring(report.indexOf("\n\n")));
  }

  @Test
  void tokensOfTheFirstVersionStillReplay() {
    assertThat(Run.of("verify", "RacyCounter", "--replay", "1atl.1.1.-b3c5b2d1-ik").out())
        .contains("could only return 2");
  }

  @Test
  void aStaleReadNamesTheWriteItMissedAndTheMissingOrder() {
    assertThat(
            Run.of("verify", "OpaqueStack", "--memory=arm", LONG_ENOUGH)
                .out()
                .replaceAll("\\s+", " "))
        .contains(
            "stale: missed Node#1.", "nothing orders thread", "before its opaque write of top");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          TreiberStak                                  | did you mean TreiberStack
          java.lang.Object                             | has no @Operation methods
          java.util.AbstractQueue                      | no usable constructor
          RacyCounter --replay 1atl.1.1.-b3c5b2d2-ik   | mistyped
          AbaStack --replay 1atl.1.1.-b3c5b2d1-ik      | does not fit
          RacyCounter --mode stress --memory arm       | cannot go with
          RacyCounter --require fast                   | lock-free and race-free
          RacyCounter --time 0                         | positive number
          RacyCounter --class-path /no/such/folder     | does not exist
          RacyCounter --class-path pom.xml             | neither a directory nor a jar
          src/CacheTest.java                           | name a compiled class
          java.util.concurrent.ArrayBlockingQueue --args -1 | at ArrayBlockingQueue.java
          """)
  void badInputGetsAShortMessage(String arguments, String message) {
    Run run = Run.of((Object[]) ("verify " + arguments).split(" "));
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(message).doesNotContain("\tat ");
  }

  @Test
  void theListInJsonHasAnObjectForEachLineOfText() throws IOException {
    Run json = Run.of("verify", "--list", "--json");
    assertThat(json.field("subject"))
        .isEqualTo(Run.of("verify", "--list").out().lines().map(row -> row.split(" ")[0]).toList());
    assertThat(json.out().lines())
        .contains(
            "{\"subject\":\"RacyCounter\",\"role\":\"specimen\","
                + "\"summary\":\"loses an increment\"}");
  }

  @Test
  void otherSubjectsStillGetTheirVerdicts(@TempDir Path folder) throws IOException {
    Run run =
        Run.of(
            "verify",
            "Nothing",
            "RacyCounter",
            LONG_ENOUGH,
            "--json",
            "--html",
            folder.resolve("page.html"));
    assertThat(run.field("verdict")).containsExactly("error", "fail");
    assertThat(run.field("warnings")).containsExactly(List.of(), List.of());
    assertThat(Files.readString(folder.resolve("page.html"))).contains("count -&gt; 0");
  }
}
