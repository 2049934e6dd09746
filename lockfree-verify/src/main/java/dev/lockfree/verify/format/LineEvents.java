package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.format.LogLine.Among;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads events that are lines: Jepsen's logs and {@code history.txt}, and the textbook's notation.
 * Lines are held as ISO 8859-1, one char for each byte, so that only values are ever decoded.
 *
 * <p>A log holds other messages too. Elsewhere every line is an event, or continues the text of an
 * event's error. Anywhere, a line that looks like an event is read or refused, and one that only
 * resembles an event gets a warning.
 */
final class LineEvents {
  private static final char ESCAPE = 0x1b;

  private final Bytes in;
  private final EventSink events;
  private final ValueParser blanks;
  private final SkippedLines skipped;
  private final Consumer<FormatWarning> warnings;
  private @Nullable Textbook textbook;

  /** Whether events come without a logger's prefix, so that no other line can be among them. */
  private boolean bare;

  /** The last line that held an event after a prefix, if this is a log. */
  private @Nullable String logged;

  /** Whether the last event ended in text that may run on. */
  private boolean inError;

  private int firstStranger;

  /** Whether the line being read is the last, has no line break, and has had no warning for it. */
  private boolean unended;

  LineEvents(
      Bytes in,
      ValueParser blanks,
      Charset charset,
      EventSink events,
      Consumer<FormatWarning> warnings) {
    this.in = in;
    this.events = events;
    this.blanks = blanks;
    this.skipped = new SkippedLines(charset, blanks.nuls);
    this.warnings = warnings;
  }

  boolean isTextbook() {
    return textbook != null;
  }

  boolean isLog() {
    return logged != null;
  }

  void readAll() throws IOException {
    while (blanks.skipBlank() != END) {
      in.beginEvent();
      boolean indented = in.previous() == ' ' || in.previous() == '\t';
      String line = nextLine();
      unended = in.peek() == END;
      if (!line.isEmpty() && line.charAt(0) != '#') {
        readLine(line, in.line, indented);
      }
      if (unended) {
        warnings.accept(CutResult.unended(in.line));
      }
      if (firstStranger > 0 && (bare || textbook != null)) {
        throw new FormatException(firstStranger, "the line is not an event");
      }
      in.beginEvent();
    }
  }

  private void readLine(String line, int number, boolean indented) throws IOException {
    skipped.refuseOtherEncoding(line, number);
    if (read(line, number)) {
      int nul = line.indexOf(0);
      if (nul >= 0
          && (line.lastIndexOf('"', nul) < 0 || NulBytes.hasRun(line, NulBytes.SUSPECT_RUN))) {
        blanks.nuls.suspect(number);
      }
    } else {
      skipped.add(line, number, indented);
      if (unended && isCutOff(line)) {
        throw new FormatException(
            number, "the last line is cut off; remove it to check the events before it");
      }
      firstStranger = firstStranger == 0 && !inError ? number : firstStranger;
      unended = unended && !line.matches("(?s)(Everything looks good|Analysis invalid)!.*");
    }
  }

  /** Reads a message of a log that was written as JSON. */
  void readMessage(String line, int number) throws IOException {
    logged = logged == null ? "" : logged;
    String bytes = new String(line.getBytes(UTF_8), ISO_8859_1);
    if (!read(bytes, number)) {
      skipped.add(bytes, number, true);
    }
  }

  void reportSkipped() {
    skipped.report(warnings);
  }

  /** Returns the rest of the line, without a terminal's colours. */
  private String nextLine() throws IOException {
    String line = in.restOfLine();
    line = in.peek() == END ? blanks.nuls.strip(line) : line;
    return line.indexOf(ESCAPE) < 0
        ? line
        : line.replaceAll("\\e\\[[0-9;]*[mK]|\\e(\\[[0-9;]*)?$", "").strip();
  }

  /** Whether an unfinished last line may be the beginning of an event's. */
  private boolean isCutOff(String line) {
    if (logged == null) {
      return inError && line.matches("\\d+\\s*");
    }
    return line.regionMatches(0, logged, 0, Math.min(line.length(), 4))
        && !line.matches("(?s).*[a-z]\\.[a-z][\\w.-]*+:?\\s++[^-].*");
  }

