package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parses EDN and JSON values from bytes.
 *
 * <p>One parser serves both because real files hold what neither standard allows, and libraries
 * refuse: comments in any code page, and Clojure's printed objects in fields that do not matter.
 */
final class ValueParser {
  private static final boolean[] ENDS_WORD = new boolean[256];

  static {
    for (char c : " \t\n\r\f,()[]{}\";".toCharArray()) {
      ENDS_WORD[c] = true;
    }
  }

  private final Bytes in;
  private final Token token;

  /** Whether colons separate keys from values, instead of beginning keywords. */
  boolean json;

  /** Whether values are only being passed over, so need not be valid text. */
  private boolean skipping;

  ValueParser(Bytes in) {
    this(in, new Token());
  }

  private ValueParser(Bytes in, Token token) {
    this.in = in;
    this.token = token;
  }

  /** Returns a parser of other bytes that knows the same words. */
  ValueParser over(Bytes other) {
    return new ValueParser(other, token);
  }

  /** Passes space, commas, comments and byte-order marks, and returns the next byte. */
  int skipBlank() throws IOException {
    while (true) {
      int next = in.peek();
      if (next == ' ' || next == ',' || next == '\t' || next == '\f' || next == 0x1a) {
        in.skip();
      } else if (next == '\n' || next == '\r') {
        in.next();
      } else if (next >= '0' && next != ';' && next < 0x80) {
        return next;
      } else if (!skipUnusual(next)) {
        return next;
      }
    }
  }

  private boolean skipUnusual(int next) throws IOException {
    int width =
        next == 0xef && in.peek(1) == 0xbb && in.peek(2) == 0xbf
            ? 3
            : next == 0xc2 && in.peek(1) == 0xa0 ? 2 : 0; // A no-break space.
    for (int i = 0; i < width; i++) {
      in.skip();
    }
    boolean comment =
        next == ';'
            || (next == '/' && in.peek(1) == '/')
            || (next == '#' && (in.peek(1) <= ' ' || (in.peek(1) == '#' && !isLetter(in.peek(2)))));
    while (comment && in.peek() != END && in.peek() != '\n' && in.peek() != '\r') {
      in.skip();
    }
    return comment || width > 0;
  }

  private static boolean isLetter(int next) {
    return next == '-' || (next < 0x80 && Character.isLetter(next));
  }

  void skipValue(int depth) throws IOException {
    boolean before = skipping;
    skipping = true;
    value(depth);
    skipping = before;
  }

  @Nullable Object value(int depth) throws IOException {
    if (depth > HistoryReader.MAX_DEPTH) {
      throw new FormatException(
          in.line, "values nest deeper than the limit of " + HistoryReader.MAX_DEPTH);
    }
    int next = skipBlank();
    return switch (next) {
      case END -> throw cutOff();
      case '"' -> string().name;
      case '[' -> items(']', new ArrayList<>(2), depth);
      case '(' -> items(')', new ArrayList<>(2), depth);
      case '{' -> map(depth);
      case ']', ')', '}' ->
          throw new FormatException(in.line, "a value is missing before '" + (char) next + "'");
      case '#' -> dispatch(depth);
      case ':' -> name();
      default -> atom();
    };
  }

  FormatException cutOff() {
    return new FormatException(in.eventLine, "the event is cut off");
  }

  /** Reads a keyword, a string or a symbol as a name. */
  Keyword name() throws IOException {
    int next = skipBlank();
    if (next == '"') {
      return string();
    }
    if (next == ':') {
      in.skip();
    }
    readWord();
    if (token.isEmpty()) {
      throw in.peek() == END
          ? cutOff()
          : new FormatException(
              in.eventLine, "the event is cut off, or has no name where one must be");
    }
    return word();
  }

  private Keyword word() throws FormatException {
    if (skipping) {
      token.clear();
    }
    return token.word(in.line);
  }

  private void readWord() throws IOException {
    token.clear();
    for (int next; (next = in.peek()) != END && !ENDS_WORD[next]; in.skip()) {
      token.add(next);
    }
  }

