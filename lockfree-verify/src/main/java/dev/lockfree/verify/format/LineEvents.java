package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads events that are lines: Jepsen's text log, and the textbook's notation. Lines are held as
 * ISO 8859-1, one char for each byte, so that only values are ever decoded.
 */
final class LineEvents {
  private static final List<String> LOGGERS = List.of("jepsen.util", "jepsen.print");

  private final Bytes in;
  private final Events events;
  private final ValueParser blanks;
  private final StringBuilder buffer = new StringBuilder();
  private @Nullable Textbook textbook;

  /** Whether events come without a logger's prefix, so that no other line can be among them. */
  private boolean bare;

  private boolean logged;
  private int firstStranger;

  LineEvents(Bytes in, Events events) {
    this.in = in;
    this.events = events;
    this.blanks = new ValueParser(in);
  }

  void readAll() throws IOException {
    while (blanks.skipBlank() != END) {
      in.beginEvent();
      buffer.setLength(0);
      for (int next; (next = in.peek()) != END && next != '\n' && next != '\r'; in.skip()) {
        buffer.append((char) next);
      }
      String line = buffer.toString();
      if (line.charAt(0) != '#' && !read(line, in.line)) {
        if (logged && in.peek() == END) {
          throw new FormatException(in.line, "the last line is cut off");
        }
        firstStranger = firstStranger == 0 ? in.line : firstStranger;
      }
      if (firstStranger > 0 && (bare || textbook != null)) {
        throw new FormatException(firstStranger, "the line is not an event");
      }
      in.beginEvent();
    }
  }

  private boolean read(String line, int number) throws IOException {
    int start = afterLogger(line);
    if (start >= 0) {
      logged = true;
      boolean event = start == line.length() || line.charAt(start) == ':' || isProcess(line, start);
      return !event || readLogEvent(line.substring(start), number);
    }
    if (logged) {
      return false;
    }
    if (textbook == null && (line.startsWith(":") || isProcess(line, 0))) {
      bare = true;
      return readLogEvent(line, number);
    }
    if (!bare && (textbook != null || Textbook.beginsLike(line))) {
      textbook = textbook == null ? new Textbook(events) : textbook;
      textbook.read(line, number);
      return true;
    }
    return false;
  }

  /** Returns where the message of one of Jepsen's event loggers begins, or -1. */
  private static int afterLogger(String line) {
    for (String logger : LOGGERS) {
      for (int at = 0; at + logger.length() <= Math.min(line.length(), 200); at++) {
        if ((line.charAt(at) | ' ') == 'j'
            && line.regionMatches(true, at, logger, 0, logger.length())) {
          int end = skipSpace(line, at + logger.length());
          if (end == line.length() || line.charAt(end) == '-' || line.charAt(end) == ':') {
            return skipSpace(line, Math.min(end + 1, line.length()));
          }
        }
      }
    }
    return -1;
  }

  private static int skipSpace(String line, int from) {
    int end = from;
    while (end < line.length() && line.charAt(end) <= ' ') {
      end++;
    }
    return end;
  }

  /** Whether a number stands here, and then a keyword or nothing. */
  private static boolean isProcess(String line, int start) {
    int end = start;
    while (end < line.length() && Character.isDigit(line.charAt(end))) {
      end++;
    }
    int next = skipSpace(line, end);
    return end > start && (next == line.length() || (next > end && line.charAt(next) == ':'));
  }

  /** Reads {@code process :type :f value}. An error's description may follow. */
  private boolean readLogEvent(String text, int number) throws IOException {

    ValueParser parser = blanks.over(new Bytes(text.getBytes(ISO_8859_1), number));
    Object process = parser.value(0);
    if (Events.isNemesis(process)) {
      events.add(number, process, null, null, null, null);
    } else {
      Keyword type = parser.name();
      Keyword operation = parser.name();
      boolean matters = type.folded.equals("invoke") || type.folded.equals("ok");
      events.add(number, process, type, operation, null, matters ? parser.value(0) : null);
    }
    return true;
  }
}
