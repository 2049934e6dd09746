package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockfree.verify.history.Call;
import dev.lockfree.verify.model.Models;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** All that came of reading a file. The error is empty if there was none. */
record Reading(List<String> calls, List<String> warnings, String error) {
  static Reading of(String text) {
    return of("register", text);
  }

  static Reading of(String model, String text) {
    return of(model, new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  static Reading of(byte[]... parts) {
    return of("register", new ByteArrayInputStream(join(parts)));
  }

  static Reading of(String model, InputStream in) {
    List<String> warnings = new ArrayList<>();
    HistoryReader reader =
        HistoryReader.of(Models.named(model)).onWarning(each -> warnings.add(each.message()));
    try {
      List<Call> calls = reader.read(in).history().calls();
      return new Reading(calls.stream().map(Call::toString).toList(), warnings, "");
    } catch (FormatException e) {
      return new Reading(List.of(), warnings, e.getMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean isSilent() {
    return error.isEmpty() && warnings.isEmpty();
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      all.writeBytes(part);
    }
    return all.toByteArray();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
