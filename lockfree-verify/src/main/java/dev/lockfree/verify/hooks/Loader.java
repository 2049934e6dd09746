package dev.lockfree.verify.hooks;

import org.jspecify.annotations.Nullable;

/** What the hooks need of the class loader that defines rewritten classes. Names are internal. */
public interface Loader {
  /** A field or a method, with the original name of the class that declares it. */
  record Member(String owner, int access, String descriptor) {}

  /** Whether a class is a rewritten one. */
  static boolean owns(Class<?> type) {
    return type.getClassLoader() instanceof Loader;
  }

  ClassLoader classLoader();

  Site.Table sites();

  Slots slots();

  Console console();

  /** Returns the class that stands in here for the one of this original name. */
  Class<?> load(String name) throws ClassNotFoundException;

  /** Adds a class that the code has made. Returns false if another has its name. */
  boolean add(String name, byte[] file);

  /** Finds a field by its name, or a method by its name and descriptor. Null if it is missing. */
  @Nullable Member member(Class<?> type, String key);

  /** Returns what the machine must run before a class is used; null if that is nothing. */
  @Nullable ClassInitializer initializer(Class<?> type);

  /** Notes what makes every result worthless. It completes "it ...". */
  void noteTrouble(String what);
}
