package dev.lockfree.verify.cli;

/** Ends a command with its message on standard error and {@link ExitCode#ERROR}. */
final class BadInputException extends RuntimeException {
  BadInputException(String message) {
    super(message);
  }
}
