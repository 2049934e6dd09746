package dev.lockfree.verify.hooks;

/** Unwinds a thread of an execution that is over. */
public final class Abort extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace.
  public static final Abort INSTANCE = new Abort();

  private Abort() {
    super("this execution is over", null, false, false);
  }
}
