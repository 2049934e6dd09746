package dev.lockfree.bench.tools;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Programs in which one thread hands a stream of elements to another, by release and acquire. An
 * element takes four steps: each thread makes one access to it, and one to what announces it.
 */
public final class Streams {
  static final int STEPS_PER_ELEMENT = 4;

  private Streams() {}

  private abstract static class Stream implements Runnable {
    private final int length;

    Stream(int length) {
      this.length = length;
    }

    abstract void announce(int index);

    abstract boolean isAnnounced(int index);

    @Override
    public final void run() {
      int[] elements = new int[length];
      Thread producer = new Thread(() -> produce(elements));
      producer.start();
      for (int i = 0; i < elements.length; i++) {
        while (!isAnnounced(i)) {
          Thread.onSpinWait();
        }
        if (elements[i] != i + 1) {
          throw new AssertionError("element " + i + " was announced before it was written");
        }
      }
    }

    private void produce(int[] elements) {
      for (int i = 0; i < elements.length; i++) {
        elements[i] = i + 1;
        announce(i);
      }
    }
  }

  /** One variable counts the elements, so a read of it has many writes to choose from. */
  public static final class Counted extends Stream {
    private final AtomicInteger count = new AtomicInteger();

    /** Takes the number of elements. */
    public Counted(int length) {
      super(length);
    }

    @Override
    void announce(int index) {
      count.setRelease(index + 1);
    }

    @Override
    boolean isAnnounced(int index) {
      return count.getAcquire() > index;
    }
  }

  /** Each element has a flag, so a consumer that lags may miss a write that was made long ago. */
  public static final class Flagged extends Stream {
    private final AtomicIntegerArray flags;

    /** Takes the number of elements. */
    public Flagged(int length) {
      super(length);
      flags = new AtomicIntegerArray(length);
    }

    @Override
    void announce(int index) {
      flags.setRelease(index, 1);
    }

    @Override
    boolean isAnnounced(int index) {
      return flags.getAcquire(index) == 1;
    }
  }
}
