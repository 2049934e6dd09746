package dev.lockfree.verify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code check} says of transactions that fail. */
class AnomalyReportTest {
  @TempDir Path folder;

  /** Checks transactions that run one after another. Those that start with ! fail. */
  private Run check(String condition, String transactions, Object... more) throws IOException {
    StringBuilder edn = new StringBuilder();
    int process = 0;
    for (String transaction : transactions.split(";")) {
      String steps = transaction.replace("!", "");
      String who = "{:process " + (condition.equals("sequential") ? 0 : process++) + " :f :txn";
      edn.append(who).append(" :type :invoke :value [").append(steps).append("]}\n");
      edn.append(who).append(transaction.contains("!") ? " :type :fail" : " :type :ok");
      edn.append(" :value [").append(steps).append("]}\n");
    }
    Path file = Files.writeString(folder.resolve("history.edn"), edn);
    String model = transactions.contains(":append") ? "list-append" : "rw-register";
    List<Object> command =
        new ArrayList<>(List.of("check", file, "--model", model, "--consistency", condition));
    command.addAll(List.of(more));
    return Run.of(command.toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [:w :x 1]; [:r :x 3]                          | Garbage read: T1 read 3 at key :x, but no
          ![:w :x 1]; [:r :x 1]                         | Aborted read (G1a): T1 read 1 at key :x, but T2, which wrote 1, failed
          ![:append :x 1]; [:r :x [1]]                  | Aborted read (G1a)
          [:w :x 1] [:w :x 2]; [:r :x 1]                | Intermediate read (G1b)
          [:append :x 1] [:append :x 2]; [:r :x [1]]    | Intermediate read (G1b)
          [:r :x 1] [:w :x 1]                           | Read from the future
          [:w :x 1] [:r :x nil]                         | Internal inconsistency
          [:append :x 1] [:r :x []]                     | does not end with its own appends, [1]
          [:append :x 1]; [:r :x [1 1]]                 | Duplicate element
          [:append :x 1] [:append :x 2]; [:r :x [2 1]]  | Split appends
          [:append :x 1]; [:append :x 2]; [:r :x [1]]; [:r :x [2]] | element 1 is 2 in one and 1 in the other
          [:append :x 1] [:append :y 1]; [:append :x 2] [:append :y 2]; [:r :x [1 2]] [:r :y [2 1]] | Write cycle (G0)
          [:w :x 1] [:r :y 1]; [:w :y 1] [:r :x 1]      | Circular information flow (G1c)
          [:w :x 1] [:w :y 1]; [:r :x nil] [:r :y 1]    | Read skew (G-single)
          [:r :x nil] [:w :x 1]; [:r :x nil] [:w :x 2]  | Lost update
          [:r :x nil] [:w :y 1]; [:r :y nil] [:w :x 1]  | Write skew (G2-item)
          [:append :x 1]; [:append :x 1]; [:r :x [1 2]] | no transaction appended 2 there
          [:r :x nil] [:w :x 1]; [:r :x nil] [:w :x 2]  | Line 4: no order explains T2 by process 1.
          [:append :x 1] [:r :x [1 1]]                  | Duplicate element
          [:w :x 1] [:w :y 1]; [:w :x 2] [:w :z 2]; [:r :y 1] [:r :x 2]; [:r :z 2] [:r :x 1] | Read skew (G-single)
          [:w :x 1]; [:w :y 1]; [:r :x 1] [:r :y nil]; [:r :y 1] [:r :x nil] | Nonadjacent anti-dependencies (G-nonadjacent): a cycle of 4
          [:append :x 1]; [:append :y 1]; [:r :x [1]] [:r :y []]; [:r :y [1]] [:r :x []] | (G-nonadjacent)
          [:r :x nil] [:w :y 1]; [:w :x 1]; [:r :x 1] [:r :y nil] | Anti-dependency cycle (G2-item)
          [:r :x []] [:append :x 1]; [:r :x []] [:append :x 2]; [:r :x [1 2]] | Lost update
          [:append :x 1] [:r :x [1]]; [:append :x 2] [:r :x [2]] | Incompatible orders
          [:append :x 1] [:r :x [1]] [:append :x 3]; [:r :x []] [:append :x 2] | Lost update
          [:append :x 1] [:r :x [1]] [:append :y 1]; [:r :y []] [:append :x 2] | Read skew (G-single)
          [:w :x :a]; [:r :x "a"]                       | T1 read "a" at key :x
          """)
  void eachAnomalyIsNamed(String transactions, String words) throws IOException {
    Run run = check("serializable", transactions);
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out().replaceAll("\\s+", " ")).contains(words);
  }

  /** Each history begins with a write skew, which is the mildest anomaly. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [:r :x nil] [:w :x 1]; [:r :x nil] [:w :x 2]                     | lost-update G2-item
          [:r :x []] [:append :x 1]; [:r :x []] [:append :x 2]; [:r :x [1 2]] | lost-update G-single G2-item
          [:w :x 1]; [:w :y 1]; [:r :x 1] [:r :y nil]; [:r :y 1] [:r :x nil] | G-nonadjacent G2-item
          [:w :x 1] [:w :y 1]; [:w :x 2] [:w :y 2]; [:r :x 1] [:r :y 2]    | G-single G2-item
          [:w :z 1] [:r :z nil]; [:w :x 1] [:r :y 1]; [:w :y 1] [:r :x 1]  | G1c internal G2-item
          [:r :x 1] [:w :x 1]; [:r :x 1] [:w :x 1]                         | G1c G2-item
          [:w :y 1] [:w :y 2]; [:r :y 1]; ![:w :x 1]; [:r :x 1]; [:r :x 7] | garbage-read G1a G1b G2-item
          [:append :x 1]; ![:append :x 2]; [:r :x [1 2]]; [:append :x 3]; [:r :x [3]] | incompatible-order G1a G2-item
          """)
  void theGravestIsShownAndTheOthersAreListed(String transactions, String names)
      throws IOException {
    String skew = "[:r :a nil] [:w :b 1]; [:r :b nil] [:w :a 1];";
    String history =
        (transactions.contains(":append") ? skew.replace(":w", ":append") : skew) + transactions;
    List<String> all = List.of(names.split(" "));
    List<String> others = all.subList(1, all.size());
    Map<?, ?> anomaly =
        (Map<?, ?>) check("serializable", history, "--json").field("anomaly").get(0);
    assertThat(List.of(anomaly.get("name"), anomaly.get("others"), anomaly.get("undecided")))
        .isEqualTo(List.of(all.get(0), others, List.of()));
    Path page = folder.resolve("page.html");
    String listed = "Also found: " + String.join(", ", others) + ".";
    assertThat(check("serializable", history, "--html", page).out()).contains(listed);
    assertThat(Files.readString(page)).contains(listed);
  }

  @Test
  void anInferredOrderOfWritesComesWithItsReason() throws IOException {
    String stale = "[:w :x 1]; [:w :x 2]; [:w :y 3]; [:r :x 1]";
    assertThat(check("strict-serializable", stale).out())
        .contains(
            """
              Stale read (G-single-realtime): a cycle of 2 transactions, each of which must precede the next.

                T1  lines 3-4  process 1  [:w :x 2]
                T2  lines 7-8  process 3  [:r :x 1]
                T3  lines 1-2  process 0  [:w :x 1]

                T1 -realtime-> T2    T1 completed before T2 was invoked.
                T2 -rw-> T1          T2 read 1 at key :x, which T3 wrote and T1 overwrote with 2, being later:
                  T3 -realtime-> T1  T3 completed before T1 was invoked.
            """);
    assertThat(check("sequential", stale).out()).contains("G-single-process");
    assertThat(check("serializable", stale).code()).isZero();
  }

  @Test
  void theShortestCycleIsShownThoughALongerOneComesFirst() throws IOException {
    String three = "[:r :a nil] [:w :b 1]; [:r :b nil] [:w :c 1]; [:r :c nil] [:w :a 1];";
    String two = "[:r :x nil] [:w :y 1]; [:r :y nil] [:w :x 1]";
    Run run = check("serializable", three + "[:w :z 1];".repeat(200) + two, "--json");
    Map<?, ?> anomaly = (Map<?, ?>) run.field("anomaly").get(0);
    assertThat(anomaly.get("transactions")).isEqualTo(List.of(407L, 409L));
    assertThat((List<?>) anomaly.get("cycle")).hasSize(2);
    assertThat(run.field("line")).containsExactly(6L);
  }

  @Test
  void thePageMarksATransactionThatFailed() throws IOException {
    Path page = folder.resolve("page.html");
    check("serializable", "![:w :x 1]; [:r :x 1]", "--html", page);
    assertThat(Files.readString(page))
        .contains("Showing 1 of 1 call", "txn(write(:x, 1)) (failed)");
  }

  @Test
  void thePageDrawsTheCycleAndKeepsUsersTextAsText() throws IOException {
    Path page = folder.resolve("page.html");
    check("serializable", "[:r \"<b>\" nil] [:w :y 1]; [:r :y nil] [:w \"<b>\" 1]", "--html", page);
    assertThat(Files.readString(page))
        .contains("cycle of dependencies", "rw: T1 read nil at key &quot;&lt;b&gt;&quot;")
        .doesNotContain("<b>");
  }
}
