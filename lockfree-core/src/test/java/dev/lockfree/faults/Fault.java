package dev.lockfree.faults;

/** An error that the JVM can raise in the middle of a call. */
public enum Fault {
  /**
   * An {@link OutOfMemoryError}: at an allocation, at a call of the JDK or of the user's code that
   * is not known to allocate nothing, and at an access through a {@code VarHandle}. The JVM links
   * each such access when it first runs, so only those that a class's initialiser ran are spared.
   */
  HEAP,

  /** A {@link StackOverflowError}, at any call. */
  STACK;

  VirtualMachineError newError() {
    return this == HEAP ? new OutOfMemoryError("injected") : new StackOverflowError("injected");
  }
}
