package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.FormatException.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the list of events inside a file's first map, as in {@code {"history": [...]}}.
 *
 * <p>Only its end tells whether that map is instead an event, or the test with which a log opens.
 * So what is found is held back until then, or until there is too much of it for either.
 */
final class Wrapper implements EventMap.OtherField {
  private static final int MAX_HELD_BYTES = 1 << 18;
  private static final int MAX_DEPTH = 4;

  /** Takes the map that was just read, and gives its event to a sink. */
  interface Reading {
    void add(EventMap map, EventSink sink) throws FormatException;
  }

  private interface Held {
    void release() throws FormatException;
  }

  private final Bytes in;
  private final ValueParser parser;
  private final EventSink events;
  private final Reading reading;
  private final List<Held> held = new ArrayList<>();
  private @Nullable String found;
  private long start;
  private boolean released;

  Wrapper(Bytes in, ValueParser parser, EventSink events, Reading reading) {
    this.in = in;
    this.parser = parser;
    this.events = events;
    this.reading = reading;
  }

  boolean hasEvents() {
    return found != null;
  }

  /** Whether events have been passed on, so that the map must be no more than their wrapper. */
  boolean isReleased() {
    return released;
  }

  void release() throws FormatException {
    released = true;
    for (Held event : held) {
      event.release();
    }
    held.clear();
  }

  @Override
  public void pass(String key) throws IOException {
    search(key, 1);
  }

  private void search(String key, int depth) throws IOException {
    int open = parser.skipBlank();
    if ((open == '[' || open == '(') && beginsWithEvent()) {
      readList(key, open == '[' ? ']' : ')');
    } else if (open == '{' && depth < MAX_DEPTH) {
      in.skip();
      while (parser.hasItem('}', depth)) {
        String inner = Events.name(parser.field(depth + 1));
        parser.skipColon();
        if (!parser.hasItem('}', depth)) {
          return;
        }
        search(inner, depth + 1);
      }
    } else {
      parser.skipValue(depth);
    }
  }

  /** Tries the first elements of the list that comes next, and consumes nothing. */
  private boolean beginsWithEvent() throws IOException {
    Bytes ahead = in.lookahead();
    ValueParser trial = parser.over(ahead);
    EventMap map = new EventMap(ahead, trial);
    ahead.skip();
    try {
      do {
        trial.skipTag();
        map.read(null);
      } while (!map.hasProcess() && map.isEvent());
    } catch (FormatException expected) {
      // It is no map, or is too long to see the end of.
    }
    return map.hasProcess() && map.isEvent();
  }

  private void readList(String key, char close) throws IOException {
    if (found == null) {
      found = key;
      start = in.offset();
    } else {
      String both = quote(found) + " and " + quote(key);
      refuse(new FormatException(in.line, both + " both hold events; give each a file of its own"));
    }
    boolean json = parser.json;
    EventMap map = new EventMap(in, parser);
    in.skip();
    while (parser.hasItem(close, 1)) {
      parser.skipTag();
      if (parser.skipBlank() != '{') {
        refuse(
            new FormatException(in.line, "the list of events is cut off, or holds what is no map"));
        parser.skipValue(2);
        continue;
      }
      map.read(null);
      try {
        reading.add(map, released ? events : this::hold);
      } catch (FormatException e) {
        refuse(e);
      }
      if (!released && in.offset() - start > MAX_HELD_BYTES) {
        release();
      }
    }
    parser.json = json;
  }

  private void hold(
      int line,
      @Nullable Object process,
      @Nullable Object type,
      @Nullable Object operation,
      @Nullable Object key,
      @Nullable Object value) {
    held.add(() -> events.add(line, process, type, operation, key, value));
  }

  private void refuse(FormatException problem) throws FormatException {
    if (released) {
      throw problem;
    }
    held.add(
        () -> {
          throw problem;
        });
  }
}
