package dev.lockfree.verify.format;

import java.util.List;

/**
 * Finds the event in a line of Jepsen's text: {@code process :type :f value}, perhaps after a
 * logger's prefix. Jepsen puts tabs between the fields, but text that was pasted has spaces.
 */
final class LogLine {
  private static final List<String> LOGGERS = List.of("jepsen.util", "jepsen.print");
  private static final List<String> TYPES = List.of("invoke", "ok", "fail", "info");
  private static final int MAX_PREFIX = 400;

  /** What else may stand where a line is, which says how much like an event it must look. */
  enum Among {
    /** Only events, or the few other messages of the loggers that print events. */
    EVENTS,
    /** The rest of an error's text. */
    ERRORS,
    /** Anything, pretty-printed maps too. */
    ANYTHING
  }

  private LogLine() {}

  /** Returns where the message of one of the loggers that print events begins, or -1. */
  static int afterLogger(String line) {
    int limit = Math.min(line.length(), MAX_PREFIX);
    for (int at = 0; at < limit; at++) {
      if ((line.charAt(at) | ' ') != 'j') {
        continue;
      }
      for (String logger : LOGGERS) {
        int end = at + logger.length();
        if (line.regionMatches(true, at, logger, 0, logger.length())
            && (end == line.length() || " \t:-]".indexOf(line.charAt(end)) >= 0)) {
          return message(line, end);
        }
      }
    }
    return -1;
  }

  /** Passes the punctuation that a log's layout may put after the logger's name. */
  private static int message(String line, int from) {
    int at = from < line.length() && ":]".indexOf(line.charAt(from)) >= 0 ? from + 1 : from;
    at = skipSpace(line, at);
    boolean mark =
        at < line.length() && "-:".indexOf(line.charAt(at)) >= 0 && skipWord(line, at) == at + 1;
    return mark ? skipSpace(line, at + 1) : at;
  }

  /** Whether what stands at {@code start} is an event, or is meant to be one and is damaged. */
  static boolean looksLikeEvent(String line, int start, Among among) {
    int firstEnd = skipWord(line, start);
    int second = skipSpace(line, firstEnd);
    int third = skipSpace(line, skipWord(line, second));
    boolean tabbed = second > firstEnd && line.charAt(firstEnd) == '\t';
    boolean sure = tabbed || among == Among.EVENTS;
    boolean keyword = line.startsWith(":", second);
    boolean keywords = keyword && line.startsWith(":", third);
    if (isNumber(line, start, firstEnd)) {
      return (sure && (keyword || isType(line, second)))
          || (among == Among.EVENTS && (tabbed || second == line.length()))
          || keywords
          || (among == Among.ERRORS && keyword && isType(line, second));
    }
    if (keyword && isType(line, second)) {
      return tabbed || (keywords && among != Among.ANYTHING && !line.startsWith(":type ", start));
    }
    return line.startsWith(":", start)
        && keyword
        && (tabbed || (among == Among.EVENTS && isType(line, start)));
  }

  /** Returns where an event begins after a prefix of some other layout or logger, or -1. */
  static int embeddedEvent(String line, int from) {
    int before = -1;
    for (int at = from; at < line.length(); ) {
      int end = skipWord(line, at);
      int next = skipSpace(line, end);
      if (line.startsWith(":", next) && isType(line, next)) {
        boolean beginsMessage =
            before >= 0
                && (":-|]".indexOf(line.charAt(skipWord(line, before) - 1)) >= 0
                    || line.lastIndexOf('.', at) > before);
        if (line.charAt(end) == '\t'
            || (beginsMessage
                && isNumber(line, at, end)
                && looksLikeEvent(line, at, Among.ANYTHING))) {
          return at;
        }
      }
      before = end > at ? at : before;
      at = next;
    }
    return -1;
  }

  /**
   * Whether text that was not taken for an event has a type and a keyword side by side, or a number
   * and a type that is slightly wrong, before any map or list begins.
   */
  static boolean resemblesEvent(String line) {
    boolean afterKeyword = false;
    boolean afterNumber = false;
    for (int at = 0; at < line.length() && !opensValue(line, at); ) {
      int end = skipWord(line, at);
      int next = skipSpace(line, end);
      String word = line.substring(at, end);
      int colon = word.lastIndexOf(':');
      boolean beforeKeyword = line.startsWith(":", next);
      if ((beforeKeyword && !afterKeyword && colon >= 0 && isType(line, at + colon))
          || (afterNumber && line.startsWith("\t:", at - 1))
          || (afterNumber && next > end && (beforeKeyword || colon >= 0) && isNearType(word))) {
        return true;
      }
      afterKeyword = word.startsWith(":");
      afterNumber = isNumber(line, at, end);
      at = next;
    }
    return false;
  }

  /** A logger's prefix has brackets too, as in {@code [jepsen worker 0]}. */
  private static boolean opensValue(String line, int at) {
    int start = "[(".indexOf(line.charAt(at)) < 0 ? at : at + 1;
    return line.startsWith("{", start) || (start > at && line.startsWith(":", start));
  }

  private static boolean isNearType(String word) {
    for (String type : TYPES) {
      if (word.matches(":" + type + ".?:.*")
          || (word.length() > 1 && Spelling.isNear(word, ":" + type))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isType(String line, int at) {
    int start = line.startsWith(":", at) ? at + 1 : at;
    int length = skipWord(line, start) - start;
    for (String type : TYPES) {
      if (length == type.length() && line.regionMatches(true, start, type, 0, length)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isNumber(String line, int start, int end) {
    int at = start;
    while (at < end && line.charAt(at) >= '0' && line.charAt(at) <= '9') {
      at++;
    }
    return at == end && end > start;
  }

  private static int skipSpace(String line, int from) {
    int end = from;
    while (end < line.length() && isSpace(line, end)) {
      end++;
    }
    return end;
  }

  private static int skipWord(String line, int from) {
    int end = from;
    while (end < line.length() && !isSpace(line, end)) {
      end++;
    }
    return end;
  }

  /** A line holds one char for each byte, so a no-break space is two of them. */
  private static boolean isSpace(String line, int at) {
    char next = line.charAt(at);
    return next <= ' '
        || (next == 0xc2 && line.startsWith("\u00a0", at + 1))
        || (next == 0xa0 && line.startsWith("\u00c2", at - 1));
  }
}
