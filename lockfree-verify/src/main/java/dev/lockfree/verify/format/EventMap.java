package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one map after another, in EDN or JSON, and holds the fields of the last that matter. */
final class EventMap {
  private static final List<String> FIELDS =
      List.of("process", "type", "f", "value", "key", "logger_name", "message");
  private static final int PROCESS = 0;
  private static final int TYPE = 1;
  private static final int F = 2;
  private static final int VALUE = 3;
  private static final int KEY = 4;
  private static final int LOGGER = 5;
  private static final int MESSAGE = 6;

  /** Passes the value of a key that is not an event's. */
  interface OtherField {
    void pass(String key) throws IOException;
  }

  private final Bytes in;
  private final ValueParser parser;
  private final @Nullable Object[] fields = new Object[FIELDS.size()];
  private final List<String> otherKeys = new ArrayList<>();
  private int seen;
  private int line;

  EventMap(Bytes in, ValueParser parser) {
    this.in = in;
    this.parser = parser;
  }

  /** Reads the next map, and skips its other fields unless {@code other} is given. */
  void read(@Nullable OtherField other) throws IOException {
    int open = parser.skipBlank();
    in.beginEvent();
    line = in.line;
    if (open != '{') {
      NulBytes.refuseWideText(in);
      throw new FormatException(
          line,
          open == END
              ? "the file is cut off: its list of events does not end"
              : "an event must be a map, such as {:process 0, :type :invoke, :f :read}");
    }
    in.skip();
    parser.json = parser.skipBlank() == '"';
    Arrays.fill(fields, null);
    otherKeys.clear();
    seen = 0;
    while (parser.hasItem('}', 1)) {
      String key = parser.name().folded;
      parser.skipColon();
      int field = field(key);
      if (field < 0 && !isPlain(key)) {
        key = bare(key);
        field = field(key);
      }
      if (field >= 0 && (field < LOGGER || (parser.json && !hasProcess()))) {
        readField(field);
      } else {
        otherKeys.add(key);
        if (other == null || hasProcess()) {
          parser.skipValue(1);
        } else {
          other.pass(key);
        }
      }
    }
  }

  private void readField(int field) throws IOException {
    if (has(field)) {
      throw new FormatException(
          line, "the event is cut off, or has '" + FIELDS.get(field) + "' twice");
    }
    seen |= 1 << field;
    boolean name = (field == TYPE || field == F) && parser.skipBlank() == '"';
    fields[field] = name ? parser.name() : parser.field(1);
  }

  private static boolean isPlain(String key) {
    return key.isEmpty() || (isLetter(key.charAt(0)) && isLetter(key.charAt(key.length() - 1)));
  }

  private static boolean isLetter(char next) {
    return next >= 'a' && next <= 'z';
  }

  /** Returns a key without a colon before it, and without padding that may not even be seen. */
  private static String bare(String key) {
    int start = 0;
    int end = key.length();
    while (start < end && (key.charAt(start) == ':' || isPadding(key.charAt(start)))) {
      start++;
    }
    while (end > start && isPadding(key.charAt(end - 1))) {
      end--;
    }
    return key.substring(start, end);
  }

  private static boolean isPadding(char next) {
    return next <= ' '
        || (next >= 0x80
            && (Character.isSpaceChar(next) || Character.getType(next) == Character.FORMAT));
  }

  private static int field(String name) {
    return switch (name) {
      case "process" -> PROCESS;
      case "type" -> TYPE;
      case "f" -> F;
      case "value" -> VALUE;
      case "key" -> KEY;
      case "logger_name" -> LOGGER;
      case "message" -> MESSAGE;
      default -> -1;
    };
  }

  private boolean has(int field) {
    return (seen & 1 << field) != 0;
  }

  int line() {
    return line;
  }

  boolean hasProcess() {
    return fields[PROCESS] != null;
  }

  boolean hasType() {
    return fields[TYPE] != null;
  }

  /** Whether this is a process's event, or a note by none. */
  boolean isEvent() {
    return hasProcess()
        ? hasType() || Events.isNemesis(fields[PROCESS])
        : Events.name(fields[TYPE]).equals("info");
  }

  void addTo(EventSink events) throws FormatException {
    if (!isEvent()) {
      throw notAnEvent();
    } else if (hasProcess()) {
      Object value = has(VALUE) ? fields[VALUE] : new Absent(List.copyOf(otherKeys));
      events.add(line, fields[PROCESS], fields[TYPE], fields[F], fields[KEY], value);
    } else {
      events.add(line, "nil", fields[TYPE], fields[F], null, null);
    }
  }

  FormatException notAnEvent() {
    String missing = FIELDS.get(hasProcess() ? TYPE : PROCESS);
    return new FormatException(
        line, "the event has no '" + missing + "'" + MissingValues.found(otherKeys));
  }

  /** Returns a key that a client's event has in place of {@code key}, and that is much like it. */
  @Nullable String misspeltKey() {
    for (int i = 0; i < otherKeys.size() && !has(KEY); i++) {
      String other = otherKeys.get(i);
      boolean possible = other.length() <= 4 && (other.indexOf('k') >= 0 || other.endsWith("ey"));
      if (possible && Spelling.isNear(other, "key") && !Events.isNemesis(fields[PROCESS])) {
        return other;
      }
    }
    return null;
  }

  /** Returns the line that this stands for, if it is a message of a log that is written as JSON. */
  @Nullable String logLine() {
    return fields[LOGGER] instanceof String logger && fields[MESSAGE] instanceof String text
        ? logger + ": " + text.lines().findFirst().orElse("")
        : null;
  }
}