  private boolean read(String line, int number) throws IOException {
    if (textbook != null) {
      readTextbook(textbook, line, number);
      return true;
    }
    Among among = logged != null ? Among.ANYTHING : bare && !inError ? Among.EVENTS : Among.ERRORS;
    if (LogLine.looksLikeEvent(line, 0, among) && (bare || firstStranger == 0 || isSure(line))) {
      bare = logged == null;
      readEvent(line, number);
      return true;
    }
    int message = LogLine.afterLogger(line);
    boolean event = message >= 0 && LogLine.looksLikeEvent(line, message, Among.EVENTS);
    int start = event ? message : LogLine.embeddedEvent(line, 0);
    if (start >= 0) {
      if (bare) {
        throw new FormatException(number, "the line has an event, but does not begin with it");
      }
      int nul = line.indexOf(0);
      if (nul >= 0 && nul <= start) {
        throw NulBytes.lost(number);
      }
      logged = line;
      readEvent(line.substring(start), number);
    } else if (!bare && logged == null && Textbook.holdsEvents(line)) {
      textbook = new Textbook(events, blanks);
      readTextbook(textbook, line, number);
    } else {
      return false;
    }
    return true;
  }

  private void readTextbook(Textbook notation, String line, int number) throws IOException {
    if (line.indexOf(0) >= 0) {
      throw NulBytes.lost(number);
    }
    notation.read(line, number, unended ? warnings : null);
    unended = false;
  }

  private static boolean isSure(String line) {
    return LogLine.looksLikeEvent(line, 0, Among.ANYTHING);
  }

  /** Reads {@code process :type :f value}. An error's description may follow. */
  private void readEvent(String text, int number) throws IOException {
    Bytes rest = new Bytes(text.getBytes(ISO_8859_1), number);
    ValueParser parser = blanks.over(rest);
    Object process = parser.value(0);
    if (Events.isNemesis(process)) {
      inError = passUnused(parser, rest, 3);
      refuseSecondEvent(text, Math.max(0, text.indexOf('\t') + 1), number);
      skipped.addRest(text.substring((int) rest.offset()), number);
      events.add(number, process, null, null, null, null);
      return;
    }
    Keyword type = parser.name();
    Keyword operation = parser.name();
    Object value = null;
    boolean hasValue = type.folded.equals("invoke") || type.folded.equals("ok");
    if (hasValue) {
      value = parser.field(0);
      int after = rest.peek();
      inError = after == '\t' || parser.skipBlank() != END;
      if (inError && after != '\t' && text.indexOf('\t') >= 0) {
        throw new FormatException(number, "the event has more than one value");
      }
    } else {
      inError = passUnused(parser, rest, 1);
    }
    if (inError) {
      refuseSecondEvent(text, text.indexOf(':') + 1, number);
      skipped.addRest(text.substring((int) rest.offset()), number);
    } else if (unended && hasValue && !isClosed(text)) {
      int start = Math.max(text.lastIndexOf(' '), text.lastIndexOf('\t')) + 1;
      value = new Unfinished(value, new String(text.substring(start).getBytes(ISO_8859_1), UTF_8));
      unended = false;
    }
    unended = unended && (inError || !isClosed(text));
    events.add(number, process, type, operation, null, value);
  }

  /** Whether an event's line ends in a value that cannot be the beginning of another. */
  private static boolean isClosed(String text) {
    return text.matches("(?is).*([])}\"]|\\s(nil|true|false))\\s*");
  }

  /** Passes fields that do not matter, and returns whether the event may go on after them. */
  private static boolean passUnused(ValueParser parser, Bytes rest, int fields) throws IOException {
    try {
      for (int i = 0; i < fields && parser.skipBlank() != END; i++) {
        parser.skipValue(0);
      }
      return rest.peek() == '\t' || parser.skipBlank() != END;
    } catch (FormatException e) {
      return true; // Clojure prints an exception over several lines.
    }
  }

  private static void refuseSecondEvent(String text, int from, int number) throws FormatException {
    if (LogLine.embeddedEvent(text, from) >= 0) {
      throw new FormatException(number, "two events are on one line");
    }
  }
}
