package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;

import java.io.IOException;
import java.util.function.Consumer;

/**
 * Says what the NUL bytes of a text mean. A crash leaves a run of them where blocks were never
 * written, and UTF-16 or UTF-32 has them between letters. Only a value or a message may hold them.
 */
final class NulBytes {
  static final String AT_END =
      "The file ends in NUL bytes, as a crash leaves them, so its last events may be lost.";

  /** A shorter run in a value or a message is taken for data. */
  static final int SUSPECT_RUN = 16;

  /** A longer run in a message is taken for a lost part of the file. */
  static final int LOST_RUN = 256;

  private boolean atEnd;
  private int suspectLine;

  static FormatException lost(int line) {
    return new FormatException(
        line,
        "NUL bytes stand for a part of the file, as after a crash; check only the lines before"
            + " this one");
  }

  static FormatException otherEncoding(int line) {
    return new FormatException(
        line, "the text goes on in another encoding; save the whole file as UTF-8");
  }

  /** Refuses what comes next if it is UTF-16 or UTF-32, with or without a byte-order mark. */
  static void refuseWideText(Bytes in) throws IOException {
    int changes = 0;
    for (int i = 0; i < 12 && in.peek(i + 1) != END; i++) {
      changes += (in.peek(i) == 0) == (in.peek(i + 1) == 0) ? 0 : 1;
    }
    if (changes >= 4) {
      throw otherEncoding(in.line);
    }
  }

  /** Passes NULs that are in no value or message, which only the end of a file may have. */
  void passAtEnd(Bytes in) throws IOException {
    refuseWideText(in);
    int line = in.line;
    for (int next; (next = in.peek()) == 0 || next == '\n' || next == '\r'; in.next()) {
      in.allowMore();
    }
    if (in.peek() != END || !in.isWholeFile()) {
      throw lost(line);
    }
    atEnd = true;
  }

  /** Returns the last line of a file without the NULs that end it. */
  String strip(String last) {
    int end = last.length();
    while (end > 0 && last.charAt(end - 1) == 0) {
      end--;
    }
    atEnd |= end < last.length();
    return last.substring(0, end);
  }

  static boolean hasRun(String text, int length) {
    return text.indexOf(0) >= 0 && text.contains("\0".repeat(length));
  }

  /** Notes a run that may be data, or may have replaced events. */
  void suspect(int line) {
    suspectLine = suspectLine == 0 ? line : suspectLine;
  }

  void report(Consumer<FormatWarning> warnings) {
    if (suspectLine > 0) {
      warnings.accept(
          new FormatWarning(
              suspectLine,
              "Line "
                  + suspectLine
                  + " holds NUL bytes. If a crash left them, events are lost there: check only the"
                  + " lines before it."));
    }
    if (atEnd) {
      warnings.accept(new FormatWarning(0, AT_END));
    }
  }
}
