package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads events that are maps, in EDN or JSON: bare, or inside any number of lists. */
final class MapEvents {
  private static final List<String> FIELDS = List.of("process", "type", "f", "value", "key");
  private static final int REQUIRED = 3;

  private final Bytes in;
  private final ValueParser parser;
  private final Events events;
  private final @Nullable Object[] fields = new Object[FIELDS.size()];

  MapEvents(Bytes in, ValueParser parser, Events events) {
    this.in = in;
    this.parser = parser;
    this.events = events;
  }

  /** Whether the file has this form. A log line may begin with a bracket too, but then a word. */
  static boolean beginAt(Bytes in, ValueParser parser) throws IOException {
    int first = parser.skipBlank();
    int second = in.peek(1);
    return first == '{'
        || first == '#'
        || ((first == '[' || first == '(') && !Character.isLetterOrDigit(second));
  }

  void readAll() throws IOException {
    while (parser.hasItem(END, 0)) {
      int open = in.peek();
      if (open == '[' || open == '(') {
        in.skip();
        while (parser.hasItem(open == '[' ? ']' : ')', 0)) {
          readEvent();
        }
      } else {
        readEvent();
      }
    }
  }

  private void readEvent() throws IOException {
    in.beginEvent();
    parser.skipTag();
    int first = parser.skipBlank();
    if (first != '{') {
      throw new FormatException(
          in.line,
          first == END
              ? "the file is cut off: its list of events does not end"
              : "an event must be a map, such as {:process 0, :type :invoke, :f :read}");
    }
    in.skip();
    parser.json = parser.skipBlank() == '"';
    Arrays.fill(fields, null);
    int seen = 0;
    while (parser.hasItem('}', 1)) {
      int field = field(parser.name().folded);
      parser.skipColon();
      if (field < 0) {
        parser.skipValue(1);
        continue;
      }
      if ((seen & 1 << field) != 0) {
        throw new FormatException(
            in.eventLine, "the event is cut off, or has '" + FIELDS.get(field) + "' twice");
      }
      seen |= 1 << field;
      fields[field] =
          field < REQUIRED && parser.skipBlank() == '"' ? parser.name() : parser.value(1);
    }
    for (int field = 0; field < REQUIRED && !Events.isNemesis(fields[0]); field++) {
      if (fields[field] == null) {
        throw new FormatException(in.eventLine, "the event has no '" + FIELDS.get(field) + "'");
      }
    }
    events.add(in.eventLine, fields[0], fields[1], fields[2], fields[4], fields[3]);
    in.beginEvent();
  }

  private static int field(String name) {
    return switch (name) {
      case "process", ":process" -> 0;
      case "type", ":type" -> 1;
      case "f", ":f" -> 2;
      case "value", ":value" -> 3;
      case "key", ":key" -> 4;
      default -> -1;
    };
  }
}
