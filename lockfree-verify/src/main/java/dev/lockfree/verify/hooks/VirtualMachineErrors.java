package dev.lockfree.verify.hooks;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;

/** Tells an {@code OutOfMemoryError} that the code has made itself from a heap that is full. */
public final class VirtualMachineErrors {
  /** The JDK's errors are compared by identity. */
  private static final Set<Throwable> MADE =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private VirtualMachineErrors() {}

  static void made(Throwable error) {
    if (!Loader.owns(error.getClass())) {
      MADE.add(error);
    }
  }

  /** Whether an exception says nothing of the code, which shares its heap with the explorer. */
  public static boolean isOfTheExplorersJvm(Throwable thrown) {
    return thrown instanceof OutOfMemoryError
        && !Loader.owns(thrown.getClass())
        && !MADE.contains(thrown);
  }
}
