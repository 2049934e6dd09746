package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code q Enq(x) A} and {@code q Ok() A}: an object, perhaps; an event; and a process. */
final class Textbook {
  private static final Pattern EVENT =
      Pattern.compile(
          "\\G[\\s,]*+(?:([^\\s(),]++)\\s++)?([\\w?-]++)\\s*+\\(([^()]*+)\\)\\s*+([^\\s(),;]++)");
  private static final Pattern REST = Pattern.compile("[\\s,]*+((;|#|//).*+)?", Pattern.DOTALL);

  private final EventSink events;
  private final ValueParser words;

  /** A call that has not returned. */
  private record Open(String operation, @Nullable String object, @Nullable Object value) {}

  private final Map<String, Open> open = new HashMap<>();

  Textbook(EventSink events, ValueParser words) {
    this.words = words;
    this.events = events;
  }

  /** Whether a line is in this notation. Prose may begin like it: Java HotSpot(TM) 64-Bit VM. */
  static boolean holdsEvents(String line) {
    if (line.indexOf('(') <= 0) {
      return false;
    }
    Matcher matcher = EVENT.matcher(line);
    return matcher.find()
        && (line.startsWith(",", matcher.end())
            || REST.matcher(line).region(matcher.end(), line.length()).matches()
            || matcher.find());
  }

  /**
   * Reads a line.
   *
   * @param ifCut takes a warning, if the file ends with this line and without a line break
   */
  void read(String line, int number, @Nullable Consumer<FormatWarning> ifCut) throws IOException {
    Matcher matcher = EVENT.matcher(line);
    int end = 0;
    for (; matcher.find(); end = matcher.end()) {
      String process = text(matcher.group(4));
      String object = matcher.group(1) == null ? null : text(matcher.group(1));
      String name = matcher.group(2).toLowerCase(Locale.ROOT);
      List<@Nullable Object> arguments = arguments(matcher.group(3), number);
      Object value =
          arguments.size() > 1 ? arguments : arguments.isEmpty() ? null : arguments.get(0);
      if (ifCut != null && matcher.end() == line.length()) {
        doubtProcess(process, name, number, ifCut);
      }
      if (!List.of("ok", "fail", "info").contains(name)) {
        open.put(process, new Open(name, object, value));
        events.add(number, process, "invoke", name, object, value);
        continue;
      }
      Open call = open.remove(process);
      if (call == null) {
        throw Events.noCall(number, process);
      }
      events.add(
          number, process, name, call.operation, object, arguments.isEmpty() ? call.value : value);
    }
    if (!REST.matcher(line).region(end, line.length()).matches()) {
      throw new FormatException(
          number,
          FormatException.quote(text(line.substring(end).strip()))
              + " is cut off, or not an event such as q Enq(x) A");
    }
  }

  /** A completion by {@code P1} may be what a cut left of one by {@code P12}. */
  private void doubtProcess(String process, String name, int line, Consumer<FormatWarning> warnings)
      throws FormatException {
    for (String other : open.keySet()) {
      if (other.startsWith(process) && !other.equals(process)) {
        String doubt =
            " has no line break, and "
                + FormatException.quote(process)
                + " may be cut from "
                + FormatException.quote(other);
        if (name.equals("fail")) {
          throw new FormatException(line, "the line" + doubt + "; if it is whole, end it");
        } else if (name.equals("ok") || name.equals("info")) {
          warnings.accept(
              new FormatWarning(
                  line,
                  "Line " + line + doubt + ". If the line is whole, end it.",
                  name.equals("ok")));
        }
        return;
      }
    }
  }

  private static String text(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  private List<@Nullable Object> arguments(String text, int line) throws IOException {
    ValueParser parser = words.over(new Bytes(text.getBytes(ISO_8859_1), line));
    parser.bareWords = true;
    List<@Nullable Object> arguments = new ArrayList<>();
    while (parser.hasItem(Bytes.END, 0)) {
      Object argument = parser.field(0);
      if (argument instanceof Unreadable unreadable) {
        throw new FormatException(line, unreadable.problem());
      }
      arguments.add(argument);
    }
    return arguments;
  }
}
