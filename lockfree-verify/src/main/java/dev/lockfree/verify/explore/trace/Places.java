package dev.lockfree.verify.explore.trace;

import dev.lockfree.queue.ConcurrentQueue;
import dev.lockfree.verify.explore.event.OwnPackages;
import dev.lockfree.verify.explore.event.Step;
import dev.lockfree.verify.naming.Names;
import dev.lockfree.verify.subject.Frames;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Tells the user's code from libraries, and so finds the line that a reader wants to see. */
public final class Places {
  private final ClassLoader loader;
  private final OwnPackages packages;
  private final Set<String> ownOrigins = new HashSet<>();
  private final boolean jdkIsTested;
  private final Map<String, Boolean> own = new HashMap<>();

  /**
   * Unless its packages are given, the user's code is what lies in directories, and what lies
   * beside the tested classes.
   */
  public Places(ClassLoader loader, OwnPackages packages, Class<?>... tested) {
    this.packages = packages;
    this.loader = loader;
    boolean jdk = false;
    for (Class<?> type : tested) {
      jdk |= Names.isJdk(type.getName());
      ownOrigins.add(origin(type.getName()));
    }
    this.jdkIsTested = jdk;
  }

  private String origin(String className) {
    java.net.URL file =
        Names.isJdk(className) ? null : loader.getResource(className.replace('.', '/') + ".class");
    String url = String.valueOf(file);
    return url.startsWith("file:") ? "file:" : url.substring(0, url.indexOf('!') + 1);
  }

  /** Atomics and locks are primitives to a reader, so their steps belong to their caller. */
  static boolean isPrimitive(String className) {
    return className.startsWith("java.util.concurrent.atomic.")
        || className.startsWith("java.util.concurrent.locks.")
        || className.startsWith("java.util.concurrent.Semaphore")
        || className.startsWith("java.util.concurrent.CountDownLatch")
        || className.startsWith("jdk.")
        || className.startsWith("sun.");
  }

  boolean isOwn(String name) {
    if (Names.isJdk(name)) {
      return jdkIsTested && !isPrimitive(name);
    } else if (packages.isGiven()) {
      return packages.contain(name) || Frames.isOneLineCheck(name);
    }
    return own.computeIfAbsent(
        name, unused -> origin(name).equals("file:") || ownOrigins.contains(origin(name)));
  }

  /** Whether a class is the user's, and neither the JDK's nor one that comes with this library. */
  public boolean isWrittenByUser(String name) {
    if (Names.isJdk(name) || Frames.isOneLineCheck(name)) {
      return false;
    }
    return isOwn(name) && (packages.isGiven() || !isOurs(name));
  }

  /** A user's tests may share this library's packages, as its own do, so the origin decides. */
  private boolean isOurs(String name) {
    try {
      ProtectionDomain domain = Class.forName(name, false, loader).getProtectionDomain();
      return name.startsWith("dev.lockfree.")
          && Stream.of(Places.class, ConcurrentQueue.class)
              .anyMatch(ours -> ours.getProtectionDomain() == domain);
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** Whether the user's code takes a step, or has called the code that does. */
  boolean isFromUser(Step step) {
    return libraryDepth(step.stack()) < step.stack().size();
  }

  /** Whether the user's code takes a step itself, or through an atomic or a lock. */
  boolean isDirectlyFromUser(Step step) {
    int depth = libraryDepth(step.stack());
    return depth < step.stack().size()
        && (depth == 0 || isPrimitive(step.stack().get(depth - 1).getClassName()));
  }

  /** How many frames of a stack are inside a library call that the user's code made. */
  int libraryDepth(List<StackTraceElement> stack) {
    for (int i = 0; i < stack.size(); i++) {
      if (isOwn(stack.get(i).getClassName())) {
        return i;
      }
    }
    return stack.size();
  }

  /** The innermost line that is not inside a primitive. */
  public static String ofStep(Step step) {
    for (StackTraceElement frame : step.stack()) {
      if (!isPrimitive(frame.getClassName())) {
        return of(frame);
      }
    }
    return step.site().toString();
  }

  /** The innermost line of the user's, if there is one. */
  String ofUser(Step step) {
    int depth = libraryDepth(step.stack());
    return depth < step.stack().size() ? of(step.stack().get(depth)) : ofStep(step);
  }

  /** The innermost line of the user's, or else of a library's; empty if all is the JDK's. */
  public String ofCaller(List<StackTraceElement> stack) {
    int depth = libraryDepth(stack);
    for (int i = depth < stack.size() ? depth : 0; i < stack.size(); i++) {
      if (i == depth || !Names.isJdk(stack.get(i).getClassName())) {
        return of(stack.get(i));
      }
    }
    return "";
  }

  /**
   * Where an exception was thrown, as {@code " at File.java:12"}: the user's innermost line and,
   * since that is often in a helper that checks things, the user's line that called it.
   */
  String ofThrow(List<StackTraceElement> stack) {
    int depth = libraryDepth(stack);
    if (depth == stack.size()) {
      return stack.isEmpty() ? "" : " at " + of(stack.get(0));
    }
    boolean called =
        depth + 1 < stack.size()
            && isOwn(stack.get(depth + 1).getClassName())
            && !stack.get(depth).getMethodName().startsWith("lambda$");
    return " at "
        + of(stack.get(depth))
        + (called ? ", called at " + of(stack.get(depth + 1)) : "");
  }

  /** The frame that threw, if that is a library's which the user's code called; or else nothing. */
  String ofLibraryThrow(List<StackTraceElement> stack) {
    int depth = libraryDepth(stack);
    for (int i = 0; i < depth && depth < stack.size(); i++) {
      StackTraceElement frame = stack.get(i);
      String name = frame.getClassName();
      // These only check things for their callers.
      if (!name.startsWith("jdk.internal.") && !name.equals("java.util.Objects")) {
        return " (thrown in %s.%s at %s)"
            .formatted(Naming.simpleName(name), frame.getMethodName(), of(frame));
      }
    }
    return "";
  }

  static String of(StackTraceElement frame) {
    return Objects.toString(frame.getFileName(), Naming.simpleName(frame.getClassName()))
        + ":"
        + frame.getLineNumber();
  }
}
