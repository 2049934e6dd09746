package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForeignFormatsTest {
  @ParameterizedTest
  @CsvSource({
    "0, 504b03041400, a zip archive; unpack it with unzip",
    "0, fd377a585a000004, xz -dc FILE | lockfree check -",
    "0, 425a6839314159265359, bzip2 -dc",
    "0, 28b52ffd24, zstd -dc",
    "0, 04224d1864, lz4 -dc",
    "0, 377abcaf271c0004, 7z x",
    "0, 4a455053454e00000001, history.edn beside it",
    "0, c0edcdca, Fressian",
    "257, 757374617200, tar -xf"
  })
  void aBinaryFileIsRefusedByNameThoughALogIsInside(int offset, String start, String message)
      throws IOException {
    byte[] file =
        Reading.join(
            "x".repeat(offset).getBytes(UTF_8),
            HexFormat.of().parseHex(start),
            ("\n" + Samples.LOG).getBytes(UTF_8));
    assertThat(Reading.of(file).error()).contains(message);
    assertThat(Reading.of(Reading.gzip(file)).error()).contains(message);
  }

  @Test
  void aTableIsRefusedByName() {
    String rows = Samples.TEXT.replace(":", "");
    String table = "process\ttype\tf\tvalue\n" + rows;
    for (String csv :
        List.of(
            rows.replace('\t', ','),
            "\uFEFF" + table.replace('\t', ';'),
            "My run\n\n" + table.replaceAll("[^\t\n]+", "\"$0\"").replace('\t', ','))) {
      assertThat(Reading.of(csv).error()).startsWith("this is a CSV file").contains("JSON");
    }
    assertThat(Reading.of(table.getBytes(UTF_16)).error()).startsWith("this is a TSV file");
    assertThat(Reading.of(rows.replaceAll("nemesis.*", ""))).isEqualTo(Reading.of(Samples.TEXT));
  }

  @Test
  void whatWasDownloadedInPlaceOfAHistoryIsNamed() {
    assertThat(Reading.of("<!DOCTYPE html>\n<p>Not found").error()).contains("HTML");
    assertThat(Reading.of("version https://git-lfs.github.com/spec/v1\n").error()).contains("LFS");
  }
}
