package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.Bytes.END;
import static dev.lockfree.verify.format.FormatException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses EDN and JSON values from bytes.
 *
 * <p>One parser serves both because real files hold what neither standard allows, and libraries
 * refuse: comments in any code page, and Clojure's printed objects in fields that do not matter.
 */
final class ValueParser {
  static final int MAX_DEPTH = 100;

  private static final Keyword NO_WORD = new Keyword("");
  private static final boolean[] ENDS_WORD = new boolean[256];

  static {
    for (char c : "\0 \t\n\r\f,()[]{}\";".toCharArray()) {
      ENDS_WORD[c] = true;
    }
  }

  private final Bytes in;
  private final Token token;
  final NulBytes nuls;

  /** Whether colons separate keys from values, instead of beginning keywords. */
  boolean json;

  /** Whether values are only being passed over, so need not be valid text. */
  private boolean skipping;

  /** Whether a bare word is a string, instead of a symbol. */
  boolean bareWords;

  /** Why the field being read does not say what its value is, if so. */
  private @Nullable String problem;

  ValueParser(Bytes in) {
    this(in, new Token(), new NulBytes());
  }

  private ValueParser(Bytes in, Token token, NulBytes nuls) {
    this.nuls = nuls;
    this.in = in;
    this.token = token;
  }

  /** Returns a parser of other bytes that knows the same words. */
  ValueParser over(Bytes other) {
    return new ValueParser(other, token, nuls);
  }

  /** Passes space, commas, comments and byte-order marks, and returns the next byte. */
  int skipBlank() throws IOException {
    while (true) {
      int next = in.peek();
      if (next == ' ' || next == ',' || next == '\t' || next == '\f' || next == 0x1a) {
        in.skip();
      } else if (next == '\n' || next == '\r') {
        in.next();
      } else if (next >= '0' && next != ';' && next != '`' && next < 0x80) {
        return next;
      } else if (!skipUnusual(next)) {
        return next;
      }
    }
  }

