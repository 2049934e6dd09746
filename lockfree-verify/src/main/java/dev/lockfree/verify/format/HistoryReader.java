package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.model.BuiltInModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads histories for one model. The format, the encoding (UTF-8 or UTF-16) and gzip are told from
 * the content. A reader never changes, so threads may share one.
 */
public final class HistoryReader {
  /** How deeply values may nest. */
  public static final int MAX_DEPTH = 100;

  /** The most bytes in one event or, where events are lines, in one line. */
  public static final int MAX_EVENT_BYTES = 16 << 20;

  private final BuiltInModel<?> model;
  private final boolean independent;

  private HistoryReader(BuiltInModel<?> model, boolean independent) {
    this.model = model;
    this.independent = independent;
  }

  /** Returns a reader of the calls that {@code model} has. */
  public static HistoryReader of(BuiltInModel<?> model) {
    return new HistoryReader(model, false);
  }

  /** Returns a reader for Jepsen's independent keys, where every value is {@code [key value]}. */
  public HistoryReader independentKeys() {
    return new HistoryReader(model, true);
  }

  /**
   * Reads a file.
   *
   * @throws FormatException if it is not a history of this model, or has no event
   */
  public HistoryFile read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  /** Reads a stream to its end, and leaves it open. */
  public HistoryFile read(InputStream in) throws IOException {
    Bytes bytes = new Bytes(Encodings.asUtf8(in));
    Events events = new Events(model, independent);
    ValueParser parser = new ValueParser(bytes);
    if (MapEvents.beginAt(bytes, parser)) {
      new MapEvents(bytes, parser, events).readAll();
    } else {
      new LineEvents(bytes, events).readAll();
    }
    return events.finish();
  }

  /** Reads a history from its text. */
  public HistoryFile parse(String text) throws IOException {
    return read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  /**
   * Reads one value in EDN or JSON, such as a model's initial state. A bare word is a string.
   *
   * @throws FormatException if the text is not exactly one value
   */
  public static @Nullable Object value(String text) throws IOException {
    Bytes bytes = new Bytes(text.getBytes(UTF_8), 0);
    ValueParser parser = new ValueParser(bytes);
    parser.json = text.matches("(?s).*(\"\\s*:|\\bnull\\b).*");
    Object value = parser.value(0);
    if (parser.skipBlank() != Bytes.END) {
      throw new FormatException(0, "there is more than one value");
    }
    return value;
  }
}
