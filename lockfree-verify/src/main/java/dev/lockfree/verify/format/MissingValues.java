package dev.lockfree.verify.format;

import static dev.lockfree.verify.format.FormatException.quote;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Judges the events that need a {@code value} and have none. Some programs leave out every {@code
 * nil}, which is harmless. But values under another key would all be read as {@code nil}, and pass.
 */
final class MissingValues {
  private static final Set<String> USUAL_KEYS = Set.of("time", "index", "node", "error");
  private static final int MAX_KEYS = 8;

  private final Set<String> otherKeys = new LinkedHashSet<>();
  private boolean anyValue;
  private boolean anyNil;
  private int firstLine;
  private int count;

  /** Notes an event that has the key. */
  void present(boolean nil) {
    anyValue = true;
    anyNil |= nil;
  }

  /** Notes an event whose value matters, and is read as {@code nil}. */
  void needed(int line, Absent absent) throws FormatException {
    firstLine = count++ == 0 ? line : Math.min(line, firstLine);
    for (String key : absent.otherKeys()) {
      if (Spelling.isNear(key, "value")) {
        throw new FormatException(
            line, "the event has no 'value', but has " + quote(key) + "; rename that key");
      } else if (otherKeys.size() < MAX_KEYS) {
        otherKeys.add(key);
      }
    }
  }

  /** The end of a message about a key that an event lacks. */
  static String found(List<String> otherKeys) {
    return otherKeys.isEmpty()
        ? ""
        : otherKeys.stream()
            .limit(MAX_KEYS)
            .map(FormatException::quote)
            .collect(Collectors.joining(", ", "; the keys that were not read are ", ""));
  }

  void report(Consumer<FormatWarning> warnings) throws FormatException {
    if (count == 0) {
      return;
    }
    String found = found(List.copyOf(otherKeys));
    if (!anyValue) {
      throw new FormatException(
          0, "no event has 'value', the key for a call's argument and result" + found);
    } else if (anyNil || !USUAL_KEYS.containsAll(otherKeys)) {
      String events =
          count == 1
              ? "The event on line " + firstLine + " has"
              : count + " events, from line " + firstLine + " on, have";
      warnings.accept(
          new FormatWarning(
              firstLine, events + " no 'value', which was read as nil" + found + "."));
    }
  }
}
