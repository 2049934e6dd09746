package dev.lockfree.verify.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A stream with lookahead, line numbers and a limit on the size of one event. */
final class Bytes {
  static final int END = -1;

  private final @Nullable InputStream in;
  private final byte[] buffer;
  private int position;
  private int limit;
  private long consumed;
  private long eventStart;

  int line = 1;

  /** The line on which the current event began. */
  int eventLine = 1;

  Bytes(InputStream in) {
    this.in = in;
    this.buffer = new byte[1 << 15];
  }

  /** Reads a piece of a line. */
  Bytes(byte[] text, int line) {
    this.in = null;
    this.buffer = text;
    this.limit = text.length;
    this.line = line;
    this.eventLine = line;
  }

  void beginEvent() {
    eventStart = consumed + position;
    eventLine = line;
  }

  int peek() throws IOException {
    return position < limit ? buffer[position] & 0xff : peek(0);
  }

  int peek(int ahead) throws IOException {
    while (position + ahead >= limit) {
      if (!fill()) {
        return END;
      }
    }
    return buffer[position + ahead] & 0xff;
  }

  /** Passes a byte that was peeked and is no line break. */
  void skip() {
    position++;
  }

  /** Passes any byte. LF, CR and CRLF each end one line. */
  int next() throws IOException {
    int next = peek();
    if (next != END) {
      position++;
      if (next <= '\r') {
        line += next == '\n' || (next == '\r' && peek() != '\n') ? 1 : 0;
      }
    }
    return next;
  }

  private boolean fill() throws IOException {
    if (in == null) {
      return false;
    }
    if (consumed + position - eventStart > HistoryReader.MAX_EVENT_BYTES) {
      throw new FormatException(eventLine, "an event or line is longer than the limit of 16 MiB");
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    consumed += position;
    limit -= position;
    position = 0;
    try {
      int count = in.read(buffer, limit, buffer.length - limit);
      limit += Math.max(0, count);
      return count >= 0;
    } catch (EOFException | ZipException e) {
      throw new FormatException(line, "the gzip data is damaged or cut off");
    } catch (CharacterCodingException e) {
      throw new FormatException(line, "the text is not valid UTF-16, from about here");
    }
  }
}
