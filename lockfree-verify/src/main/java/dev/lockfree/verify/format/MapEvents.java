package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;
import static dev.lockfree.verify.format.FormatException.quote;

import java.io.IOException;
import java.util.function.Consumer;

/**
 * Reads events that are maps, in EDN or JSON: bare, inside any number of lists, or in one list
 * inside a map. Two kinds of log begin with a map too, and are passed on: one written as JSON, and
 * one that opens with the test.
 */
final class MapEvents implements Wrapper.Reading {
  private final Bytes in;
  private final ValueParser parser;
  private final EventSink events;
  private final LineEvents lines;
  private final Consumer<FormatWarning> warnings;
  private final EventMap map;
  private boolean first = true;
  private boolean warnedOfKey;

  MapEvents(
      Bytes in,
      ValueParser parser,
      EventSink events,
      LineEvents lines,
      Consumer<FormatWarning> warnings) {
    this.in = in;
    this.parser = parser;
    this.events = events;
    this.lines = lines;
    this.warnings = warnings;
    this.map = new EventMap(in, parser);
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
      parser.skipTag();
      int open = parser.skipBlank();
      if (open == '[' || open == '(') {
        in.skip();
        while (parser.hasItem(open == '[' ? ']' : ')', 0)) {
          parser.skipTag();
          readMap();
        }
      } else {
        readMap();
      }
    }
    if (in.previous() == '#') { // An empty comment, or the beginning of a tag.
      warnings.accept(CutResult.unended(in.line));
    }
  }

  private void readMap() throws IOException {
    Wrapper wrapper = first ? new Wrapper(in, parser, events, this) : null;
    first = false;
    map.read(wrapper);
    boolean wraps = wrapper != null && wrapper.isReleased();
    String logged = map.logLine();
    if (map.isEvent() && !wraps) {
      add(map, events);
    } else if (logged != null && !wraps) {
      lines.readMessage(logged, map.line());
    } else if (wrapper == null || map.hasProcess()) {
      throw map.notAnEvent();
    } else if (!wrapper.hasEvents()) {
      if (map.hasType() || !isFollowedByLog()) {
        throw map.notAnEvent();
      }
    } else if (!parser.hasItem(END, 0)) {
      wrapper.release();
    } else {
      int line = in.line;
      if (wraps || !isFollowedByLog()) {
        throw new FormatException(
            line, "more follows the map that holds the events; give each history its own file");
      }
    }
    in.beginEvent();
  }

  @Override
  public void add(EventMap event, EventSink sink) throws FormatException {
    event.addTo(sink);
    String key = warnedOfKey ? null : event.misspeltKey();
    if (key != null) {
      warnedOfKey = true;
      warnings.accept(
          new FormatWarning(
              event.line(),
              "Line "
                  + event.line()
                  + " has "
                  + quote(key)
                  + ", which is not read. If it names the object, rename it to 'key'."));
    }
  }

  private boolean isFollowedByLog() throws IOException {
    lines.readAll();
    return lines.isLog();
  }
}
