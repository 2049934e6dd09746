package dev.lockfree.verify.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells a file's format, and passes its events to a sink. */
final class EventFile implements EventSink {
  private final EventSink sink;
  private boolean eventless = true;

  private EventFile(EventSink sink) {
    this.sink = sink;
  }

  /** Returns whether the events were in the textbook's notation. */
  static boolean read(InputStream in, EventSink sink, Consumer<FormatWarning> warnings)
      throws IOException {
    EventFile events = new EventFile(sink);
    Encodings.Text text = Encodings.open(in, warnings);
    Bytes bytes = new Bytes(text.utf8());
    byte[] head = bytes.head(ForeignFormats.HEAD);
    ValueParser parser = new ValueParser(bytes);
    LineEvents lines = new LineEvents(bytes, parser, text.charset(), events, warnings);
    try {
      if (MapEvents.beginAt(bytes, parser)) {
        new MapEvents(bytes, parser, events, lines, warnings).readAll();
      } else {
        lines.readAll();
      }
      if (events.eventless) { // A run in which only the nemesis acted is a history, with no call.
        throw new FormatException(
            0,
            "there is no usable event: a history is Jepsen's EDN, JSON or log, or lines like"
                + " q Enq(x) A");
      }
    } catch (FormatException e) {
      ForeignFormats.refuseText(head, events.eventless && e.line() == 0);
      throw e;
    }
    lines.reportSkipped();
    parser.nuls.report(warnings);
    return lines.isTextbook();
  }

  @Override
  public void add(
      int line,
      @Nullable Object process,
      @Nullable Object type,
      @Nullable Object operation,
      @Nullable Object key,
      @Nullable Object value)
      throws FormatException {
    eventless = false;
    sink.add(line, process, type, operation, key, value);
  }
}
