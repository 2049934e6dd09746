package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Reading.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.Models;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryReaderTest {
  private static final HistoryReader READER = HistoryReader.of(Models.register(null));
  private static final String EDN =
      """
      {:process 0, :type :invoke, :f :cas, :value [nil 2]}
      {:process :nemesis, :type :info, :f :kill}
      {:process 1, :type :invoke, :f :write, :value 3}
      {:process 1, :type :fail, :f :write, :value 3}
      {:process 1, :type :invoke, :f :read, :value nil}
      {:process 0, :type :info, :f :cas, :value :timed-out}
      {:process 1, :type :ok, :f :read, :value 2}
      """;
  private static final String JSON =
      EDN.replaceAll(":([a-z-]+) ", "\"$1\": ")
          .replaceAll(" :([a-z-]+)", " \"$1\"")
          .replace("nil", "null");
  private static final String LOG =
      EDN.replaceAll(
          "\\{:process (\\S+), :type (\\S+), :f (\\S+?)(, :value (.*))?}",
          "INFO  jepsen.util - $1\t$2\t$3\t$5");
  private static final List<String> CLEAN =
      List.of(
          EDN,
          JSON,
          LOG,
          "[" + JSON.strip().replace("\n", ",") + "]",
          "Cas(nil, 2) 0\nRead() 1, Ok(2) 1");

  private static List<String> calls(byte[] bytes) throws IOException {
    return READER.read(new ByteArrayInputStream(bytes)).history().calls().stream()
        .map(Call::toString)
        .toList();
  }

  @Test
  void everyFormatAndEncodingGivesTheSameCalls() throws IOException {
    for (String text : CLEAN) {
      for (byte[] bytes :
          List.of(
              text.getBytes(UTF_8),
              ("\uFEFF" + text).getBytes(UTF_8),
              text.getBytes(StandardCharsets.UTF_16),
              text.getBytes(StandardCharsets.UTF_16LE),
              gzip(text.getBytes(StandardCharsets.UTF_16)),
              text.replace("\n", "\r\n\r\n").getBytes(UTF_8),
              ("```clj\n" + text + "\n```").getBytes(UTF_8),
              text.toUpperCase(Locale.ROOT).getBytes(UTF_8),
              ("; caf\u00e9\n" + text).getBytes(StandardCharsets.ISO_8859_1),
              text.replace("{:", "#jepsen.history.Op{:e #object[a \"}\" \\]], :")
                  .getBytes(UTF_8))) {
        assertThat(calls(bytes))
            .as(new String(bytes, UTF_8))
            .containsExactly("thread 0: cas(null, 2) pending", "thread 1: read() = 2");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {:process 5, :type :ok, :f :read}                    | line 8: process '5' completes a call
          {:process 5, :type :invoke, :f :frob}                | line 8: unknown operation 'frob'
          {:process 5, :type :inv                              | line 8: the event is cut off
          {:process 5, :f :read}                               | line 8: the event has no 'type'
          {:process 5, :type :invoke, :f :read, :value [7 nil]} | pass --independent
          """)
  void aFaultIsNamedWithItsLine(String last, String message) {
    assertThatThrownBy(() -> READER.parse(EDN + last))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(message);
  }

  @Test
  void limitsAndEmptyFilesAreErrors() {
    assertThatThrownBy(() -> READER.parse("{:value " + "[".repeat(100_000)))
        .hasMessageContaining("nest deeper");
    assertThatThrownBy(() -> READER.parse("x".repeat(17 << 20))).hasMessageContaining("16 MiB");
    Stream.of("", "[]", "; nothing", "Dear reader,")
        .forEach(
            text ->
                assertThatThrownBy(() -> READER.parse(text))
                    .hasMessageContaining("no usable event"));
  }

  @Test
  void independentKeysBecomeObjects() throws IOException {
    History history =
        READER.independentKeys().parse("0 :invoke :read [7 nil]\n0 :ok :read [7 1]").history();
    assertThat(history.calls().get(0)).hasToString("thread 0: 7.read() = 1");
  }

  @Property(tries = 2_000, seed = "8")
  void damagedInputGetsAVerdictOrAnError(@ForAll long seed) throws IOException {
    fuzz(seed);
  }

  @Test
  @Tag("long")
  void soDoMillionsOfDamagedInputs() throws IOException {
    for (long seed = 0; seed < 2_000_000; seed++) {
      fuzz(seed);
    }
  }

  private static void fuzz(long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes =
        CLEAN
            .get(random.nextInt(CLEAN.size()))
            .getBytes(random.nextInt(9) == 0 ? StandardCharsets.UTF_16 : UTF_8);
    bytes = random.nextInt(9) == 0 ? gzip(bytes) : bytes;
    String special = "{}[]()\"#\\:;_ \n-0.eu";
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      bytes[random.nextInt(bytes.length)] =
          (byte)
              (random.nextBoolean()
                  ? special.charAt(random.nextInt(special.length()))
                  : random.nextInt());
    }
    bytes = random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    try {
      History history = READER.read(new ByteArrayInputStream(bytes)).history();
      assertThat(Checker.of(Models.register(null)).check(history))
          .isNotInstanceOf(Verdict.Unknown.class);
    } catch (FormatException e) {
      assertThat(e.getMessage()).hasSizeBetween(5, 300);
    }
  }
}
