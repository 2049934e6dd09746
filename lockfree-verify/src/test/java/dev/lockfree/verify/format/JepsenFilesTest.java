package dev.lockfree.verify.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.Edn;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.Models;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jepsen's logs and {@code history.txt}, and the events that its clients and helpers write. */
class JepsenFilesTest {
  private static final String EVENTS =
      """
      0\t:invoke\t:write\t1
      :nemesis\t:info\t:start\t[:isolated {"n1" #{"n2"}}]
      :watcher\t:info\t:stats\t{:lag 3}
      0\t:info\t:write\t1\tindeterminate: ERROR: lost
      1\t:invoke\t:read\tnil
      1\t:ok\t:read\t1
      """;
  private static final List<String> CALLS =
      List.of("thread 0: write(1) pending", "thread 1: read() = 1");
  private static final String CONSOLE = "INFO [2025-03-04 10:30:56,100] jepsen worker 0 - ";
  private static final String TEST_MAP =
      """
      {:concurrency 5
       :db
       #object[demo$db$reify__1 0x1a2b "demo$db$reify__1@1a2b"]
       :nemesis
       #object[jepsen.nemesis$reify__2 0x1 "jepsen.util"]
       :generator
       ({:type :invoke,
         :f :read}
        {:f :stop
         :type :info :value nil})
       :weights {1 :a,
                 2 :ok}}
      """;
  private static final String ANALYSIS =
      """
      WARN [2025-03-04 10:30:57,000] jepsen worker 0 - jepsen.generator.interpreter Process 0 crashed
      java.net.SocketTimeoutException: Read timed out
      \tat jepsen.util$real_pmap$fn__1.invoke(util.clj:70)
      INFO [2025-03-04 10:30:57,000] jepsen test runner - jepsen.util Waiting 5 s
      INFO [2025-03-04 10:30:57,000] jepsen test runner - jepsen.core {:valid? false,
       :op {:process 1,
            :type :ok,
            :f :read},
       :stats {:count 2 :ok 1 :info 1}
       3
       {:valid? true}}

      Analysis invalid!""";

  private static History read(String model, String text) throws IOException {
    return HistoryReader.of(Models.named(model)).parse(text).history();
  }

  private static List<String> calls(String model, String text) throws IOException {
    return read(model, text).calls().stream().map(Call::toString).toList();
  }

  private static String logged(String prefix) {
    return EVENTS.lines().map(line -> prefix + line + "\n").collect(Collectors.joining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CONSOLE + "jepsen.util ",
        CONSOLE + "jepsen.print ",
        "INFO  jepsen.util - ",
        "2025-03-04 10:30:56,288{GMT}\tINFO\t[jepsen worker 0] jepsen.util: ",
        "[main] INFO [jepsen.util] ",
        "control | \u001b[34mINFO\u001b[0;39m \u001b[36mjepsen.util\u001b[0m ",
        "10:30:56.100 INFO j.util - ",
      })
  void aLogOfAnyLayoutGivesItsEventsAndNothingElse(String prefix) throws IOException {
    String start =
        "Java HotSpot(TM) 64-Bit Server VM warning: no\nINFO jepsen.core: Running test:\n";
    for (String head : List.of("", TEST_MAP, start + TEST_MAP)) {
      String log = head + logged(prefix) + ANALYSIS;
      assertThat(calls("register", log)).isEqualTo(CALLS);
      assertThat(Reading.of(log).warnings()).isEmpty();
      assertThat(calls("register", log.replace("\t", "   "))).isEqualTo(CALLS);
    }
  }

  @Test
  void aLogMayBeJson() throws IOException {
    String line = "{\"@timestamp\":\"t\",\"message\":%s,\"logger_name\":\"%s\"}\n";
    String log =
        line.formatted(Edn.show("Running test:\n" + TEST_MAP), "jepsen.core")
            + EVENTS
                .lines()
                .map(event -> line.formatted(Edn.show(event), "jepsen.util"))
                .collect(Collectors.joining());
    assertThat(calls("register", log)).isEqualTo(CALLS);
  }

