package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code check} on Jepsen's workloads, with and without being told which one it is. */
class JepsenCheckTest {
  @TempDir Path folder;

  /** Writes calls, each as {@code f value => result}, that one process made in turn. */
  private Path file(String calls) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String call : calls.split("; ")) {
      String[] ends = call.split(" => ");
      String name = call.substring(0, call.indexOf(' '));
      text.append("0 :invoke :").append(ends[0]).append("\n0 :ok :");
      text.append(ends.length > 1 ? name + " " + ends[1] : call).append('\n');
    }
    return Files.writeString(folder.resolve("history.txt"), text);
  }

  @Test
  void everyFileOfJepsensGetsItsKnownVerdict() throws IOException {
    Path root = Path.of(System.getProperty("lockfree.root"), "../shared/histories/more");
    assumeTrue(Files.exists(root), "the public histories are not beside the checkout");
    for (String line : Files.readAllLines(root.resolve("expected.tsv")).stream().skip(1).toList()) {
      String[] row = line.split("\t");
      List<Object> command = new ArrayList<>(List.of("check", root.resolve(row[0]), "--json"));
      command.addAll(List.of(row[1].split(" ")));
      Run run = Run.of(command.toArray());
      assertThat(run.field("verdict")).as(line).containsExactly(row[2]);
      boolean onlyAdds = row[0].equals("elle-cli/counter.edn");
      assertThat((List<?>) run.field("warnings").get(0)).as(line).hasSize(onlyAdds ? 1 : 0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          write 1; read nil => 1                                  | register                        | 0
          write 1; cas [1 2]; read nil => 1                       | cas-register                    | 1
          write [7 1]; read [7 nil] => [7 1]; cas [8 [nil 2]]     | cas-register with --independent | 0
          add 2; add -3; read nil => -1                           | counter                         | 0
          add 2; add 2; read nil => 2                             | counter                         | 1
          add 2; add 2; read nil => [2]                           | set                             | 0
          add 2; add 2; read nil => [2 2]                         | set                             | 1
          add 2; read nil => #{2 2}                               | set                             | 1
          push 1; pop nil => 1                                    | stack                           | 0
          enqueue 1; enqueue 2; peek nil => 1; drain nil => [2 1] | queue                           | 1
          insert 2; insert 1; poll nil => 1                       | priority-queue                  | 0
          append "a"; get nil => "a"                              | kv                              | 0
          acquire nil; acquire nil                                | mutex                           | 1
          write [[:w 1 2]]; read [[:r 1 nil]] => [[:r 1 2]]       | multi-register                  | 0
          txn [[:append 1 2] [:r 1 nil]] => [[:append 1 2] [:r 1 [2]]] | list-append                | 0
          txn [[:append 1 2]]; txn [[:r 1 nil]] => [[:r 1 []]]    | list-append                     | 1
          """)
  void theOnlyModelThatFitsIsChosenAndNamed(String calls, String model, int code)
      throws IOException {
    Run run = Run.of("check", file(calls));
    assertThat(run.out()).as(run.err()).contains("Model: " + model + ",");
    assertThat(run.code()).isEqualTo(code);
    assertThat(Run.of("check", folder, "--json").field("model"))
        .containsExactly(model.split(" ")[0]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          enqueue 1; dequeue nil => 1 | choose with --model from queue, unordered-queue
          add 1                       | choose with --model from set, counter
          write 1; push 1             | :3: no model fits: unknown operation 'push'
          transfer {:from 1}          | for SQL workloads use Elle
          write 1; cas 1              | :3: cas needs [old new]
          """)
  void whereSeveralModelsFitOrNoneThatIsSaid(String calls, String message) throws IOException {
    Run run = Run.of("check", file(calls));
    assertThat(run.err()).contains(message);
    assertThat(run.code()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "--consistency, snapshot-isolation",
    "--consistency, READ_COMMITTED",
    "--consistency, repeatable-read",
    "--model, bank"
  })
  void whatIsEllesJobGetsALineThatPointsThere(String flag, String value) throws IOException {
    Run run = Run.of("check", file("write 1"), flag, value);
    assertThat(run.err()).contains(value, "Elle").hasLineCount(1);
    assertThat(run.code()).isEqualTo(2);
  }

  @Test
  void causalConsistencyOfTransactionsIsEllesJobToo() throws IOException {
    Run run = Run.of("check", file("txn [[:w 1 2]]"), "--consistency=causal");
    assertThat(run.err()).contains("Elle").hasLineCount(1);
    assertThat(run.code()).isEqualTo(2);
  }

  @Test
  void aKeywordAndAStringLookDifferent() throws IOException {
    Path history = file("write {:k :a}; read nil => {:k \"a\"}");
    assertThat(Run.of("check", history).out())
        .contains("read() = {:k \"a\"}", "could have returned {:k :a}");
    assertThat(Run.of("check", file("write 1/2; read nil => 0.5"), "--json").field("allowed"))
        .containsExactly(List.of("1/2"));
  }

  @Test
  void theNewModelsMayStartElsewhere() throws IOException {
    assertThat(Run.of("check", file("add 1; read nil => 6"), "--initial=5").code()).isZero();
    Path lists = file("txn [[:r :x nil]] => [[:r :x [1]]]");
    assertThat(Run.of("check", lists, "--model=list-append", "--initial={:x [1]}").code()).isZero();
    assertThat(Run.of("check", lists, "--model=list-append", "--initial=3").err())
        .contains("starts as a map");
  }
}
