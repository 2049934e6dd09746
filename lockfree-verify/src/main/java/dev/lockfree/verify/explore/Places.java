package dev.lockfree.verify.explore;

import dev.lockfree.verify.instrument.Names;
import dev.lockfree.verify.instrument.Sandbox;
import dev.lockfree.verify.instrument.Site;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the line that a reader wants to see for a step, on the stack of the running strand. */
final class Places {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Places() {}

  /** Atomics and locks are primitives to a reader, so their steps belong to their caller. */
  static boolean isPrimitive(String className) {
    return className.startsWith("java.util.concurrent.atomic.")
        || className.startsWith("java.util.concurrent.locks.")
        || className.startsWith("jdk.");
  }

  static @Nullable String ofCaller(Site site) {
    return isPrimitive(site.className) ? first(name -> !isPrimitive(name)) : null;
  }

  static @Nullable String ofUser() {
    return first(name -> !Names.isJdk(name));
  }

  private static @Nullable String first(Predicate<String> wanted) {
    return WALKER.walk(
        frames ->
            frames
                .filter(
                    frame -> Sandbox.owns(frame.getDeclaringClass()) && frame.getLineNumber() > 0)
                .filter(frame -> wanted.test(Names.original(frame.getClassName())))
                .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                .findFirst()
                .orElse(null));
  }
}