  @Test
  void anErrorMayRunOverLines() throws IOException {
    String more =
        "\n  Detail: x\n\n42\n1 row (of 2) failed\n:cause :timeout\n{:type :ok}\nRead() A";
    String text =
        EVENTS.replace("lost", "lost" + more).replace("#{\"n2\"}}]", "#error {\n :cause 1}}]");
    assertThat(calls("register", text)).isEqualTo(CALLS);
    assertThat(calls("register", text.replace("\t", "  "))).isEqualTo(CALLS);
    assertThatThrownBy(() -> read("register", EVENTS + "  Detail: x\n"))
        .hasMessage("line 7: the line is not an event");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2\t:invoke\t:write",
        "2\t:invoke\t:write\t[1 2",
        "2\t:invoke\t:write\t1 2",
        "2\t:invok\t:write\t1",
        "2 :invok :write 1",
        "2\t:invoke",
        "2\t:ok\t:read\t1",
        ":invoke\t:write\t1",
        "2\t:invoke\t:write\t1\t2\t:ok\t:write\t1",
        ":nemesis\t:info\t:stop\tnil\t2\t:invoke\t:write\t1",
      })
  void aLineThatLooksLikeAnEventIsNeverSkipped(String damaged) {
    String first = "0\t:invoke\t:write\t1\n0\t:info\t:write\t1\tan error\n";
    String log = first.replace("0\t", "INFO jepsen.util 0\t");
    for (String start : List.of(first, log, log + "INFO jepsen.util ")) {
      assertThatThrownBy(() -> read("register", start + damaged + "\n1\t:invoke\t:read\tnil\n"))
          .as(start)
          .hasMessageStartingWith("line 3: ");
    }
  }

  @Test
  void aFileThatEndsInsideAnEventsLineIsCutOff() {
    String log = logged(CONSOLE + "jepsen.util ");
    for (String rest :
        List.of("INF", CONSOLE, CONSOLE + "jepsen.util", CONSOLE + "jepsen.util 1")) {
      assertThatThrownBy(() -> read("register", log + rest)).hasMessageContaining("cut off");
    }
  }

  @Test
  void anInfoWithNoProcessIsANote() throws IOException {
    String write = "{:process 0 :type :invoke :f :write :value 1}\n";
    String notes = "{:type :info :f :log :value 2} {:process nil :type :info :f :write}\n";
    assertThat(calls("register", write + notes)).containsExactly("thread 0: write(1) pending");
    assertThatThrownBy(() -> read("register", write + "{:type :ok :f :write :value 1}"))
        .hasMessage("line 2: the event has no 'process'");
  }

  @Test
  void aNamedProcessIsAHelperUnlessItCallsTheModel() throws IOException {
    String helper = ":w :invoke :stats nil\n:w :ok :stats 3\n";
    assertThat(calls("register", helper + EVENTS)).isEqualTo(CALLS);
    assertThat(calls("register", EVENTS + ":w :invoke :write 2\n:w :info :write 2")).hasSize(3);
    for (String text : List.of(helper, helper + EVENTS + ":w :invoke :read nil")) {
      assertThatThrownBy(() -> read("register", text))
          .hasMessageStartingWith("line 1: unknown operation 'stats'");
    }
    assertThatThrownBy(() -> read("register", "5 :info :write 1"))
        .hasMessageContaining("did not invoke");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ":f nil", ":f :txn", ":f :read", ":f :write", ":f :ro-txn"})
  void aTransactionMayHaveAnyName(String name) throws IOException {
    String text =
        """
        {:process 0 :type :invoke %1$s :value [[:r 1 nil] [:append 1 2]]}
        {:process 0 :type :ok %1$s :value [[:r 1 nil] [:append 1 2]]}
        {:process 0 :type :invoke %1$s :value [[:append 1 3]]}
        {:process 0 :type :fail %1$s}
        """;
    History history = read("list-append", text.formatted(name));
    assertThat(history.calls()).hasToString("[thread 0: txn(read(1), append(1, 2)) = [[]]]");
    assertThat(history.aborted()).singleElement().extracting(Call::returnLine).isEqualTo(4);
  }

  @Test
  void aTransactionIsNotTakenForARegistersValue() throws IOException {
    assertThatThrownBy(() -> read("register", "0 :invoke :read [[:r 1 nil]]"))
        .hasMessageContaining("--model rw-register");
    assertThat(calls("rw-register", "0 :invoke :read nil\n0 :ok :read [[:r 1 2]]"))
        .containsExactly("thread 0: txn(read(1)) = [2]");
    assertThatThrownBy(() -> read("register", "{:process 0 :type :invoke}"))
        .hasMessage("line 1: the event has no 'f'");
  }

  @Test
  void aDrainMayLogItsOwnDequeues() throws IOException {
    String text =
        """
        0 :invoke :drain nil
        0 :invoke :dequeue nil
        0 :ok :dequeue 1
        0 :invoke :dequeue nil
        0 :fail :dequeue :exhausted
        """;
    assertThat(calls("queue", text + "0 :ok :drain :exhausted"))
        .containsExactly("thread 0: drain() = []", "thread 0: dequeue() = 1");
    assertThat(calls("queue", text)).containsExactly("thread 0: dequeue() = 1");
  }
}
