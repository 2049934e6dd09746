package dev.lockfree.verify.cli;

/** How a command ends. Of several, the one declared last wins. */
enum ExitCode {
  PASS(0),
  UNKNOWN(3),
  FAIL(1),
  ERROR(2);

  /** The footer of every command's help. */
  static final String HELP = "%nExit codes: 0 all hold, 1 a violation, 2 bad input, 3 undecided.";

  private final int code;

  ExitCode(int code) {
    this.code = code;
  }

  int code() {
    return code;
  }

  /** The code of a run that had both this outcome and {@code other}. */
  ExitCode and(ExitCode other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
