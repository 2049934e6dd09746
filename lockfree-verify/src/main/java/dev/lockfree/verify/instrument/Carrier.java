package dev.lockfree.verify.instrument;

import org.jspecify.annotations.Nullable;

/** A real thread that runs rewritten code, on behalf of whichever thread its machine says. */
public class Carrier extends Thread {
  private static final long STACK_BYTES = 4L << 20;

  private @Nullable Machine machine;

  /** Makes a daemon thread with no machine. */
  public Carrier(Runnable body, String name) {
    super(null, body, name, STACK_BYTES);
    setDaemon(true);
  }

  /** Returns the machine, or null while rewritten code acts directly on real memory. */
  public final @Nullable Machine machine() {
    return machine;
  }

  /** Sets the machine. Only this thread may call it. */
  public final void machine(@Nullable Machine machine) {
    this.machine = machine;
  }
}
