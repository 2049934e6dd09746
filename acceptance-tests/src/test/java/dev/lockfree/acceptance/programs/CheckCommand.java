package dev.lockfree.acceptance.programs;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/** Stored histories in every format, and the flags, exit codes and JSON fields of {@code check}. */
@Program(
    prints =
        """
        exit 1
        subject="stale.edn" verdict="fail" kind="not-linearizable" calls=2 line=5 proof=[1,4]
        subject="wide.edn" verdict="fail" kind="not-linearizable" calls=2 line=5 proof=[1,4]
        subject="stale.gz" verdict="fail" kind="not-linearizable" calls=2 line=5 proof=[1,4]
        subject="crash.jsonl" verdict="pass" calls=2
        subject="crash.json" verdict="pass" calls=2
        subject="cas.log" verdict="pass" calls=2
        exit 0
        verdict="pass" millis checkMillis
        exit 2
        verdict="fail" line=6 call="q.dequeue() = y" allowed=["x"] millis
        verdict="error" millis
        exit 0
        verdict="pass"
        exit 2
        """)
final class CheckCommand {
  private static final String STALE =
      """
      {:process 0 :type :invoke :f :write :value 1}
      {:process 0 :type :ok :f :write :value 1}
      {:process :nemesis :type :info :f :start :value nil}
      {:process 1 :type :invoke :f :read :value nil}
      {:process 1 :type :ok :f :read :value nil}
      """;

  public static void main(String[] args) throws Exception {
    write("stale.edn", STALE);
    Files.writeString(Path.of("wide.edn"), STALE, UTF_16);
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Path.of("stale.gz")))) {
      out.write(STALE.getBytes(UTF_8));
    }
    String json =
        """
        {"process":0,"type":"invoke","f":"write","value":2}
        {"process":0,"type":"info","f":"write","value":2}
        {"process":1,"type":"invoke","f":"read","value":null}
        {"process":1,"type":"ok","f":"read","value":2}
        """;
    write("crash.jsonl", json);
    write("crash.json", "[" + json.strip().replace("\n", ",\n") + "]");
    write(
        "cas.log",
        """
        INFO jepsen.util - 0 :invoke :write 1
        INFO jepsen.util - 0 :ok :write 1
        INFO jepsen.util - 1 :invoke :cas [1 2]
        INFO jepsen.util - 1 :ok :cas [1 2]
        """);
    write("book.txt", "q Enq(x) A\nq Ok() A\nq Enq(y) B\nq Ok() B\nq Deq() A\nq Ok(y) A\n");

    check("stale.edn wide.edn stale.gz crash.jsonl crash.json cas.log --model cas-register")
        .print("subject verdict kind calls line proof");
    check("stale.edn --model register --consistency sequential --time 600")
        .print("verdict millis? checkMillis?");
    check("book.txt missing.txt --model queue").print("verdict line call allowed millis?");
    check("book.txt --model queue --consistency quasi:1").print("verdict");
    System.out.println("exit " + CommandLine.run("check book.txt --model no-such-model").code());
  }

  private static void write(String name, String text) throws Exception {
    Files.writeString(Path.of(name), text);
  }

  private static CommandLine check(String arguments) throws Exception {
    return CommandLine.run("check --json " + arguments);
  }
}
