package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.model.BuiltInModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads histories for one model. The format, the encoding (UTF-8 or UTF-16) and gzip are told from
 * the content. A reader never changes, so threads may share one.
 */
public final class HistoryReader {
  /** How deeply values may nest. */
  public static final int MAX_DEPTH = ValueParser.MAX_DEPTH;

  /** The most bytes in one event or, where events are lines, in one line. */
  public static final int MAX_EVENT_BYTES = Bytes.MAX_EVENT_BYTES;

  private final BuiltInModel<?> model;
  private final boolean independent;
  private final Consumer<FormatWarning> warnings;

  private HistoryReader(
      BuiltInModel<?> model, boolean independent, Consumer<FormatWarning> warnings) {
    this.warnings = warnings;
    this.model = model;
    this.independent = independent;
  }

  /** Returns a reader of the calls that {@code model} has. */
  public static HistoryReader of(BuiltInModel<?> model) {
    return new HistoryReader(model, false, warning -> {});
  }

  /** Returns a reader for Jepsen's independent keys, where every value is {@code [key value]}. */
  public HistoryReader independentKeys() {
    return new HistoryReader(model, true, warnings);
  }

  /**
   * Returns a reader that gives {@code listener} each file's warnings, on the reading thread and
   * before the history is returned. Without a listener they are dropped.
   */
  public HistoryReader onWarning(Consumer<FormatWarning> listener) {
    return new HistoryReader(model, independent, listener);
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
    Events events = new Events(model, independent);
    HistoryFile file = events.finish(EventFile.read(in, events, warnings));
    events.warnings.forEach(warnings);
    return file;
  }

  /** Reads a history from its text. */
  public HistoryFile parse(String text) throws IOException {
    return read(new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  /**
   * Reads one value in EDN or JSON, such as a model's initial state. A bare word is a string, and
   * {@code 'x} is a symbol.
   *
   * @throws FormatException if the text is not exactly one value
   */
  public static @Nullable Object value(String text) throws IOException {
    try {
      return value(text, text.matches("(?s)[^:]*(\"\\s*:|\\bnull\\b).*"));
    } catch (FormatException notJson) {
      return value(text, false);
    }
  }

  private static @Nullable Object value(String text, boolean json) throws IOException {
    Bytes bytes = new Bytes(text.getBytes(UTF_8), 0);
    ValueParser parser = new ValueParser(bytes);
    parser.json = json;
    parser.bareWords = true;
    Object value = parser.field(0);
    if (value instanceof Unreadable unreadable) {
      throw new FormatException(0, unreadable.problem());
    } else if (parser.hasItem(Bytes.END, 0)) {
      throw new FormatException(0, "there is more than one value");
    }
    return value;
  }
}
