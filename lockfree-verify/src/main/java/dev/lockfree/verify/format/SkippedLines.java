package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Looks at the lines of a log that are not read, for events that are damaged or out of place. */
final class SkippedLines {
  private final Charset charset;
  private final NulBytes nuls;
  private int firstSuspect;
  private int suspects;

  /** Compiled only for a file that has lines to skip. */
  private static final class Patterns {
    static final Pattern HIDDEN_EVENT =
        Pattern.compile("(?i):(invoke|ok|fail|info)\\s+:\\w|\"type\"\\s*:");
    static final Pattern MAP =
        Pattern.compile("(?i)\\{(?=.*[:\"]process\\b)(?=.*[:\"]type\\b).*}\\s*");
    static final Pattern WORDS =
        Pattern.compile("(?i)\\d+[\\s,]+(invoke|ok|fail|info)[\\s,]+[\\w-]+[\\s,]+\\S+\\s*");
  }

  SkippedLines(Charset charset, NulBytes nuls) {
    this.charset = charset;
    this.nuls = nuls;
  }

  /**
   * Takes a line that is not an event.
   *
   * @param indented whether it may be a part of a map that is printed over several lines
   */
  void add(String line, int number, boolean indented) throws FormatException {
    if (line.startsWith("\37\u008b")) {
      throw new FormatException(number, "the text goes on in gzip; unpack that part");
    }
    if (NulBytes.hasRun(line, NulBytes.LOST_RUN)) {
      throw NulBytes.lost(number);
    } else if (line.indexOf(0) >= 0) {
      nuls.suspect(number);
    } else if (LogLine.resemblesEvent(line) || (!indented && isEventOfOtherForm(line))) {
      suspect(number);
    }
  }

  /** Takes what follows an event on its line, which should be the text of an error. */
  void addRest(String text, int number) {
    if (LogLine.resemblesEvent(text)) {
      suspect(number);
    }
  }

  private void suspect(int number) {
    firstSuspect = suspects++ == 0 ? number : firstSuspect;
  }

  private static boolean isEventOfOtherForm(String line) {
    char first = line.charAt(0);
    return first == '{'
        ? Patterns.MAP.matcher(line).matches()
        : first <= '9' && Patterns.WORDS.matcher(line).matches();
  }

  /** Refuses a line that holds events once it is decoded in another way. */
  void refuseOtherEncoding(String line, int number) throws FormatException {
    if (line.indexOf(0) >= 0 || (!charset.equals(UTF_8) && !isAscii(line))) {
      byte[] original = line.getBytes(ISO_8859_1);
      original = charset.equals(UTF_8) ? original : new String(original, UTF_8).getBytes(charset);
      String narrow = new String(original, ISO_8859_1).replace("\0", "");
      if (Patterns.HIDDEN_EVENT.matcher(narrow).results().count()
          > Patterns.HIDDEN_EVENT.matcher(line).results().count()) {
        throw NulBytes.otherEncoding(number);
      }
    }
  }

  private static boolean isAscii(String line) {
    return line.chars().allMatch(next -> next < 0x80);
  }

  void report(Consumer<FormatWarning> warnings) {
    if (suspects > 0) {
      String more = suspects == 1 ? "" : ", the first of " + suspects + " such lines";
      warnings.accept(
          new FormatWarning(
              firstSuspect,
              "Line "
                  + firstSuspect
                  + " has text that resembles an event but was skipped"
                  + more
                  + ". If it is one, write it as the other events are written."));
    }
  }
}
