package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Undoes compression and UTF-16, so that the parsers see only UTF-8. */
final class Encodings {
  private Encodings() {}

  static InputStream asUtf8(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 4);
    byte[] start = in.readNBytes(4);
    in.unread(start);
    int first = start.length < 2 ? 1 : start[0] & 0xff;
    int second = start.length < 2 ? 1 : start[1] & 0xff;
    if (first == 0x1f && second == 0x8b) {
      try {
        return decoded(new GZIPInputStream(in, 1 << 16));
      } catch (EOFException | ZipException e) {
        throw new FormatException(0, "the gzip data is damaged or cut off");
      }
    }
    return decoded(in);
  }

  private static InputStream decoded(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, 4);
    byte[] start = in.readNBytes(4);
    in.unread(start);
    if (start.length < 4) {
      return in;
    }
    boolean big = start[0] == 0 || (start[0] == (byte) 0xfe && start[1] == (byte) 0xff);
    boolean little = start[1] == 0 || (start[0] == (byte) 0xff && start[1] == (byte) 0xfe);
    if (!big && !little) {
      return in;
    }
    boolean wide = big ? start[1] == 0 : start[2] == 0 && start[3] == 0;
    return new Transcoder(in, Charset.forName((wide ? "UTF-32" : "UTF-16") + (big ? "BE" : "LE")));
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
