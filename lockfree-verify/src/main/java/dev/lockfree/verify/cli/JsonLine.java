package dev.lockfree.verify.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One subject's line of {@code --json}. */
final class JsonLine {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** A line that only names a subject. */
  JsonLine(String subject) {
    fields.put("subject", subject);
  }

  /** A verdict, so far without warnings. */
  JsonLine(String subject, ExitCode verdict, long millis) {
    this(subject);
    fields.put("verdict", verdict.name().toLowerCase(Locale.ROOT));
    fields.put("millis", millis);
    fields.put("warnings", List.of());
  }

  JsonLine warnings(List<String> sentences) {
    return with("warnings", sentences);
  }

  JsonLine with(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  @Override
  public String toString() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(json, fields);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else {
      // Only Java's own numbers are JSON's: a ratio is not.
      boolean number = value instanceof Number && value.getClass().getName().startsWith("java.");
      json.writeObject(
          value == null || number || value instanceof Boolean ? value : value.toString());
    }
  }
}
