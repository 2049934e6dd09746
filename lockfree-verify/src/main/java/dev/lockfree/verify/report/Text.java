package dev.lockfree.verify.report;

import java.util.List;

/** Makes users' text safe and short enough for a terminal. */
public final class Text {
  /** The columns that a report fits in. */
  public static final int WIDTH = 100;

  private Text() {}

  /** Cuts text to a length, and shows control characters, which a terminal would obey, as codes. */
  public static String clip(String text, int length) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length() && safe.length() <= length; i++) {
      char next = text.charAt(i);
      if (Character.isISOControl(next)) {
        safe.append(next == '\n' ? "\\n" : "\\x" + Integer.toHexString(0x100 + next).substring(1));
      } else {
        safe.append(next);
      }
    }
    return safe.length() <= length
        ? safe.toString()
        : safe.substring(0, Math.max(0, length - 3)) + "...";
  }

  /** Keeps both ends, since a long value often differs from its neighbours only at the end. */
  static String abridge(String text, int length) {
    return clip(
        text.length() <= length
            ? text
            : text.substring(0, length / 3)
                + "..."
                + text.substring(text.length() - (length - length / 3 - 3)),
        length);
  }

  /** Breaks a sentence into lines, each with the indent and a line break. */
  public static String wrap(String indent, String sentence) {
    StringBuilder out = new StringBuilder();
    String rest = clip(sentence, 2000);
    for (String prefix = indent; !rest.isEmpty(); prefix = indent + "  ") {
      int room = WIDTH - prefix.length();
      int end = rest.length() <= room ? rest.length() : rest.lastIndexOf(' ', room);
      end = end <= 0 ? room : end;
      out.append(prefix).append(rest, 0, end).append('\n');
      rest = rest.substring(end).stripLeading();
    }
    return out.toString();
  }

  static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  /** For example {@code 1,024 calls}. */
  public static String count(long number, String noun) {
    StringBuilder digits = new StringBuilder(Long.toString(number));
    for (int i = digits.length() - 3; i > 0; i -= 3) {
      digits.insert(i, ',');
    }
    return digits + " " + noun + (number == 1 ? "" : "s");
  }

  /** For example {@code 12 ms} or {@code 3.4 s}. */
  public static String duration(long millis) {
    return millis < 1000 ? millis + " ms" : millis / 1000 + "." + millis % 1000 / 100 + " s";
  }

  /** For example {@code a, b or c}. */
  static String alternatives(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " or " + items.get(last);
  }
}
