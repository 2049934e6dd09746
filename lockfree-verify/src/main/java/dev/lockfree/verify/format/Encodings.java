package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Consumer;

/** Undoes compression and UTF-16, so that the parsers see only UTF-8. */
final class Encodings {
  /**
   * A file's text.
   *
   * @param utf8 its bytes in UTF-8
   * @param charset the encoding that it had
   */
  record Text(InputStream utf8, Charset charset) {}

  private Encodings() {}

  static Text open(InputStream raw, Consumer<FormatWarning> warnings) throws IOException {
    byte[] start = head(raw);
    InputStream in = rejoin(start, raw);
    if (start.length >= 2 && start[0] == 0x1f && start[1] == (byte) 0x8b) {
      InputStream unpacked = new GzipMembers(in, warnings);
      start = head(unpacked);
      in = rejoin(start, unpacked);
    }
    ForeignFormats.refuseBinary(start);
    Charset charset = charset(start);
    return new Text(charset.equals(UTF_8) ? in : new Transcoder(in, charset), charset);
  }

  /** A stream's own way to read so many bytes may ask for its size, which a pipe does not have. */
  private static byte[] head(InputStream in) throws IOException {
    byte[] head = new byte[ForeignFormats.HEAD];
    return Arrays.copyOf(head, in.readNBytes(head, 0, head.length));
  }

  private static InputStream rejoin(byte[] head, InputStream rest) throws IOException {
    if (head.length < ForeignFormats.HEAD) {
      return new ByteArrayInputStream(head); // A terminal tells its end only once.
    }
    PushbackInputStream whole = new PushbackInputStream(rest, head.length);
    whole.unread(head);
    return whole;
  }

  private static Charset charset(byte[] start) {
    if (start.length < 4 || (start[0] | start[1] | start[2] | start[3]) == 0) {
      return UTF_8;
    }
    boolean big = start[0] == 0 || (start[0] == (byte) 0xfe && start[1] == (byte) 0xff);
    boolean little = start[1] == 0 || (start[0] == (byte) 0xff && start[1] == (byte) 0xfe);
    if (!big && !little) {
      return UTF_8;
    }
    boolean wide = big ? start[1] == 0 : start[2] == 0 && start[3] == 0;
    return Charset.forName((wide ? "UTF-32" : "UTF-16") + (big ? "BE" : "LE"));
  }

  private static final class Transcoder extends InputStream {
    private final Reader reader;
    private final char[] chars = new char[1 << 14];
    private InputStream chunk = InputStream.nullInputStream();

    Transcoder(InputStream in, Charset charset) {
      reader = new InputStreamReader(in, charset.newDecoder());
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (chunk.available() == 0) {
        int count = reader.read(chars, 0, chars.length - 1);
        if (count < 0) {
          return -1;
        }
        if (Character.isHighSurrogate(chars[count - 1])) {
          count += Math.max(0, reader.read(chars, count, 1));
        }
        chunk = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
      }
      return chunk.read(into, offset, length);
    }
  }
}
