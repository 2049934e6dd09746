package dev.lockfree.verify.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * Inflates every member of a gzip file (RFC 1952).
 *
 * <p>The JDK's {@code GZIPInputStream} takes a damaged or cut header of a later member for the end
 * of the file. On Java 17 it also ends where a pipe pauses between members, and asks a named pipe
 * how much is available, which fails.
 */
final class GzipMembers extends InputStream {
  private static final int HEADER_CRC = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;

  private final InputStream in;
  private final Consumer<FormatWarning> warnings;
  private final Inflater inflater = new Inflater(true);
  private final CRC32 crc = new CRC32();
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private int member;
  private boolean inMember;
  private boolean ended;

  GzipMembers(InputStream in, Consumer<FormatWarning> warnings) {
    this.in = in;
    this.warnings = warnings;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (!inMember && (ended || !beginMember())) {
        ended = true;
        inflater.end();
        return -1;
      }
      count = inflate(into, offset, length);
      crc.update(into, offset, count);
      if (inflater.finished()) {
        endMember();
      }
    }
    return count;
  }

  private int inflate(byte[] into, int offset, int length) throws IOException {
    if (!hasInput()) {
      throw cutOff();
    }
    inflater.setInput(buffer, position, limit - position);
    try {
      int count = inflater.inflate(into, offset, length);
      position = limit - inflater.getRemaining();
      return count;
    } catch (DataFormatException e) {
      throw damaged();
    }
  }

  private boolean beginMember() throws IOException {
    if (!passPadding()) {
      return false;
    }
    member++;
    if (number(1) != 0x1f || number(1) != 0x8b) {
      throw new FormatException(
          0,
          "what follows member "
              + (member - 1)
              + " of the gzip data is not gzip; compress whatever is appended, or take the rest"
              + " with gzip -dc");
    }
    long method = number(1);
    long flags = number(1);
    if (method != 8 || flags >= 2 * COMMENT) {
      throw damaged();
    }
    pass(6); // The time, the level and the operating system.
    pass((flags & EXTRA) == 0 ? 0 : number(2));
    for (int texts = Long.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
      texts -= number(1) == 0 ? 1 : 0;
    }
    pass(flags & HEADER_CRC);
    inflater.reset();
    crc.reset();
    inMember = true;
    return true;
  }

  /** Passes line breaks and zeros after a member, and returns whether anything else follows. */
  private boolean passPadding() throws IOException {
    boolean zeros = false;
    for (; hasInput() && "\0\r\n ".indexOf(buffer[position]) >= 0; position++) {
      zeros |= buffer[position] == 0;
    }
    if (zeros && position < limit) {
      throw new FormatException(
          0, "NUL bytes follow member " + member + " of the gzip data, so a part of it is lost");
    } else if (zeros) {
      warnings.accept(new FormatWarning(0, NulBytes.AT_END));
    }
    return position < limit;
  }

  private void endMember() throws IOException {
    if (number(4) != crc.getValue() || number(4) != (inflater.getBytesWritten() & 0xffffffffL)) {
      throw damaged();
    }
    inMember = false;
  }

  private void pass(long bytes) throws IOException {
    for (long i = 0; i < bytes; i++) {
      number(1);
    }
  }

  /** Reads a number of so many bytes, the lowest first. */
  private long number(int bytes) throws IOException {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      if (!hasInput()) {
        throw cutOff();
      }
      number |= (buffer[position++] & 0xffL) << (8 * i);
    }
    return number;
  }

  private boolean hasInput() throws IOException {
    while (position == limit) {
      int count = in.read(buffer);
      if (count < 0) {
        return false;
      }
      position = 0;
      limit = count;
    }
    return true;
  }

  private FormatException cutOff() {
    return new FormatException(
        0,
        "the gzip data is cut off in member "
            + member
            + "; copy the file again, or take what is left with gzip -dc");
  }

  private FormatException damaged() {
    return new FormatException(
        0, "the gzip data is damaged in member " + member + "; copy the file again");
  }
}
