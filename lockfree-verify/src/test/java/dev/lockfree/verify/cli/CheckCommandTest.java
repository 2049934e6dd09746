package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  private static final String STALE =
      "r Write(1) A, r Ok() A\nr Write(2) A\nr Ok() A\nr Read() B\nr Ok(1) B\n";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "history", ".txt"), text);
  }

  @Test
  void everyPublicHistoryGetsItsKnownVerdict() throws IOException {
    Path root = Path.of(System.getProperty("lockfree.root"), "../shared/histories");
    assumeTrue(Files.exists(root), "the public histories are not beside the checkout");
    for (String line : Files.readAllLines(root.resolve("expected.tsv")).stream().skip(1).toList()) {
      String[] row = line.split("\t");
      Run run =
          Run.of(
              "check",
              root.resolve(row[0]),
              "--model",
              row[1],
              row[2].isEmpty() ? "--json" : "--initial=" + row[2]);
      assertThat(run.code()).as(line).isEqualTo(row[3].equals("linearizable") ? 0 : 1);
      boolean warned = run.out().contains("Warning") || run.out().contains("\"warnings\":[\"");
      boolean succeeded = Files.readString(root.resolve(row[0])).matches("(?s).*[:\"]ok\\b.*");
      assertThat(warned).as(line).isEqualTo(!succeeded);
    }
  }

  @Test
  void aFailureNamesTheLineTheAlternativeAndTheProof() throws IOException {
    Run run = Run.of("check", file(STALE), "--model", "register");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out())
        .contains(
            "Line 5: no order explains r.read() = 1 by process B",
            "could have returned 2.",
            "r.write(2)");
  }

  @Test
  void everyFileGetsItsVerdictAndTheWorstCodeWins() throws IOException {
    Run run =
        Run.of(
            "check",
            file(STALE),
            folder.resolve("missing"),
            file("Read() A"),
            "--model",
            "register",
            "--json");
    assertThat(run.field("verdict")).containsExactly("fail", "error", "pass");
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("no such file").doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          register | sequential | Write(1) A, Ok() A, Read() B, Ok() B | 0
          queue | quiescent | Enq(z) C, Enq(x) A, Ok() A, Enq(y) A, Ok() A, Ok() C, Deq() A, Ok(y) A | 0
          queue | quasi:1 | Enq(x) A, Ok() A, Enq(y) A, Ok() A, Deq() A, Ok(y) A | 0
          register | causal | Write(1) A, Ok() A, Write(2) B, Ok() B, Read() A, Ok(2) A, Read() B, Ok(1) B | 0
          register | sequential | Write(1) A, Ok() A, Write(2) B, Ok() B, Read() A, Ok(2) A, Read() B, Ok(1) B | 1
          register | causal | Write(1) A, Ok() A, Write(2) A, Ok() A, Read() B, Ok(2) B, Read() B, Ok(1) B | 1
          multi-register | serializable | Txn([[w x 1]]) A, Ok() A, Txn([[r x nil]]) A, Ok([[r x 0]]) A | 0
          multi-register | serializable | Txn([[r y 0] [w x 1]]) A, Txn([[r x 0] [w y 1]]) B, Ok() A, Ok() B | 1
          """)
  void eachConditionDiffersFromLinearizability(
      String model, String condition, String text, int code) throws IOException {
    String initial = "--initial=" + (model.startsWith("multi") ? "0" : "nil");
    assertThat(Run.of("check", file(text), "--model", model, initial).code()).isEqualTo(1);
    assertThat(
            Run.of("check", file(text), "--model", model, initial, "--consistency", condition)
                .code())
        .isEqualTo(code);
  }

  @Test
  void sequentialConsistencyIsNotLocal() throws IOException {
    List<String> calls =
        List.of(
            "p Enq(x) A, p Ok() A",
            "q Enq(y) B, q Ok() B",
            "q Enq(x) A, q Ok() A",
            "p Enq(y) B, p Ok() B",
            "p Deq() A, p Ok(y) A",
            "q Deq() B, q Ok(x) B");
    for (String objects : List.of("p", "q", "pq")) {
      String text =
          calls.stream()
              .filter(call -> objects.contains(call.substring(0, 1)))
              .collect(Collectors.joining("\n"));
      assertThat(
              Run.of("check", file(text), "--model", "queue", "--consistency", "sequential").code())
          .isEqualTo(objects.length() - 1);
    }
  }

  @Test
  void thePossibleStatesAreHerlihyAndWings() throws IOException {
    Path history = file("Enq(x) A, Enq(y) B, Ok() B, Ok() A, Deq() C, Ok(x) C");
    Run run =
        Run.of("check", history, "--model", "queue", "--states", "--linearizations", "--order");
    assertThat(run.out())
        .containsSubsequence(
            "{[]}",
            "{[],[x]}",
            "{[],[x],[y],[x,y],[y,x]}",
            "{[y],[x,y],[y,x]}",
            "{[x,y],[y,x]}",
            "{[x],[y],[x,y],[y,x]}",
            "{[y]}")
        .contains("1 linearization:", "enqueue(x); enqueue(y); dequeue() = x");
  }

  @Test
  void aPageKeepsUsersTextAsTextAndItsLossKeepsTheVerdict() throws IOException {
    Path history = file("Read() A, Ok(\"<script>\") A");
    Run.of("check", history, "--model", "register", "--html", folder.resolve("page.html"));
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("&lt;script&gt;")
        .doesNotContain("<script>");
    Run lost =
        Run.of(
            "check", history, "--model", "register", "--html", folder.resolve("no/such/page.html"));
    assertThat(lost.out()).startsWith("FAIL");
    assertThat(lost.err()).contains("cannot write");
    assertThat(Run.of("check", history, "--model", "register", "--html", history).err())
        .contains("would overwrite");
  }

  @Test
  void aSearchThatRunsOutOfTimeIsUnknown() throws IOException {
    // A subset sum: no choice among these even amounts makes the odd one that is read.
    String adds =
        IntStream.range(0, 60)
            .mapToObj(i -> "Add(" + 2 * (1000 + i * i * i) + ") P" + i + "\n")
            .collect(Collectors.joining());
    String ends =
        IntStream.range(0, 60).mapToObj(i -> "Ok() P" + i + "\n").collect(Collectors.joining());
    Run run =
        Run.of(
            "check",
            file(adds + "Read() A, Ok(3000001) A\n" + ends),
            "--model",
            "counter",
            "--time",
            "0.2");
    assertThat(run.out()).startsWith("UNKNOWN");
    assertThat(run.code()).isEqualTo(3);
  }
}
