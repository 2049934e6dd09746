package dev.lockfree.verify.explore.event;

import dev.lockfree.verify.subject.BadSubjectException;
import java.util.List;

/**
 * The packages that the user says are theirs, each with those below it.
 *
 * @param names packages or classes; none if the user has not said
 */
public record OwnPackages(List<String> names) {
  public static final OwnPackages NOT_GIVEN = new OwnPackages(List.of());

  private static final String WORD = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*";

  /**
   * Reads a list such as {@code com.acme,org.acme}.
   *
   * @throws BadSubjectException if it has anything but names
   */
  public static OwnPackages parse(String text) {
    List<String> names =
        List.of(text.strip().replaceAll("\\.\\*(?=\\s*(,|$))", "").split("\\s*,\\s*", -1));
    for (String name : names) {
      if (!name.matches(WORD + "(\\." + WORD + ")*")) {
        throw new BadSubjectException(
            "own takes packages, as in com.acme,org.acme, and '" + name + "' is none");
      }
    }
    return new OwnPackages(names);
  }

  public boolean isGiven() {
    return !names.isEmpty();
  }

  /** No library is in the unnamed package, so that one is always the user's. */
  public boolean contain(String className) {
    for (String name : names) {
      if (className.startsWith(name)
          && (className.length() == name.length()
              || ".$".indexOf(className.charAt(name.length())) >= 0)) {
        return true;
      }
    }
    return className.indexOf('.') < 0;
  }

  @Override
  public String toString() {
    return String.join(",", names);
  }
}
