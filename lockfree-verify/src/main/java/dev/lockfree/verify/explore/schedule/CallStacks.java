package dev.lockfree.verify.explore.schedule;

import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.naming.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds where in the rewritten code the running thread is. */
public final class CallStacks {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private CallStacks() {}

  /** Whether the code that called {@code LockSupport} is the JDK's. */
  public static boolean isCalledByJdk() {
    return isJdk(frame -> !frame.getClassName().endsWith(".LockSupport"));
  }

  /** Whether the innermost static initialiser is one of the JDK's. */
  public static boolean isInJdkInitializer() {
    return isJdk(frame -> frame.getMethodName().equals("<clinit>"));
  }

  private static boolean isJdk(Predicate<StackWalker.StackFrame> wanted) {
    return WALKER.walk(
        frames ->
            frames
                .filter(frame -> Sandbox.owns(frame.getDeclaringClass()) && wanted.test(frame))
                .findFirst()
                .map(frame -> Names.isJdk(Names.original(frame.getClassName())))
                .orElse(false));
  }

  /** The innermost frame of rewritten code that is not the JDK's, if there is one. */
  static List<StackTraceElement> callerOfJdk() {
    return WALKER.walk(
        frames ->
            frames
                .filter(frame -> Sandbox.owns(frame.getDeclaringClass()))
                .filter(frame -> !Names.isJdk(Names.original(frame.getClassName())))
                .filter(frame -> frame.getLineNumber() > 0)
                .limit(1)
                .map(CallStacks::original)
                .toList());
  }

  private static StackTraceElement original(StackWalker.StackFrame frame) {
    return new StackTraceElement(
        Names.original(frame.getClassName()),
        frame.getMethodName().replace("lockfree$clinit", "<clinit>"),
        frame.getFileName(),
        frame.getLineNumber());
  }

  /** The frames of rewritten code, innermost first, with their classes' original names. */
  static List<StackTraceElement> current() {
    List<StackTraceElement> frames = new ArrayList<>();
    WALKER.forEach(
        frame -> {
          if (Sandbox.owns(frame.getDeclaringClass()) && frame.getLineNumber() > 0) {
            frames.add(original(frame));
          }
        });
    return frames;
  }
}
