package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A stream with lookahead, line numbers and a limit on the size of one event. */
final class Bytes {
  static final int END = -1;
  static final int MAX_EVENT_BYTES = 16 << 20;

  private final @Nullable InputStream in;
  private final byte[] buffer;
  private int position;
  private int limit;
  private long consumed;
  private long eventStart;
  private boolean ended;

  /** The byte before the buffer's first. */
  private int beforeBuffer = '\n';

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

  boolean isWholeFile() {
    return in != null;
  }

  /** Returns the next few thousand bytes, to be read before this stream is used again. */
  Bytes lookahead() throws IOException {
    peek(buffer.length / 2);
    Bytes ahead = new Bytes(buffer, line);
    ahead.position = position;
    ahead.limit = limit;
    return ahead;
  }

  /** Returns a copy of the next bytes, without passing them. */
  byte[] head(int count) throws IOException {
    peek(count);
    return Arrays.copyOfRange(buffer, position, Math.min(limit, position + count));
  }

  /** Returns how many bytes have been passed. */
  long offset() {
    return consumed + position;
  }

  /** Returns the byte that was passed last. */
  int previous() {
    return position == 0 ? beforeBuffer : buffer[position - 1] & 0xff;
  }

  void beginEvent() {
    allowMore();
    eventLine = line;
  }

  /** Keeps what has been passed from counting towards the size of an event. */
  void allowMore() {
    eventStart = offset();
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

  /** Passes the bytes before the next line break, and returns them as ISO 8859-1. */
  String restOfLine() throws IOException {
    StringBuilder earlier = null;
    while (true) {
      int end = position;
      while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      String part = new String(buffer, position, end - position, ISO_8859_1);
      position = end;
      if (end < limit || !fill()) {
        return earlier == null ? part : earlier.append(part).toString();
      }
      earlier = earlier == null ? new StringBuilder(part) : earlier.append(part);
    }
  }

  /** Passes bytes into a token, up to one of those that {@code ends} marks. */
  void copyUntil(boolean[] ends, Token token) throws IOException {
    do {
      int end = position;
      while (end < limit && !ends[buffer[end] & 0xff]) {
        end++;
      }
      token.add(buffer, position, end);
      position = end;
    } while (position == limit && fill());
  }

  private boolean fill() throws IOException {
    if (in == null || ended) {
      return false;
    }
    if (offset() - eventStart > MAX_EVENT_BYTES) {
      throw new FormatException(eventLine, "an event or line is longer than the limit of 16 MiB");
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException();
    }
    beforeBuffer = previous();
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    consumed += position;
    limit -= position;
    position = 0;
    try {
      int count = in.read(buffer, limit, buffer.length - limit);
      limit += Math.max(0, count);
      ended = count < 0;
      return !ended;
    } catch (CharacterCodingException e) {
      throw new FormatException(
          line,
          "the text stops being UTF-16 about here: it is cut off, or goes on in another encoding");
    }
  }
}
