package dev.lockfree.verify.subject;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads stack traces as the author of the code would, without what the verifier adds to them. */
public final class Frames {
  /** The classes of ours that a subject's code calls, and so in which its stack may overflow. */
  private static final Pattern INSTRUMENTATION =
      Pattern.compile(
          "dev\\.lockfree\\.verify\\.(hooks|instrument|naming|rewrite|memory|shaded|explore\\."
              + "(event|visibility|search|schedule|heap|sync|spin|foreign|worker))\\..*");

  // The classes of ours that call a subject's code.
  private static final String CONTRACTS = "dev.lockfree.verify.subject.Contracts";
  private static final String RECIPE = "dev.lockfree.verify.subject.Recipe";

  private Frames() {}

  /** The frames, innermost first and by their original names, up to the verifier's that called. */
  public static List<StackTraceElement> clean(List<StackTraceElement> stack) {
    List<StackTraceElement> frames = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      String owner = ClassNames.original(frame.getClassName());
      if (isOneLineCheck(owner) || owner.equals(RECIPE)) {
        break;
      }
      if (frame.getFileName() != null
          && !frame.getMethodName().startsWith("lockfree$")
          && !INSTRUMENTATION.matcher(owner).matches()) {
        frames.add(
            new StackTraceElement(
                owner, frame.getMethodName(), frame.getFileName(), frame.getLineNumber()));
      }
    }
    return frames;
  }

  /** Whether a class calls a collection or a lock in the user's stead. */
  public static boolean isOneLineCheck(String className) {
    return className.startsWith(CONTRACTS);
  }

  /** Of clean frames, the innermost outside the JDK; failing that, the innermost. */
  public static @Nullable StackTraceElement blamed(List<StackTraceElement> frames) {
    return frames.stream()
        .filter(frame -> !ClassNames.isJdk(frame.getClassName()))
        .findFirst()
        .orElse(frames.isEmpty() ? null : frames.get(0));
  }

  /** For example {@code " at File.java:12"}; empty for no frame. */
  public static String at(@Nullable StackTraceElement frame) {
    return frame == null
        ? ""
        : " at "
            + frame.getFileName()
            + (frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "");
  }
}