  private @Nullable Object atom() throws IOException {
    if (in.peek() == '\\') { // A character, which may be a bracket.
      in.skip();
      int first = in.next();
      readWord();
      return new Keyword("\\" + (char) first + word().name);
    }
    readWord();
    Object number = skipping ? null : token.number(json);
    if (number != null) {
      return number;
    }
    Keyword word = word();
    return switch (word.folded) {
      case "nil", "null" -> null;
      case "true" -> true;
      case "false" -> false;
      default -> {
        if (json && !skipping) {
          throw new FormatException(in.line, FormatException.quote(word) + " is not a JSON value");
        }
        yield word.name;
      }
    };
  }

  private Collection<@Nullable Object> items(
      char close, Collection<@Nullable Object> items, int depth) throws IOException {
    in.skip();
    while (hasItem(close, depth)) {
      items.add(value(depth + 1));
    }
    return items;
  }

  /** Passes discarded values, and the closing bracket if that is next. */
  boolean hasItem(int close, int depth) throws IOException {
    int next;
    while ((next = skipBlank()) == '#' && in.peek(1) == '_') {
      in.skip();
      in.skip();
      skipValue(depth + 1);
    }
    if (next == close && close != END) {
      in.skip();
    }
    return next != close;
  }

  private Map<@Nullable Object, @Nullable Object> map(int depth) throws IOException {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    in.skip();
    while (hasItem('}', depth)) {
      Object key = value(depth + 1);
      skipColon();
      map.put(key, value(depth + 1));
    }
    return map;
  }

  void skipColon() throws IOException {
    if (json) {
      int next = skipBlank();
      if (next != ':') {
        throw next == END
            ? cutOff()
            : new FormatException(in.eventLine, "the event is cut off, or lacks a ':' after a key");
      }
      in.skip();
    }
  }

  /** Reads what follows {@code #}: a set, or a tagged value, whose tag is dropped. */
  private @Nullable Object dispatch(int depth) throws IOException {
    in.skip();
    if (in.peek() == '{') {
      return items('}', new LinkedHashSet<>(), depth);
    }
    boolean whole = in.peek() == '#' || in.peek() == '\''; // As in ##Inf, or a Clojure var.
    readWord();
    return whole ? word().name : value(depth + 1);
  }

  /** Passes a tag such as {@code #jepsen.history.Op}. */
  void skipTag() throws IOException {
    if (skipBlank() == '#') {
      in.skip();
      readWord();
    }
  }

  private Keyword string() throws IOException {
    in.skip();
    token.clear();
    for (int next; (next = in.next()) != '"'; ) {
      if (next == END || (json && next == '\n')) {
        throw cutOff();
      } else if (next == '\\') {
        escape();
      } else {
        token.add(next);
      }
    }
    return word();
  }

  private void escape() throws IOException {
    int next = in.next();
    if (next != 'u' || skipping) {
      int plain = "ntrbf".indexOf(next);
      token.add(plain < 0 ? next : "\n\t\r\b\f".charAt(plain));
      return;
    }
    StringBuilder chars = new StringBuilder().append(hex());
    if (Character.isHighSurrogate(chars.charAt(0)) && in.peek() == '\\' && in.peek(1) == 'u') {
      in.skip();
      in.skip();
      chars.append(hex());
    }
    if (!UTF_8.newEncoder().canEncode(chars)) {
      throw new FormatException(in.line, "a string holds half of a surrogate pair");
    }
    for (byte part : chars.toString().getBytes(UTF_8)) {
      token.add(part & 0xff);
    }
  }

  private char hex() throws IOException {
    int code = 0;
    for (int i = 0; i < 4; i++) {
      int digit = Character.digit(in.next(), 16);
      if (digit < 0) {
        throw new FormatException(in.line, "\\u needs four hexadecimal digits");
      }
      code = 16 * code + digit;
    }
    return (char) code;
  }
}
