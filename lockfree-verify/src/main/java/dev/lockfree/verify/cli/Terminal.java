package dev.lockfree.verify.cli;

/** What the commands know of how they were started. */
final class Terminal {
  private Terminal() {}

  /** What a user types to run this program. */
  static String commandName() {
    return System.getProperty("lockfree.command", "java -jar lockfree.jar");
  }

  /** Whether a person is watching, so that a line of progress may rewrite itself. */
  @SuppressWarnings("SystemConsoleNull") // Its replacement needs Java 22, and 25 gives null again.
  static boolean isWatched() {
    return System.console() != null;
  }
}
