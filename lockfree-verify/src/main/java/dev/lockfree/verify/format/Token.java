package dev.lockfree.verify.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bytes of the word or string being read, and what they stand for. */
final class Token {
  private static final int CACHED = 256;
  private static final int CACHED_NUMBERS = 4096;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d{1,4})?[MN]?");
  private static final Pattern RATIO = Pattern.compile("[-+]?\\d+/0*[1-9]\\d*");
  private static final Pattern HEXADECIMAL = Pattern.compile("[-+]?0[xX]\\p{XDigit}+");
  private static final int MAX_DIGITS = 1000;

  private byte[] bytes = new byte[64];
  private int length;
  private int hash;

  // Most words of a history are the same few, so each is decoded once.
  private final byte[] @Nullable [] cachedBytes = new byte[CACHED][];
  private final @Nullable Keyword[] cachedWords = new Keyword[CACHED];

  /** Reads of lists and sets repeat the same recent numbers, which then share one box. */
  private final @Nullable Long[] cachedNumbers = new Long[CACHED_NUMBERS];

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

  void add(byte[] source, int from, int to) {
    if (length + to - from > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + to - from));
    }
    int sum = hash;
    for (int i = from; i < to; i++) {
      bytes[length + i - from] = source[i];
      sum = 31 * sum + (source[i] & 0xff);
    }
    hash = sum;
    length += to - from;
  }

  boolean isEmpty() {
    return length == 0;
  }

  /** Decodes strictly, giving null if this is not UTF-8: different bytes must never look alike. */
  @Nullable Keyword word() {
    int slot = (hash ^ hash >>> 8) & (CACHED - 1);
    byte[] known = cachedBytes[slot];
    Keyword word = cachedWords[slot];
    if (word == null || known == null || !Arrays.equals(known, 0, known.length, bytes, 0, length)) {
      String text = toString();
      if (text.indexOf('\uFFFD') >= 0 && !isUtf8()) {
        return null;
      }
      word = new Keyword(text);
      if (length <= 16) {
        cachedBytes[slot] = Arrays.copyOf(bytes, length);
        cachedWords[slot] = word;
      }
    }
    return word;
  }

  private boolean isUtf8() {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length));
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return new String(bytes, 0, length, UTF_8);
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
    return end == length && length <= 18 ? box(bytes[0] == '-' ? -value : value) : unusual(json);
  }

  private Long box(long value) {
    int slot = (int) value & (CACHED_NUMBERS - 1);
    Long known = cachedNumbers[slot];
    if (known == null || known != value) {
      known = value;
      cachedNumbers[slot] = known;
    }
    return known;
  }

  private @Nullable Object unusual(boolean json) {
    String text = toString();
    if (RATIO.matcher(text).matches()) {
      return ratio(text.split("/", 2));
    } else if (HEXADECIMAL.matcher(text).matches()) {
      return narrow(new BigInteger(text.replaceFirst("0[xX]", ""), 16));
    } else if (!DECIMAL.matcher(text).matches()) {
      return null;
    }
    BigDecimal exact = new BigDecimal(text.replaceFirst("[MN]$", "")).stripTrailingZeros();
    if (text.endsWith("M")) {
      boolean plain = Math.abs(exact.scale()) <= 20;
      return new ExactNumber((plain ? exact.toPlainString() : exact) + "M", exact.doubleValue());
    } else if (exact.scale() > 0 || (!json && text.matches(".*[.eE].*"))) {
      return exact.scale() > 0 || exact.scale() < -20 ? exact : exact.setScale(1);
    }
    return narrow(exact.toBigInteger());
  }

  private static Object ratio(String[] parts) {
    BigInteger divisor = new BigInteger(parts[0]).gcd(new BigInteger(parts[1]));
    BigInteger top = new BigInteger(parts[0]).divide(divisor);
    BigInteger bottom = new BigInteger(parts[1]).divide(divisor);
    double size =
        new BigDecimal(top).divide(new BigDecimal(bottom), MathContext.DECIMAL128).doubleValue();
    return bottom.equals(BigInteger.ONE) ? narrow(top) : new ExactNumber(top + "/" + bottom, size);
  }

  private static Object narrow(BigInteger whole) {
    return whole.bitLength() < Long.SIZE ? (Object) whole.longValue() : whole;
  }
}
