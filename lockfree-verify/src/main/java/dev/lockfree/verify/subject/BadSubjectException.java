package dev.lockfree.verify.subject;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A class cannot be verified as it stands. The message is for its author and says what to do. */
public final class BadSubjectException extends IllegalArgumentException {
  /** Whether the other engine would meet the same trouble. */
  private final boolean engineLimit;

  public BadSubjectException(String message) {
    this(message, null, false);
  }

  public BadSubjectException(String message, @Nullable Throwable cause) {
    this(message, cause, false);
  }

  private BadSubjectException(String message, @Nullable Throwable cause, boolean engineLimit) {
    super(message, cause);
    this.engineLimit = engineLimit;
  }

  /** The class may be sound, but it does something that this engine cannot see or control. */
  public static BadSubjectException beyondEngine(String message) {
    return new BadSubjectException(message, null, true);
  }

  /** Names the frame that a reader should look at, as {@code " at File.java:12"}; empty if none. */
  public static String place(StackTraceElement[] stack) {
    return Frames.at(Frames.blamed(Frames.clean(List.of(stack))));
  }

  /** Whether only the engine that threw this is unable to run the class. */
  public boolean isEngineLimit() {
    return engineLimit;
  }
}
