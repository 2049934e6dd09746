package dev.lockfree.internal;

/**
 * Overflows the stack now, if it would overflow in a few calls' time.
 *
 * <p>A change cannot be taken back, and waking the thread that waits for it takes further calls. So
 * a call that will have to wake one asks for that room first. It costs far less than the waking.
 */
public final class StackRoom {
  /** Even compiled, they take over 1.5 KB: about a dozen of the interpreter's frames. */
  private static final int FRAMES = 32;

  private StackRoom() {}

  /** Returns only if there is room for parking or unparking a thread. */
  public static void require() {
    long unused = descend(FRAMES, 1, 2, 3, 4, 5, 6);
  }

  /** Each argument is used after the call, so no compiler can leave it out of the frame. */
  private static long descend(int frames, long a, long b, long c, long d, long e, long f) {
    if (frames == 0) {
      return a;
    }
    long below = descend(frames - 1, b + 1, c + 1, d + 1, e + 1, f + 1, a + 1);
    return (((((below ^ a) + b) ^ c) + d) ^ e) + f;
  }
}
