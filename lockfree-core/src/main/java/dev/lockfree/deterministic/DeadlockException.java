package dev.lockfree.deterministic;

/** The threads of a run wait for each other. The message says who waits for what. */
public final class DeadlockException extends IllegalStateException {
  DeadlockException(String message) {
    super(message);
  }
}
