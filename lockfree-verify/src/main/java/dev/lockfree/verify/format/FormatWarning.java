package dev.lockfree.verify.format;

/**
 * A file was read, but a verdict on it may mean less than it seems to: the file may be damaged, or
 * holds nothing that could fail.
 */
public final class FormatWarning {
  private final int line;
  private final String message;
  private final boolean doubtsLastCompletion;

  FormatWarning(int line, String message) {
    this(line, message, false);
  }

  FormatWarning(int line, String message, boolean doubtsLastCompletion) {
    this.line = line;
    this.message = message;
    this.doubtsLastCompletion = doubtsLastCompletion;
  }

  /** Returns the line, counting from 1, or 0 if the warning is about no one line. */
  public int line() {
    return line;
  }

  /** Returns the warning in whole sentences, which name the line if there is one. */
  public String message() {
    return message;
  }

  /**
   * Returns whether the history's last completion may be what a cut left of another. If so, a
   * failure shows a fault only if the history fails without that completion too.
   */
  public boolean doubtsLastCompletion() {
    return doubtsLastCompletion;
  }

  @Override
  public String toString() {
    return message;
  }
}
