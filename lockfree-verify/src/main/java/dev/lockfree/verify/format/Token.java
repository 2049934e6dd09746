package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bytes of the word or string being read, and what they stand for. */
final class Token {
  private static final int CACHED = 256;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d{1,4})?[MN]?");
  private static final int MAX_DIGITS = 1000;

  private byte[] bytes = new byte[64];
  private int length;
  private int hash;

  // Most words of a history are the same few, so each is decoded once.
  private final byte[] @Nullable [] cachedBytes = new byte[CACHED][];
  private final @Nullable Keyword[] cachedWords = new Keyword[CACHED];

  void clear() {
    length = 0;
    hash = 0;
  }

  void add(int next) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    bytes[length++] = (byte) next;
    hash = 31 * hash + next;
  }

  boolean isEmpty() {
    return length == 0;
  }

  /** Decodes strictly: two values with different bytes must never look alike. */
  Keyword word(int line) throws FormatException {
    int slot = (hash ^ hash >>> 8) & (CACHED - 1);
    byte[] known = cachedBytes[slot];
    Keyword word = cachedWords[slot];
    if (word == null || known == null || !Arrays.equals(known, 0, known.length, bytes, 0, length)) {
      word = new Keyword(text(line));
      if (length <= 16) {
        cachedBytes[slot] = Arrays.copyOf(bytes, length);
        cachedWords[slot] = word;
      }
    }
    return word;
  }

  private String text(int line) throws FormatException {
    String text = new String(bytes, 0, length, UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      try {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length));
      } catch (CharacterCodingException e) {
        throw new FormatException(
            line, FormatException.quote(text) + " is not UTF-8; save the file as UTF-8");
      }
    }
    return text;
  }

  /** Returns the number that this spells, or null. JSON has one kind of number, so 1.0 is 1. */
  @Nullable Object number(boolean json) {
    int start = bytes[0] == '-' || bytes[0] == '+' ? 1 : 0;
    if (start == length || bytes[start] < '0' || bytes[start] > '9' || length > MAX_DIGITS) {
      return null;
    }
    long value = 0;
    int end = start;
    while (end < length && bytes[end] >= '0' && bytes[end] <= '9') {
      value = 10 * value + bytes[end++] - '0';
    }
    return end == length && length <= 18
        ? (Object) (bytes[0] == '-' ? -value : value)
        : unusual(json);
  }

  private @Nullable Object unusual(boolean json) {
    String text = new String(bytes, 0, length, UTF_8);
    if (!DECIMAL.matcher(text).matches()) {
      return null;
    }
    BigDecimal exact = new BigDecimal(text.replaceFirst("[MN]$", "")).stripTrailingZeros();
    if (exact.scale() > 0 || (!json && text.matches(".*[.eEM].*"))) {
      return exact.scale() > 0 || exact.scale() < -20 ? exact : exact.setScale(1);
    }
    BigInteger whole = exact.toBigInteger();
    return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }
}
