package dev.lockfree.verify.explore.runtime;

import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.naming.Names;
import java.util.ArrayList;
import java.util.List;

/** Finds where in the rewritten code the running thread is. */
final class Stacks {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Stacks() {}

  /** The frames of rewritten code, innermost first, with their classes' original names. */
  static List<StackTraceElement> current() {
    List<StackTraceElement> frames = new ArrayList<>();
    WALKER.forEach(
        frame -> {
          if (Sandbox.owns(frame.getDeclaringClass()) && frame.getLineNumber() > 0) {
            String method = frame.getMethodName().replace("lockfree$clinit", "<clinit>");
            frames.add(
                new StackTraceElement(
                    Names.original(frame.getClassName()),
                    method,
                    frame.getFileName(),
                    frame.getLineNumber()));
          }
        });
    return frames;
  }
}
