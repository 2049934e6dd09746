package dev.lockfree.bench.harness;

/** A measurement could not be taken. The message says why, and is all that the user sees. */
public final class BenchmarkException extends RuntimeException {
  public BenchmarkException(String message) {
    super(message);
  }

  public BenchmarkException(String message, Throwable cause) {
    super(message, cause);
  }
}
