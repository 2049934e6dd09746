package dev.lockfree.internal;

/** Turns an interrupt into its exception. */
public final class Interruption {
  private Interruption() {}

  /** Clears the interrupt only once the exception exists, so a full heap cannot swallow it. */
  public static void throwIfPending() throws InterruptedException {
    if (Thread.currentThread().isInterrupted()) {
      InterruptedException exception = new InterruptedException();
      Thread.interrupted();
      throw exception;
    }
  }
}
