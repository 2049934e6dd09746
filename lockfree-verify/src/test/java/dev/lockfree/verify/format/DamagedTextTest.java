package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lockfree.verify.check.Checker;
import dev.lockfree.verify.check.Verdict;
import dev.lockfree.verify.history.History;
import dev.lockfree.verify.model.Models;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are cut, holed or appended to are never read as another history in silence. */
class DamagedTextTest {
  private static final String ALL = "dev.lockfree.verify.format.Samples#all";

  @ParameterizedTest
  @MethodSource(ALL)
  void aWholeFileGetsNoWarning(String text) {
    for (Reading reading : List.of(Reading.of(text), Reading.of(text.getBytes(UTF_16)))) {
      assertThat(reading.isSilent()).as("%s", reading).isTrue();
      assertThat(reading.calls()).hasSize(5);
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void everyCutIsToldUnlessWholeEventsAreLeft(String text) {
    for (int end = 0; end < text.length(); end++) {
      String cut = text.substring(0, end);
      Reading reading = Reading.of(cut);
      if (reading.isSilent()) {
        int lineEnd = cut.endsWith("\n") ? end : text.indexOf('\n', end) + 1;
        String unread = text.substring(end, lineEnd).replaceAll("\\e?\\[?0?m", "").strip();
        boolean inProcess = text.equals(Samples.TEXTBOOK) && cut.matches("(?s).*P1?");
        assertThat(unread.isEmpty() || inProcess).as(cut).isTrue();
        assertThat(withoutLastInvoker(reading))
            .as(cut)
            .isEqualTo(withoutLastInvoker(Reading.of(text.substring(0, lineEnd))));
      }
      assertThat(Reading.of(cut.getBytes(UTF_16)).calls()).isEqualTo(reading.calls());
    }
  }

  /** Whose call was invoked last of all, and never completed, changes no verdict. */
  private static String withoutLastInvoker(Reading reading) {
    return reading.calls().toString().replaceFirst("thread -\\d(?=: [^:]* pending]$)", "");
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void noCutMakesAFailureThatIsNotDoubted(String text) throws IOException {
    for (int end = 0; end < text.length(); end++) {
      String cut = text.substring(0, end);
      if (Reading.of(cut).error().isEmpty()) {
        List<FormatWarning> warnings = new ArrayList<>();
        History history =
            HistoryReader.of(Models.register(null)).onWarning(warnings::add).parse(cut).history();
        if (!(Checker.of(Models.register(null)).check(history) instanceof Verdict.Pass)) {
          assertThat(warnings).as(cut).anyMatch(FormatWarning::doubtsLastCompletion);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          17  | read() pending | '17' may be cut from '175', so its call counts as not completed
          ni  | read() pending | 'ni' may be cut from 'nil', so
          1   | read() = 1     | '1' may be cut from '175'. If the line is whole
          3   | read() = 3     | so the file may be cut off there
          175 | read() = 175   | so the file may be cut off there
          """)
  void aLastResultIsJudgedByTheOtherValues(String result, String call, String warning) {
    Reading reading = Reading.of(Samples.TEXT + "5 :invoke :read nil\n5\t:ok\t:read\t" + result);
    assertThat(reading.calls()).endsWith("thread 5: " + call);
    assertThat(reading.warnings()).singleElement().asString().contains("Line 15", warning);
  }

  @Test
  void aCountersLastReadIsDoubtedIfItCouldHaveHadMoreDigits() {
    String adds = "0 :invoke :add 60\n0 :ok :add 60\n".repeat(2) + "0 :invoke :read nil\n";
    assertThat(Reading.of("counter", adds + "0 :ok :read 12").warnings().get(0))
        .contains("may be cut from '120'");
    assertThat(Reading.of("counter", adds + "0 :ok :read 60").warnings().get(0))
        .doesNotContain("cut from");
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void nulsAtTheEndAreToldAndLoseNoEvent(String text) {
    Reading reading = Reading.of(text + "\0".repeat(5000));
    assertThat(reading.calls()).isEqualTo(Reading.of(text).calls());
    assertThat(reading.warnings()).singleElement().asString().contains("ends in NUL bytes");
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void nulsInPlaceOfAnyPartAreTold(String text) {
    for (int length : new int[] {1, 3, 20, 70, 300}) {
      for (int start = 0; start + length <= text.length(); start++) {
        byte[] bytes = text.getBytes(UTF_8);
        Arrays.fill(bytes, start, start + length, (byte) 0);
        assertThat(Reading.of(bytes).isSilent()).as(new String(bytes, UTF_8)).isFalse();
      }
    }
  }

  @Test
  void aValueMayHoldNuls() {
    for (String text : List.of(Samples.EDN, Samples.LOG)) {
      Reading reading = Reading.of(text.replace("175", "\"a\0\0b\""));
      assertThat(reading.isSilent()).isTrue();
      assertThat(reading.calls()).endsWith("thread 1: read() = a\0\0b");
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aLineInAnotherEncodingIsRefused(String text) throws IOException {
    int last = text.lastIndexOf('\n', text.lastIndexOf("175")) + 1;
    List<String> encodings = List.of("UTF-8", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32LE");
    for (String first : encodings.subList(0, 3)) {
      byte[] start = text.substring(0, last).getBytes(Charset.forName(first));
      for (String second : encodings) {
        for (String line : List.of(text.substring(last), text.substring(last).stripTrailing())) {
          if (!second.contains(first)) {
            assertThat(Reading.of(start, line.getBytes(Charset.forName(second))).error())
                .as(first + ", then " + second)
                .isNotEmpty();
          }
        }
      }
    }
    byte[] packed = Reading.gzip(text.substring(last).getBytes(UTF_8));
    assertThat(Reading.of(text.substring(0, last).getBytes(UTF_8), packed).error()).isNotEmpty();
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void noSlipOfOneByteLosesALastEventInSilence(String text) {
    int last = text.lastIndexOf("175");
    for (int at = text.lastIndexOf('\n', last); at < last; at++) {
      for (String slip : List.of("", "x", " ")) {
        String damaged = text.substring(0, at) + slip + text.substring(at + 1);
        Reading reading = Reading.of(damaged);
        if (reading.isSilent() && !damaged.contains("\n# ")) { // That is a comment.
          assertThat(reading.calls()).as(damaged).isEqualTo(Reading.of(text).calls());
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{:process 1, :type :ok, :f :read, :value 3}",
        "{\"process\":1,\"type\":\"ok\",\"f\":\"read\",\"value\":3}",
        "1 ok read 3",
        "INFO client 1:ok :read 3"
      })
  void aSkippedLineThatResemblesAnEventIsTold(String line) {
    String error = Samples.TEXT + "2\t:invoke\t:read\tnil\n2\t:info\t:read\tnil\tlost\n";
    assertThat(Reading.of(Samples.LOG + line + "\n").warnings())
        .singleElement()
        .asString()
        .startsWith("Line 14 has text that resembles an event but was skipped");
    assertThat(Reading.of(error + line + "\n").isSilent()).isFalse();
  }

  @Test
  void aHelpersCallsAreNotLeftOutInSilence() {
    assertThat(Reading.of(Samples.TEXT + ":w :invoke :reed nil\n:w :ok :reed 3\n").warnings())
        .singleElement()
        .asString()
        .contains("process 'w'", "line 14", "unknown operation 'reed'");
  }
}
