package dev.lockfree.verify.subject;

import dev.lockfree.verify.naming.Names;

/** The names of classes, without the prefix that the explorer gives its copies of the JDK's. */
final class ClassNames {
  static final String COPY_PREFIX = Names.COPIES + ".";

  private ClassNames() {}

  static String name(Class<?> type) {
    return original(type.getName());
  }

  static String original(String className) {
    return className.startsWith(COPY_PREFIX)
        ? className.substring(COPY_PREFIX.length())
        : className;
  }

  static boolean isJdk(String className) {
    String name = original(className);
    return name.startsWith("java.") || name.startsWith("jdk.") || name.startsWith("sun.");
  }
}
