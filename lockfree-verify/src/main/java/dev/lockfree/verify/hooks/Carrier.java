package dev.lockfree.verify.hooks;

/** A real thread that runs rewritten code, on behalf of whichever thread its machine says. */
public final class Carrier extends Thread {
  private static final long STACK_BYTES = 4L << 20;

  final Site.Table sites;

  /** Set before any rewritten code runs. */
  @SuppressWarnings("NullAway.Init")
  Machine machine;

  private final Loader loader;

  /** Makes a daemon thread. */
  public Carrier(Runnable body, Loader loader) {
    super(null, body, "lockfree-explorer", STACK_BYTES, false);
    this.loader = loader;
    this.sites = loader.sites();

    setDaemon(true);
    setContextClassLoader(loader.classLoader());
  }

  /** Has the hooks of the calling carrier go to another machine. */
  public static void use(Machine machine) {
    current().machine = machine;
  }

  static Machine machine() {
    return current().machine;
  }

  static Loader loader() {
    return current().loader;
  }

  static Slots slots() {
    return loader().slots();
  }

  static Site site(int id) {
    return current().sites.get(id);
  }

  static Carrier current() {
    if (Thread.currentThread() instanceof Carrier carrier) {
      return carrier;
    }
    throw escape();
  }

  /** Notes that rewritten code is running on a thread that no machine controls. */
  private static Error escape() {
    StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
        .forEach(
            frame -> {
              if (frame.getDeclaringClass().getClassLoader() instanceof Loader owner) {
                owner.noteTrouble(
                    "runs %s:%d on a thread of the JDK's own"
                        .formatted(frame.getFileName(), frame.getLineNumber()));
              }
            });
    return new AssertionError("code under exploration has left the explorer's threads");
  }
}
