package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Names the kinds of file that are not read, and says what to do with each. */
final class ForeignFormats {
  /** How many of a file's first bytes tell its kind. */
  static final int HEAD = 2048;

  private static final String BESIDE = "; check the history.edn beside it";
  private static final String EXPORT =
      "; write each row as a line of JSON, such as"
          + " {\"process\":0,\"type\":\"invoke\",\"f\":\"write\",\"value\":1}";

  /** The first bytes of binary files, as ISO 8859-1, each followed by the message for them. */
  private static final List<String> SIGNATURES =
      List.of(
          "PK\3\4", archive("a zip", "unzip"),
          "PK\5\6", archive("a zip", "unzip"),
          "PK\7\10", archive("a zip", "unzip"),
          "7z\u00bc\u00af'\34", archive("a 7z", "7z x"),
          "Rar!\32\7", archive("a RAR", "unrar x"),
          "\u00fd7zXZ\0", compressed("xz", "xz"),
          "]\0\0", compressed("lzma", "lzma"),
          "LZIP\1", compressed("lzip", "lzip"),
          "(\u00b5/\u00fd", compressed("zstd", "zstd"),
          "P*M\30", compressed("zstd", "zstd"),
          "\4\"M\30", compressed("lz4", "lz4"),
          "\2!L\30", compressed("lz4", "lz4"),
          "\u00ff\6\0\0sNaPpY", compressed("Snappy", "snzip"),
          "\37\u009d", compressed("compress (.Z)", "gzip"),
          "\37\u008b", compressed("gzip twice", "gzip"),
          "JEPSEN\0", "this is Jepsen's binary file" + BESIDE,
          "PAR1\25", "this is a Parquet file" + EXPORT,
          "SQLite format 3\0", "this is an SQLite database" + EXPORT,
          "\u00d0\u00cf\21\u00e0", "this is an Office document" + EXPORT);

  private ForeignFormats() {}

  private static String archive(String kind, String command) {
    return "this is " + kind + " archive; unpack it with " + command + ", and check the history";
  }

  private static String compressed(String kind, String command) {
    return "this is compressed with "
        + kind
        + ", which is not read; unpack it, as in: "
        + command
        + " -dc FILE | lockfree check -";
  }

  /** Refuses a file that begins as a binary format does. */
  static void refuseBinary(byte[] head) throws FormatException {
    String text = new String(head, ISO_8859_1);
    for (int i = 0; i < SIGNATURES.size(); i += 2) {
      if (text.startsWith(SIGNATURES.get(i))) {
        throw new FormatException(0, SIGNATURES.get(i + 1));
      }
    }
    if (text.startsWith("BZh") && (text.startsWith("1AY&SY", 4) || text.startsWith("\27rE8", 4))) {
      throw new FormatException(0, compressed("bzip2 (bz2)", "bzip2"));
    } else if (text.startsWith("ustar\0", 257) || text.startsWith("ustar  \0", 257)) {
      throw new FormatException(0, archive("a tar", "tar -xf"));
    } else if (isFressian(text)) {
      throw new FormatException(0, "this is Fressian, Jepsen's older binary form" + BESIDE);
    }
  }

  /** The code of a map or a structure, and then that of a list or a string. No text begins so. */
  private static boolean isFressian(String text) {
    return text.length() > 1
        && (text.charAt(0) == 0xc0 || text.charAt(0) == 0xef)
        && text.charAt(1) >= 0xda
        && text.charAt(1) <= 0xee;
  }

  /**
   * Refuses text that could not be read, if it is of a kind that has a name.
   *
   * @param eventless whether no event was found in it
   */
  static void refuseText(byte[] head, boolean eventless) throws FormatException {
    String text = new String(head, ISO_8859_1).replace("\u00ef\u00bb\u00bf", "").strip();
    List<String> lines = text.lines().filter(line -> !line.isBlank()).limit(6).toList();
    for (String separator : List.of(",", ";", "\t")) {
      boolean header = lines.stream().anyMatch(line -> isHeader(line, separator));
      if (header || (eventless && areRows(lines, separator))) {
        throw new FormatException(
            0,
            "this is a "
                + (separator.equals("\t") ? "TSV" : "CSV")
                + " file, which is not read"
                + EXPORT);
      }
    }
    if (eventless && text.startsWith("version https://git-lfs")) {
      throw new FormatException(
          0, "this is a Git LFS pointer; fetch the history with git lfs pull");
    } else if (eventless && text.matches("(?is)<(!doctype|html|\\?xml).*")) {
      throw new FormatException(0, "this is HTML or XML; give the history itself, as EDN or JSON");
    }
  }

  private static boolean isHeader(String line, String separator) {
    List<String> cells =
        Stream.of(line.toLowerCase(Locale.ROOT).split(separator))
            .map(cell -> cell.replaceAll("^[\\s\":]+|[\\s\"]+$", ""))
            .toList();
    return cells.contains("process") && cells.contains("type");
  }

  private static boolean areRows(List<String> lines, String separator) {
    List<Integer> widths =
        lines.stream()
            .filter(line -> "{[(;#".indexOf(line.strip().charAt(0)) < 0)
            .map(line -> line.replaceAll("\"[^\"]*\"", "").split(separator, -1).length)
            .toList();
    return widths.size() == lines.size()
        && widths.size() > 1
        && widths.get(0) > 2
        && widths.get(0).equals(widths.get(1));
  }
}
