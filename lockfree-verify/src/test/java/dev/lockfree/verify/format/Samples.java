package dev.lockfree.verify.format;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** One linearizable history of a register in every format, with an event on each line. */
final class Samples {
  static final String TEXT =
      """
      1\t:invoke\t:read\tnil
      1\t:ok\t:read\tnil
      12\t:invoke\t:write\t1
      12\t:ok\t:write\t1
      :nemesis\t:info\t:start\tnil
      12\t:invoke\t:write\t175
      12\t:ok\t:write\t175
      1\t:invoke\t:cas\t[1 2]
      12\t:invoke\t:read\tnil
      12\t:ok\t:read\t175
      1\t:fail\t:cas\t[1 2]
      1\t:invoke\t:read\tnil
      1\t:ok\t:read\t175
      """;
  private static final String EVENT = "(.*)\t(.*)\t(.*)\t(.*)";
  static final String LOG = TEXT.replaceAll(EVENT, "INFO  jepsen.util - $0");
  static final String EDN = TEXT.replaceAll(EVENT, "{:process $1, :type $2, :f $3, :value $4}");
  static final String JSON =
      TEXT.replaceAll(":([a-z]+)", "\"$1\"")
          .replace("nil", "null")
          .replace("1 2", "1,2")
          .replaceAll(EVENT, "{\"process\":$1,\"type\":$2,\"f\":$3,\"value\":$4}");
  static final String ARRAY = "[" + JSON.strip().replace("\n", ",\n") + "]";
  static final String TEXTBOOK =
      """
      Read() P1
      Ok(nil) P1
      Write(1) P12
      Ok() P12
      Write(175) P12
      Ok() P12
      Cas(1, 2) P1
      Read() P12
      Ok(175) P12
      Fail() P1
      Read() P1
      Ok(175) P1
      """;

  private Samples() {}

  static Stream<Named<String>> all() {
    return Stream.of(
        Named.of("history.txt", TEXT),
        Named.of("history.txt with spaces", TEXT.replace('\t', ' ')),
        Named.of("log", LOG),
        Named.of("log with spaces", LOG.replace('\t', ' ')),
        Named.of("log in colour", TEXT.replaceAll(EVENT, "\33[34m10:30 j.util - $0\33[0m")),
        Named.of(
            "log as JSON",
            TEXT.replaceAll(
                EVENT, "{\"logger_name\":\"jepsen.util\",\"message\":\"$1 $2 $3 $4\"}")),
        Named.of("EDN", EDN),
        Named.of("EDN with tags", EDN.replace("{", "#jepsen.history.Op{")),
        Named.of("EDN list", "(" + EDN + ")\n"),
        Named.of("JSON Lines", JSON),
        Named.of("JSON array", ARRAY + "\n"),
        Named.of("wrapped JSON", "{\"history\":" + ARRAY + "}\n"),
        Named.of("textbook", TEXTBOOK));
  }
}
