package dev.lockfree.verify.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Maps whose keys are padded, misspelt or missing, and maps that hold the events. */
class EventKeysTest {
  private static final Reading WHOLE = Reading.of(Samples.JSON);

  @ParameterizedTest
  @ValueSource(strings = {"$1 ", " $1", "$1\\\\t", "$1\u00a0", "\uFEFF$1\u200b", " :$1"})
  void paddingAroundAKeyChangesNothing(String padded) {
    assertThat(Reading.of(Samples.JSON.replaceAll("(\\w+)(?=\":)", padded))).isEqualTo(WHOLE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"v", "val", "values", "vaule", "valu", "vlue", "velue"})
  void aMisspeltValueIsRefusedInEvenOneEvent(String key) {
    assertThat(Reading.of(Samples.JSON.replaceFirst("value(\":175}\n)$", key + "$1")).error())
        .isEqualTo("line 13: the event has no 'value', but has '" + key + "'; rename that key");
  }

  @Test
  void aFileWithoutValuesIsRefusedWithTheKeysThatItHas() {
    String text = Samples.EDN.replace(":value", ":payload");
    assertThat(Reading.of(text).error()).contains("has no 'value'", "'payload'");
    assertThat(Reading.of(text.replaceAll(".*:cas.*", "")).error())
        .contains("no event has 'value'", "'payload'");
  }

  @Test
  void resultsUnderAnotherKeyAreTold() {
    String text = Samples.EDN.replace(":ok, :f :read, :value", ":ok, :f :read, :result");
    assertThat(Reading.of(text.replace(", :value nil", "")).warnings())
        .singleElement()
        .asString()
        .contains("3 events, from line 2 on, have no 'value'", "'result'");
  }

  @Test
  void aValueThatIsLeftOutIsToldOnlyIfOtherNilsAreWritten() {
    assertThat(Reading.of(Samples.EDN.replace(":value nil", ":time 1"))).isEqualTo(WHOLE);
    assertThat(
            Reading.of(Samples.EDN.replace(":ok, :f :read, :value nil", ":ok :f :read")).warnings())
        .containsExactly("The event on line 2 has no 'value', which was read as nil.");
  }

  @Test
  void aLockNeedsNoValue() {
    String text = "{:process 0 :type :invoke :f :acquire} {:process 0 :type :ok :f :acquire}";
    assertThat(Reading.of("mutex", text).isSilent()).isTrue();
  }

  @Test
  void aMisspeltKeyIsTold() {
    assertThat(Reading.of(Samples.EDN.replace("}", " :kye 1}")).warnings())
        .singleElement()
        .asString()
        .startsWith("Line 1 has 'kye'");
    assertThat(Reading.of(Samples.EDN.replace("}", " :key 1 :keys 2 :kind 3}")).isSilent())
        .isTrue();
    assertThat(Reading.of(Samples.EDN.replace(":process", ":proces")).error())
        .contains("no 'process'", "'proces'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"history\": %s}",
        "{\"type\": \"run\", \"nodes\": [{\"name\": 1}, {}], \"ops\": %s, \"tags\": [], \"n\": 1}",
        "{\"test\": {\"empty\": {}, \"events\": %s, \"valid\": true}}"
      })
  void theOnlyListOfEventsInAMapIsTheHistory(String wrapper) {
    assertThat(Reading.of(wrapper.formatted(Samples.ARRAY))).isEqualTo(WHOLE);
  }

  @Test
  void aWrappedHistoryMayBeEdnAndLongerThanAnEvent() {
    String padded = Samples.EDN.replace("}", " :error \"" + "x".repeat(1000) + "\"}");
    Reading reading = Reading.of("{:name \"a\", :history [" + padded.repeat(1300) + "]}");
    assertThat(reading.calls()).hasSize(1300 * WHOLE.calls().size());
  }

  @Test
  void twoHistoriesInOneFileAreRefused() {
    String one = "{\"a\": " + Samples.ARRAY + "}";
    assertThat(Reading.of(one + one).error()).contains("more follows");
    assertThat(Reading.of("{\"a\": %1$s, \"b\": %1$s}".formatted(Samples.ARRAY)).error())
        .contains("'a' and 'b' both hold events");
  }

  @Test
  void eventsInsideAnEventOrALogsTestAreNotTheHistory() {
    String inner = "{:ops [{:process 7 :type :invoke :f :write :value 9} 3]";
    for (String text :
        List.of(inner + "}\n" + Samples.LOG, inner + " " + Samples.EDN.substring(1))) {
      assertThat(Reading.of(text)).isEqualTo(WHOLE);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          register    | :nemesis :info :start nil                                  | No call completed
          register    | 0 :invoke :read nil; 0 :info :read nil                     | No call completed
          queue       | 0 :invoke :enqueue 1; 0 :fail :enqueue 1                   | No call completed
          queue       | 0 :invoke :enqueue 1; 0 :ok :enqueue 1; 0 :invoke :peek nil | returned a value
          set         | 0 :invoke :add 1; 0 :ok :add 1                             | returned a value
          list-append | 0 :invoke :txn [[:append 1 1]]; 0 :ok :txn [[:append 1 1]] | returned a value
          """)
  void aHistoryThatCannotFailIsTold(String model, String events, String cause) {
    assertThat(Reading.of(model, events.replace("; ", "\n") + "\n").warnings())
        .singleElement()
        .asString()
        .contains(cause, "nothing was checked");
  }
}