  private boolean skipUnusual(int next) throws IOException {
    if (next == 0) {
      nuls.passAtEnd(in);
      return true;
    }
    int width =
        next == 0xef && in.peek(1) == 0xbb && in.peek(2) == 0xbf
            ? 3
            : next == 0xc2 && in.peek(1) == 0xa0 ? 2 : 0; // A no-break space.
    for (int i = 0; i < width; i++) {
      in.skip();
    }
    boolean comment =
        next == ';'
            || (next == '`' && in.peek(1) == '`') // The fence of a block pasted from Markdown.
            || (next == '/' && in.peek(1) == '/')
            || (next == '#' && (in.peek(1) <= ' ' || (in.peek(1) == '#' && !isLetter(in.peek(2)))));
    while (comment && in.peek() > 0 && in.peek() != '\n' && in.peek() != '\r') {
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
    try {
      value(depth);
    } finally {
      skipping = before;
    }
  }

  /** Reads a whole value, which may turn out {@link Unreadable}. */
  @Nullable Object field(int depth) throws IOException {
    problem = null;
    Object value = value(depth);
    return problem == null ? value : new Unreadable(problem);
  }

  private void doubt(String why) {
    problem = problem == null && !skipping ? why : problem;
  }

  @Nullable Object value(int depth) throws IOException {
    if (depth > MAX_DEPTH) {
      throw new FormatException(in.line, "values nest deeper than the limit of " + MAX_DEPTH);
    }
    return switch (skipDiscards(depth)) {
      case END -> throw cutOff();
      case '"' -> string().name;
      case '[' -> items(']', depth);
      case '(' -> items(')', depth);
      case '{' -> map("", depth);
      case ']', ')', '}' ->
          throw new FormatException(
              in.line, "a value is missing before '" + (char) in.peek() + "'");
      case '#' -> dispatch(depth);
      case ':' -> keyword();
      case '\\' -> character();
      case '^' -> afterMetadata(depth);
      default -> atom();
    };
  }

  FormatException cutOff() {
    return new FormatException(in.eventLine, "the event is cut off");
  }

  /** Reads a keyword, a string or a symbol as a name. */
  Keyword name() throws IOException {
    problem = null;
    Keyword name = readName();
    if (problem != null) {
      throw new FormatException(in.line, problem);
    }
    return name;
  }

  private Keyword readName() throws IOException {
    int next = skipDiscards(0);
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

  private Keyword keyword() throws IOException {
    in.skip();
    readWord();
    if (token.isEmpty()) {
      doubt("a keyword has no name");
    }
    return word();
  }

  private Keyword word() {
    Keyword word = skipping ? NO_WORD : token.word();
    if (word == null) {
      doubt(quote(token.toString()) + " is not UTF-8; save the file as UTF-8");
    }
    return word == null ? NO_WORD : word;
  }

  private void readWord() throws IOException {
    token.clear();
    in.copyUntil(ENDS_WORD, token);
  }

  private @Nullable Object atom() throws IOException {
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
      default -> symbol(word.name);
    };
  }

  private Object symbol(String name) throws FormatException {
    if (json && !skipping) {
      throw new FormatException(in.line, quote(name) + " is not a JSON value");
    } else if (name.equals("...")) {
      doubt("the value ends in '...': it was printed with *print-length* set");
    }
    if (bareWords) {
      return name.startsWith("'") ? new Symbol(name.substring(1)) : name;
    }
    return new Symbol(name);
  }

  private Character character() throws IOException {
    in.skip();
    token.clear();
    int first = in.next(); // It may be a bracket.
    if (first == END) {
      throw cutOff();
    }
    token.add(first);
    for (int next; (next = in.peek()) != END && !ENDS_WORD[next] && next != '\\'; in.skip()) {
      token.add(next);
    }
    String name = word().name;
    int named = List.of("newline", "return", "space", "tab", "formfeed", "backspace").indexOf(name);
    if (name.length() == 1 || named >= 0) {
      return named < 0 ? name.charAt(0) : "\n\r \t\f\b".charAt(named);
    } else if (name.matches("u\\p{XDigit}{4}|o[0-7]{1,3}")) {
      return (char) Integer.parseInt(name.substring(1), name.charAt(0) == 'u' ? 16 : 8);
    }
    doubt(quote("\\" + name) + " is not a character");
    return '?';
  }

  /** Metadata is no part of a value. */
  private @Nullable Object afterMetadata(int depth) throws IOException {
    in.skip();
    skipValue(depth + 1);
    return value(depth + 1);
  }

  private List<@Nullable Object> items(char close, int depth) throws IOException {
    List<@Nullable Object> items = new ArrayList<>(2);
    in.skip();
    while (hasItem(close, depth)) {
      items.add(value(depth + 1));
    }
    return items;
  }

  /** Passes blanks and discarded values, and returns the next byte. */
  private int skipDiscards(int depth) throws IOException {
    int next;
    while ((next = skipBlank()) == '#' && in.peek(1) == '_') {
      in.skip();
      in.skip();
      skipValue(depth + 1);
    }
    return next;
  }

  /** Passes discarded values, and the closing bracket if that is next. */
  boolean hasItem(int close, int depth) throws IOException {
    int next = skipDiscards(depth);
    if (next == close && close != END) {
      in.skip();
    }
    return next != close;
  }

  /** Reads a map. A {@code namespace} that is not empty is part of each key that has none. */
  private Object map(String namespace, int depth) throws IOException {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    in.skip();
    while (hasItem('}', depth)) {
      Object key = value(depth + 1);
      if (!namespace.isEmpty()) {
        key =
            key instanceof Keyword word
                ? new Keyword(qualify(namespace, word.name))
                : key instanceof Symbol word ? new Symbol(qualify(namespace, word.name())) : key;
      }
      skipColon();
      if (!json && skipDiscards(depth) == '}') {
        doubt("a map has a key without a value");
      } else if (map.containsKey(key)) {
        doubt("a map has the key " + quote(key) + " twice");
        skipValue(depth + 1);
      } else {
        map.put(key, value(depth + 1));
      }
    }
    return map;
  }

  private static String qualify(String namespace, String name) {
    if (name.startsWith("_/")) {
      return name.substring(2);
    }
    return name.indexOf('/') > 0 ? name : namespace + "/" + name;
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

  /** Reads what follows {@code #}. */
  private @Nullable Object dispatch(int depth) throws IOException {
    in.skip();
    return switch (in.peek()) {
      case '{' -> set(items('}', depth));
      case ':' -> namespacedMap(depth);
      case '"' -> pattern();
      case '<' -> oldObject();
      case '^' -> afterMetadata(depth);
      case '#', '\'' -> {
        readWord();
        yield switch (word().name) {
          case "#Inf" -> Double.POSITIVE_INFINITY;
          case "#-Inf" -> Double.NEGATIVE_INFINITY;
          case "#NaN" -> Double.NaN;
          default -> new Symbol("#" + word().name); // A var.
        };
      }
      default -> tagged(depth);
    };
  }

  /** A set that holds an element twice is no set, so it stays a list, and equals no set. */
  private static Object set(List<@Nullable Object> elements) {
    Set<@Nullable Object> set = new LinkedHashSet<>(elements);
    return set.size() == elements.size() ? set : elements;
  }

  private Object namespacedMap(int depth) throws IOException {
    String namespace = keyword().name;
    if (namespace.startsWith(":")) {
      doubt("the namespace of #::{} is known only to the program that wrote it");
    }
    int next = skipBlank();
    if (next != '{') {
      throw next == END ? cutOff() : new FormatException(in.line, "a map is missing after '#:'");
    }
    return map(namespace, depth);
  }

  private @Nullable Object tagged(int depth) throws IOException {
    readWord();
    if (token.isEmpty()) {
      doubt("the value holds '#': it was printed with *print-level* set");
      return null;
    }
    String tag = word().name;
    Object value = Tagged.of(tag, value(depth + 1));
    if (value instanceof Tagged object && object.isArray()) {
      doubt("the value holds a Java array, whose contents Clojure does not print");
    }
    return value;
  }

  /** Reads a regular expression, whose backslashes are its own. */
  private Object pattern() throws IOException {
    in.skip();
    token.clear();
    boolean escaped = false;
    for (int next; (next = in.next()) != '"' || escaped; escaped = !escaped && next == '\\') {
      if (next == END) {
        throw cutOff();
      }
      token.add(next);
    }
    return new Tagged("", word().name);
  }

  /** Reads {@code #<Class text>}, which is how Clojure printed objects before 1.7. */
  private Object oldObject() throws IOException {
    token.clear();
    int last = '#';
    for (int open = 0; open > 0 || token.isEmpty(); ) {
      int next = in.next();
      if (next == END) {
        throw cutOff();
      }
      boolean ends = in.peek() == END || in.peek() == '>' || ENDS_WORD[in.peek()];
      open += next == '<' && last == '#' ? 1 : next == '>' && last != '-' && ends ? -1 : 0;
      token.add(next);
      last = next;
    }
    return new Symbol("#" + word().name);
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
      } else if (next == 0) {
        nulsInString();
      } else if (next == '\\') {
        escape();
      } else {
        token.add(next);
      }
    }
    return word();
  }

  /** Clojure prints a NUL in a string as it is. JSON may not, but some programs do. */
  private void nulsInString() throws IOException {
    int run = 1;
    for (token.add(0); in.peek() == 0; in.skip()) {
      token.add(0);
      run++;
    }
    if (run >= NulBytes.SUSPECT_RUN && json) {
      throw NulBytes.lost(in.line);
    } else if (run >= NulBytes.SUSPECT_RUN || json) {
      nuls.suspect(in.line);
    }
  }

  private void escape() throws IOException {
    int next = in.next();
    if (next != 'u' || skipping) {
      int plain = "ntrbf\"\\/'".indexOf(next);
      if (plain < 0) {
        token.add('\\'); // No printer writes this, so the backslash is the text's own.
      }
      token.add(plain < 0 ? next : "\n\t\r\b\f\"\\/'".charAt(plain));
      return;
    }
    StringBuilder chars = new StringBuilder().append(hex());
    if (Character.isHighSurrogate(chars.charAt(0)) && in.peek() == '\\' && in.peek(1) == 'u') {
      in.skip();
      in.skip();
      chars.append(hex());
    }
    if (!UTF_8.newEncoder().canEncode(chars)) {
      doubt("a string holds half of a surrogate pair");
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
